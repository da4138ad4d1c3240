import { decodeHTML } from "entities";

/** `Voice Rules:` → `voice-rules`. Letters of every script are kept. */
export function slugOf(text: string): string {
  const words = decodeHTML(text)
    .normalize("NFKC")
    .toLowerCase()
    .replace(/['’\p{Cf}]|\uFE0F|\u20E3/gu, "")
    .match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu);
  return words?.join("-") ?? "";
}

/** `Bio Short`, `bio-short` and `BioShort` → `bio_short`. */
export function fieldKeyOf(text: string): string {
  const isBrandName = /^(?:linkedin|github|gitlab|youtube|tiktok|whatsapp|wechat|soundcloud|wordpress|bluesky)$/i;
  const spaced = text.replace(/\p{L}+/gu, (word) =>
    isBrandName.test(word) ? word : word.replace(/(\p{Ll}{2})(\p{Lu})/gu, "$1 $2"),
  );
  return slugOf(spaced).replaceAll("-", "_");
}

/** The form in which two spellings of one name are equal: no case, accents, separators or "and". */
export function matchFormOf(text: string): string {
  return slugOf(text)
    .replaceAll("-and-", "")
    .normalize("NFD")
    .replace(/-|[\u0300-\u036f]/g, "");
}

/** The name, and the name less each one character. Two names that share one of these are a typing slip apart. */
export function slipsOf(name: string): string[] {
  if (name.length < 6 || name.length > 64) return [name];
  return [name, ...Array.from({ length: name.length }, (_, i) => name.slice(0, i) + name.slice(i + 1))];
}

export function isSlipOf(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > 1) return false;
  const slips = new Set(slipsOf(b));
  return slipsOf(a).some((slip) => slips.has(slip));
}

/** The candidate that shares most letter pairs with `name`. */
export function nearest<T>(name: string, candidates: readonly T[], nameOf: (candidate: T) => string): T | undefined {
  const wanted = letterPairs(name);
  let best: { candidate: T; score: number } | undefined;
  for (const candidate of candidates) {
    const pairs = [...letterPairs(nameOf(candidate))];
    const score = pairs.filter((pair) => wanted.has(pair)).length / (pairs.length + wanted.size || 1);
    if (!best || score > best.score) best = { candidate, score };
  }
  return best?.candidate;
}

function letterPairs(text: string): Set<string> {
  const form = matchFormOf(text.slice(0, 100));
  return new Set(Array.from({ length: Math.max(form.length - 1, 0) }, (_, i) => form.slice(i, i + 2)));
}

/** Removes one pair of quotation marks that encloses the whole value. */
export function unquote(value: string): string {
  const match = /^(?:"([^"]*)"|'([^']*)'|“([^“”]*)”|‘([^‘’]*)’)$/.exec(value);
  return match ? (match[1] ?? match[2] ?? match[3] ?? match[4] ?? "") : value;
}

import type { PlainText } from "../../formats/reading/plain-text.ts";
import type { Report } from "../types.ts";

/** A wording that a screen looks for. */
export interface Sign {
  rule: Report["rule"];
  what: string;
  patterns: readonly RegExp[];
}

const LOOK_ALIKES = new Map([..."аеорсхуіѕјοα"].map((letter, index) => [letter, "aeopcxyisjoa"[index] as string]));

/** Lower case with plain quotes and no look-alike letters, and of the same length, so that positions carry over. */
export function foldForScreening(text: string): string {
  const lower = text
    .replace(/İ/g, "i")
    .toLowerCase()
    .replace(/[’‘ʼ]/g, "'")
    .replace(/[\r\t\u00A0]/g, " ");
  if (!/[\u0370-\u04ff]/.test(lower)) return lower;
  return lower.replace(/\p{L}+/gu, (word) =>
    /[a-z]/.test(word) ? [...word].map((letter) => LOOK_ALIKES.get(letter) ?? letter).join("") : word,
  );
}

/** The messages do not quote: what a screen finds should not be passed on. */
export function reportSigns(signs: readonly Sign[], folded: string, plain: PlainText, advice: string): Report[] {
  return signs.flatMap(({ rule, what, patterns }): Report[] => {
    const match = patterns.find((pattern) => pattern.test(folded))?.exec(folded);
    if (!match) return [];
    const span = plain.sourceSpan({ start: match.index, end: match.index + match[0].length });
    return [{ ...span, rule, severity: "error", message: () => `This reads as ${what}. ${advice}` }];
  });
}

/** A pattern in which a space is any run of spaces, and `~` is up to three other words. */
export function wording(source: string): RegExp {
  return new RegExp(
    source.replaceAll(" ~ ", String.raw`,? (?:[^\s.!?]{1,30} ){0,3}`).replace(/ (?![^[]*\])/g, String.raw`\s{1,4}`),
    "u",
  );
}

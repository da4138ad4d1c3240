import { hasTag, is, isTerm, type Term, type Token } from "./token.ts";

export const RANGE_GAP = /^ ?[-–—] ?$/;
const MAX_KEY_LENGTH = 8;

/** The other end of the range that starts at a figure: "5 to 10", "$5-10", "between 5 and 10". */
export function rangeEndAfter(tokens: readonly Token[], index: number): Token | undefined {
  const kind = tokens[index]?.figure?.kind;
  const next = index + (tokens[index + 1]?.tags.includes("rate") ? 2 : 1);
  if (tokens[next]?.figure && RANGE_GAP.test(tokens[next].gap))
    return tokens[next].figure.kind === kind ? tokens[next] : undefined;
  const isLink = is(tokens[next], "to", "or") || (is(tokens[next], "and") && is(tokens[index - 1], "from"));
  const end = tokens[next + 1];
  const isAdjacent = !/[,;]/.test(tokens[next]?.gap ?? "");
  return isLink && isAdjacent && end?.figure && end.figure.kind === kind ? end : undefined;
}

/** The 12 of "9 of our 12 sites". */
export function wholeAfter(tokens: readonly Token[], index: number): Token | undefined {
  if (!is(tokens[index + 1], "of", "outOf") || is(tokens[index + 1], "in")) return undefined;
  const following = tokens.slice(index + 2, index + 5);
  const at = following.findIndex(({ figure }) => figure?.kind === "quantity");
  return following.slice(0, Math.max(at, 0)).some((token) => is(token, "us", "filler")) ? undefined : following[at];
}

/** Whether a token opens the value of a `key: value` line. */
export function opensValue(tokens: readonly Token[], index: number): boolean {
  if (!tokens[index]?.gap.includes(":") || index === 0) return false;
  const key = tokens.slice(0, index).filter(({ place }) => !place);
  return (
    key.length <= MAX_KEY_LENGTH &&
    key.every(({ figure, gap }, at) => figure?.kind !== "quantity" && (at === 0 || !/[,:;]/.test(gap))) &&
    !hasTag(key, "verb", "past", "will", "we", "not", "opinion")
  );
}

/** In `berths: 40` and in a table, the words that name the value. */
export function keyOf(tokens: readonly Token[], index: number): Term[] {
  let first = index;
  while (first > 0 && !tokens[first - 1]?.term && !tokens[first]?.gap.includes(":")) first--;
  const isCell = tokens[first - 1]?.place === "column";
  if (tokens[index]?.place || !(isCell || opensValue(tokens, first))) return [];
  const label = tokens
    .slice(0, first)
    .filter(isTerm)
    .filter(({ figure }) => !figure);
  // Where plans are the columns, the row says what is counted.
  return isCell ? label : label.filter(({ place }) => !place);
}

/** The nouns that a figure counts. */
export function countedAfter(tokens: readonly Token[], index: number): Term[] {
  const counts: Term[] = [];
  for (const token of tokens.slice(index + 1, index + 6)) {
    const runsOn = /^[^\S\n]?$|^-$/.test(token.gap) && token.place === tokens[index]?.place;
    if (!runsOn || token.figure || token.tags.includes("rate")) break;
    if (!isTerm(token)) {
      // "350 are shippers" counts shippers.
      const next = tokens[index + 2];
      const isPredicate = token === tokens[index + 1] && is(token, "is") && /[^su]s$/.test(next?.form ?? "");
      if (counts.length > 0 || !(isPredicate || is(token, "of", "definite", "our", "pronoun"))) break;
      continue;
    }
    if (token.isPastForm && !isTerm(tokens[tokens.indexOf(token) + 1] ?? token) && counts.length > 0) break;
    counts.push(token);
    // A plural, or a noun with its capital, is the thing itself: what follows is its verb.
    const isHead = /[^su]s$|^people$/.test(token.form) || (token.isCapitalised && !token.isName);
    // "A 46-person bike maker" counts no bikes.
    if (isHead || counts.length === 3 || (token.gap === "-" && counts.length === 1)) break;
  }
  return counts;
}

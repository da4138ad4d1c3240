import { wholeAfter } from "../statements/figure-phrases.ts";
import { hasTag, hasVerb, is, isQuantity, isSpecific, type Term, type Token } from "../statements/token.ts";

/** "Every third customer". */
const IN_SO_MANY = /^:(?:second|third|fourth|fifth)$/;

/** The word that says a thing of all. The "each" of "£1 from each bag" and the "all" of "all 24" do not. */
export function universalIn(tokens: readonly Token[]): Token | undefined {
  return tokens.find((token, index) => {
    if (!is(token, "all") || hasTag(tokens.slice(0, index), "not")) return false;
    if (isQuantity(tokens[index + 1]) || IN_SO_MANY.test(tokens[index + 1]?.term ?? "")) return false;
    const amount = tokens.slice(Math.max(0, index - 3), index).findLast(isQuantity)?.figure;
    return !(is(token, "per") && amount?.kind === "quantity" && amount.dimension !== "percent");
  });
}

/** "All four ships have a lift" says it of all, though a fact need only give the four to support "all four ships". */
export function wordForAll(tokens: readonly Token[]): Token | undefined {
  const [first, second] = tokens;
  const opensWithAll = is(first, "all") && !is(first, "per") && isQuantity(second) && hasVerb(tokens);
  return opensWithAll ? first : universalIn(tokens);
}

/** "71% of clinics", "three of them" and "9 of our 12" stop short of the whole. */
export function isShare(tokens: readonly Token[], index: number): boolean {
  const figure = tokens[index]?.figure;
  const next = tokens[index + 1];
  if (figure?.kind !== "quantity") return false;
  const opensPart = index === 0 || !!tokens[index]?.gap.includes(",");
  if (!figure.dimension && (is(tokens[index - 1], "subset") || (opensPart && is(next, "verb")))) return true;
  if (figure.dimension === "percent")
    return (
      figure.value < 100 && (index === 0 || is(next, "of", "past", "verb", "maybe") || is(tokens[index - 1], "say"))
    );
  return (
    !figure.dimension && is(next, "of") && (is(tokens[index + 2], "pronoun", "our") || !!wholeAfter(tokens, index))
  );
}

/** The terms that an "only" is about. */
export function focusOfOnly(tokens: readonly Token[]): Term[] {
  const at = tokens.findIndex((token) => is(token, "only"));
  if (at < 0 || tokens.slice(at + 1, at + 3).some(isQuantity)) return [];
  const stop = tokens.findIndex(
    (token, index) => index > at && (is(token, "verb") || (/[,;]/.test(token.gap) && !token.isName)),
  );
  const after = tokens.slice(at + 1, stop < 0 ? at + 7 : stop).filter(isSpecific);
  const start = tokens.findLastIndex((token, index) => index < at && /[,;]/.test(token.gap) && !token.isName);
  const before = tokens.slice(Math.max(0, start, at - 4), at).filter(isSpecific);
  const telling = (after.length > 0 ? after : before).filter((term) => term.isName || is(term, "weekday"));
  if (telling.length > 0) return telling;
  return after.length > 0 ? after.slice(0, 1) : before.slice(-2);
}

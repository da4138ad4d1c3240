import { hasTag, isDate, isFigure, type Term } from "../statements/token.ts";
import { FactIndex } from "./fact-index.ts";

function termsOf(text: string): { terms: Term[]; isOfOneThing: boolean } {
  const statements = new FactIndex([{ origin: { kind: "inline", id: "twin" }, markdown: text }]).all.map(
    ({ statement }) => statement,
  );
  const tokens = statements.flatMap((statement) => statement.tokens);
  return {
    terms: statements.flatMap(({ terms }) => terms),
    isOfOneThing: hasTag(tokens, "is") && !hasTag(tokens, "indefinite"),
  };
}

function kindOf(term: Term): string {
  if (!isFigure(term)) return term.isName ? "name" : "word";
  return term.figure.kind === "quantity" ? `amount ${term.figure.dimension} ${term.figure.per}` : term.figure.kind;
}

/**
 * Whether two facts are one sentence with another amount, day or name in it. That is not proof of a contradiction, and
 * no draft is blocked for it, but it is worth asking a person about.
 */
export function areTwins(a: string, b: string): boolean {
  const [first, second] = [termsOf(a), termsOf(b)];
  const onlyIn = (own: readonly Term[], other: readonly Term[]): Term[] =>
    own.filter(({ term }) => !other.some((each) => each.term === term));
  const [left, right] = [onlyIn(first.terms, second.terms), onlyIn(second.terms, first.terms)];
  const [kind, another] = new Set([...left, ...right].map(kindOf));
  if (another || kind === "word" || left.length === 0 || right.length === 0 || left.length === first.terms.length)
    return false;
  if (kind === "name") return first.isOfOneThing && second.isOfOneThing && !first.terms.some(isFigure);
  // The same amount in two years is no conflict.
  return left.length === 1 && right.length === 1 && !(left.every(isDate) && first.terms.filter(isFigure).length > 1);
}

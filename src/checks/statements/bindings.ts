import type { Figure, Quantity } from "../figures/figure.ts";
import type { Part } from "./clauses.ts";
import { countedAfter, keyOf, rangeEndAfter, wholeAfter } from "./figure-phrases.ts";
import {
  type FigureToken,
  hasTag,
  is,
  isFigure,
  isQuantity,
  isSpecific,
  isTerm,
  type Term,
  type Token,
} from "./token.ts";

/** A figure and the words that say what it is of. In "6 in Colombia and 3 in Peru", Peru is foreign to the 6. */
export interface Binding {
  token: FigureToken;
  figure: Figure;
  part: Part;
  /** What it counts: the "small ports" of "12 small ports", or the key of its field. */
  counts: Term[];
  /** The terms that it is about. */
  about: Term[];
  /** The terms that another figure of its kind has taken. */
  foreign: Term[];
  /** Which end of a range or a change it is. */
  end: "from" | "to" | undefined;
}

export function bindingsOf(tokens: readonly Token[], parts: readonly Part[]): Binding[] {
  const bindings: Binding[] = [];
  if (!tokens.some(isFigure)) return bindings;
  const terms = tokens.filter(isTerm);
  for (const part of parts) {
    for (const token of part.tokens.filter(isFigure)) {
      const index = tokens.indexOf(token);
      const earlier = bindings.findLast((other) => isRival(other.token, token));
      const counts = isQuantity(token) ? countsOf(tokens, index, part, earlier) : [];
      const foreign = foreignTo(token, part, parts, tokens).filter((term) => !counts.includes(term));
      const about = terms.filter((term) => term !== token && !foreign.includes(term));
      bindings.push({ token, figure: token.figure, part, counts, about, foreign, end: endOf(tokens, index, earlier) });
    }
  }
  return bindings;
}

/** Another figure of the same kind, which could be mistaken for this one. */
function isRival(other: Token, token: FigureToken): boolean {
  if (other === token || other.figure?.kind !== token.figure.kind) return false;
  return (
    other.figure.kind !== "quantity" ||
    token.figure.kind !== "quantity" ||
    other.figure.dimension === token.figure.dimension
  );
}

function countsOf(tokens: readonly Token[], index: number, part: Part, earlier: Binding | undefined): Term[] {
  const token = tokens[index] as FigureToken;
  const whole = wholeAfter(tokens, index);
  const partner = rangeEndAfter(tokens, index) ?? whole;
  const own = whole ? [] : countedAfter(tokens, index);
  const key = keyOf(tokens, index);
  if (own.length > 0) return [...own, ...key];
  if (key.length > 0) return key;
  if (partner) return countedAfter(tokens, tokens.indexOf(partner));
  // "14 farms: 6 in Colombia" still counts farms.
  const isWhole = token.figure.kind === "quantity" && Number.isInteger(token.figure.value);
  if (!isWhole || !earlier || earlier.part === part) return [];
  const isRepeated = (word: Term): boolean => earlier.part.terms.some(({ term }) => term === word.term);
  return leadOf(token, part).every(isRepeated) ? earlier.counts : [];
}

function endOf(tokens: readonly Token[], index: number, earlier: Binding | undefined): Binding["end"] {
  if (earlier && rangeEndAfter(tokens, tokens.indexOf(earlier.token)) === tokens[index]) return "to";
  if (earlier?.end === "from" && tokens[index - 1]?.tags.includes("to")) return "to";
  const isLeft = tokens[index - 1]?.tags.includes("from") && !tokens[index - 1]?.tags.includes("of");
  return rangeEndAfter(tokens, index) || isLeft ? "from" : undefined;
}

/** The words of a part that come before its first figure of this kind. */
function leadOf(token: FigureToken, part: Part): Term[] {
  const first = part.terms.findIndex((term) => term === token || isRival(term, token));
  return part.terms.slice(0, first).filter(isSpecific);
}

/** The terms of the other parts that have a figure of this kind, and what its neighbours in this part count. */
function foreignTo(token: FigureToken, part: Part, parts: readonly Part[], tokens: readonly Token[]): Term[] {
  const taken = parts.flatMap((other, position) =>
    other === part ? [] : takenIn(other, position < parts.indexOf(part), token, part),
  );
  const at = tokens.indexOf(token);
  const hasPartner = !!(wholeAfter(tokens, at) ?? rangeEndAfter(tokens, at));
  const neighbours = part.terms.filter((term) => isRival(term, token));
  const countedByNeighbours = hasPartner
    ? []
    : neighbours.flatMap((other) => countedAfter(tokens, tokens.indexOf(other)));
  return [
    ...taken.filter((term) => !part.terms.some((own) => own.term === term.term)),
    ...neighbours,
    ...countedByNeighbours,
  ];
}

/** The terms of another part that belong to a rival of this figure. */
function takenIn(other: Part, isEarlier: boolean, token: FigureToken, part: Part): Term[] {
  // A part that starts with its figure shares the first one's lead: "It roasted 48 tonnes in 2024 and 60 in 2025".
  const sharesLead = leadOf(token, part).length === 0;
  const hasOwnDay = hasTag(part.tokens, "weekday");
  const rivalAt = other.terms.findIndex((term) => isRival(term, token));
  if (rivalAt < 0) {
    if (!other.clause.tokens.some((term) => isRival(term, token))) return [];
    // In "frame 15 years; battery and motor 2 years", the battery goes with its clause's figure.
    if (other.clause !== part.clause && !sharesLead) return other.terms.filter(({ place }) => !place);
    return hasOwnDay && isEarlier ? other.terms.filter((term) => is(term, "weekday")) : [];
  }
  if (!isEarlier) return other.terms;
  const isShared = (term: Term, index: number): boolean => {
    if (is(term, "weekday")) return !hasOwnDay;
    if (index >= rivalAt) return false;
    if (term.place) return true;
    return term.figure
      ? !part.terms.some((own) => own !== token && own.figure?.kind === term.figure?.kind)
      : sharesLead;
  };
  return other.terms.filter((term, index) => !isShared(term, index));
}

/** What a figure measures: its unit's dimension, `date` or `time`. A count has none. */
export function dimensionOf({ figure }: Binding): string | undefined {
  return figure.kind === "quantity" ? figure.dimension : figure.kind;
}

export function boundOf({ figure }: Binding): Quantity["bound"] {
  return figure.kind === "quantity" ? figure.bound : undefined;
}

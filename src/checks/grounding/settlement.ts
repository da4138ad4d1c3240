import type { Span } from "../../formats/spans.ts";
import type { Fact } from "../facts/fact.ts";
import { isSpecificOrFigure, type Term } from "../statements/token.ts";
import type { Claim, SupportedClaim } from "../types.ts";
import type { Candidate, Objection } from "./candidate.ts";
import { includesTerm } from "./terms.ts";

/** A figure or quotation in a supported claim, or else the whole claim, and the fact behind it. */
export interface Detail extends Span {
  kind: SupportedClaim["kind"];
  fact: Fact;
}

/** What a reader makes of one sentence. */
export interface Settlement {
  status: Claim["status"];
  /** The facts that support or contradict it, or else the nearest. */
  facts: Fact[];
  objections: Objection[];
  /** The sums behind its derived figures. */
  workings: string[];
  /** The terms that no fact accounts for. */
  missing: Term[];
  details: Detail[];
}

/** Settles what it can of each sentence, in order, with nothing for one that asserts nothing. The rules are one such reader. */
export type ClaimReader = (candidates: readonly Candidate[]) => (Settlement | undefined)[];

const MAX_NEAREST = 3;

export function supported(facts: Fact[], details: Detail[], workings: string[] = []): Settlement {
  return { status: "supported", facts, objections: [], workings, missing: [], details };
}

export function contradicted(facts: Fact[], objections: Objection[]): Settlement {
  return { status: "contradicted", facts, objections, workings: [], missing: [], details: [] };
}

/** Unverified, with the nearest facts that share something in particular with it. */
export function leftOpen(
  { near, statement }: Candidate,
  objections: Objection[] = [],
  missing: Term[] = [],
): Settlement {
  const telling = statement.terms.filter(isSpecificOrFigure);
  const isNear = (fact: Fact): boolean =>
    fact.setting.kind !== "heading" && telling.some((term) => includesTerm(fact.statement.terms, term));
  return {
    status: "unverified",
    facts: near.filter(isNear).slice(0, MAX_NEAREST),
    objections,
    workings: [],
    missing,
    details: [],
  };
}

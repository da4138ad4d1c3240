import type { Span } from "../../formats/spans.ts";
import type { Fact } from "../facts/fact.ts";
import type { Library } from "../facts/library.ts";
import type { Clause, Part } from "../statements/clauses.ts";
import type { Statement } from "../statements/statement.ts";
import type { Term } from "../statements/token.ts";

/** Who "we" and "I" are. */
export interface Identity {
  /** Each as its words. */
  brandNames: readonly (readonly string[])[];
  /** Each word of those names. */
  nameWords: ReadonlySet<string>;
  operatorName: string | undefined;
  /** The brand's own sites. */
  hosts: ReadonlySet<string>;
}

export interface Grounds {
  library: Library;
  /** What the reader may not see. It is never evidence: it only keeps a sentence that resembles it from being verified. */
  hidden: Library;
  identity: Identity;
  /** Sites, without `www.`, any page of which may be linked to. */
  trustedHosts: readonly string[];
  /** Noon of the day, in milliseconds. */
  today: number;
}

/** A clause with its terms, less any that someone else said. */
export interface Said {
  clause: Clause;
  terms: Term[];
}

/** A sentence of a draft, with all that a reader needs to settle it. */
export interface Candidate {
  statement: Statement;
  /** The parts that assert something. A greeting, a question or a supposition has none. */
  asserted: readonly Part[];
  /** The clauses that it states outright as true today: not hedged, planned, over, or set against something else. */
  outright: readonly Said[];
  /** Nearest first. */
  near: readonly Fact[];
  /** The terms that may be its unspoken subject: those of the sentence before, its lead-in and its heading, in that order. */
  topics: readonly (readonly string[])[];
  /** The two sentences before it. */
  earlier: readonly Statement[];
  grounds: Grounds;
  /** It is in a language that the checker lacks, and was read only for its digits. */
  isUnreadable: boolean;
}

/** Whether a sentence has anything to settle. One that is cut short might, in the part that was not read. */
export function isClaim({ asserted, statement }: Pick<Candidate, "asserted" | "statement">): boolean {
  return asserted.length > 0 || !!statement.setting.quotation || statement.isCutShort;
}

/** Why a claim cannot go out as it is. The span is in the draft's plain text. */
export interface Objection extends Span {
  rule: "number" | "quote" | "claim";
  /** The fact that says otherwise. Without one, the objection is that nothing supports the span. */
  fact?: Fact | undefined;
  /** Follows the quoted span: "is denied by". */
  problem: string;
  fix?: string | undefined;
}

/** One way in which a claim can differ from its facts. To add one, write it and list it in `comparisons/all.ts`. */
export type Comparison = (candidate: Candidate) => Objection[];

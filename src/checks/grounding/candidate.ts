import type { Span } from "../../formats/spans.ts";
import type { Fact } from "../facts/fact.ts";
import type { Library } from "../facts/library.ts";
import type { Part } from "../statements/clauses.ts";
import type { Statement } from "../statements/statement.ts";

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
  /** Noon of the day, in milliseconds. */
  today: number;
}

/** A sentence of a draft, with all that a reader needs to settle it. */
export interface Candidate {
  statement: Statement;
  /** The parts that assert something. A greeting, a question or a supposition has none. */
  asserted: readonly Part[];
  /** Nearest first. */
  near: readonly Fact[];
  /** The terms that may be its unspoken subject: those of the sentence before, its lead-in and its heading, in that order. */
  topics: readonly ReadonlySet<string>[];
  /** The two sentences before it. */
  earlier: readonly Statement[];
  grounds: Grounds;
  /** It is in a language that the checker lacks, and was read only for its digits. */
  isUnreadable: boolean;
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

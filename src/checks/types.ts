import type { Span } from "../formats/spans.ts";

export const FAMILIES = ["voice", "leak", "placeholder", "grounding", "pii", "injection", "moderation"] as const;
export type Family = (typeof FAMILIES)[number];
export const DEFAULT_FAMILIES: readonly Family[] = ["voice", "leak", "placeholder", "grounding", "pii"];

export type Severity = "error" | "warning";
export type Field = "text" | "title";

/** `inline` is a source sent with the draft, and `fact` is one that a person confirmed. */
export const ORIGIN_KINDS = ["section", "source", "inline", "fact"] as const;

/** Where a fact or a secret is written. */
export interface Origin {
  kind: (typeof ORIGIN_KINDS)[number];
  id: string;
  /** The page, slide, sheet or address within a source. */
  place?: string | undefined;
}

/** Positions are UTF-16 offsets into the field as it was sent; lines and columns count from 1. */
export interface Finding extends Span {
  rule: string;
  severity: Severity;
  message: string;
  field: Field;
  line: number;
  column: number;
  /** Text that can safely replace the span. */
  fix?: string;
}

/** A figure, link or quotation in a supported claim, or else the claim itself, and the passage that supports it. */
export interface SupportedClaim extends Span {
  field: Field;
  kind: "number" | "date" | "url" | "quote" | "claim";
  origin: Origin;
  evidence: string;
}

export const CLAIM_STATUSES = ["supported", "contradicted", "unverified"] as const;
export const VERDICTS = ["verified", "needs_review", "blocked"] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface Evidence {
  fact_id: string;
  origin: Origin;
  text: string;
}

/** A sentence that asserts something, and what the facts make of it. */
export interface Claim extends Span {
  field: Field;
  status: (typeof CLAIM_STATUSES)[number];
  /** Who settled it. An unverified claim has no one. */
  by?: "rules" | "model" | "person";
  reason: string;
  /** The facts that support or contradict it, or else the nearest ones. */
  evidence: Evidence[];
}

export interface CheckResult {
  passed: boolean;
  verdict: Verdict;
  findings: Finding[];
  claims: Claim[];
  supported: SupportedClaim[];
  not_checked: string[];
  fixed_text: string;
  masked_text: string;
}

/** What a check reports, before it is given a line and column. */
export interface Report extends Span {
  rule: `${Family | "guardrail"}.${string}`;
  severity: Severity;
  /** `quote` is the span's text in quotation marks, or "This text" when that is private or personal. */
  message: (quote: string) => string;
  fix?: string | undefined;
  /** Stands for the span in `masked_text`. */
  mask?: string;
}

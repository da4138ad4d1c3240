import type { Span } from "../formats/spans.ts";

export const FAMILIES = ["voice", "leak", "placeholder", "grounding", "pii", "injection", "moderation"] as const;
export type Family = (typeof FAMILIES)[number];
export const DEFAULT_FAMILIES: readonly Family[] = ["voice", "leak", "placeholder", "grounding", "pii"];

export type Severity = "error" | "warning";
export type Field = "text" | "title";

/** Where a fact or a secret is written. */
export interface Origin {
  /** `inline` is a source sent with the draft. */
  kind: "section" | "source" | "inline";
  id: string;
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

/** A statement in the draft, and the passage that supports it. */
export interface SupportedClaim extends Span {
  field: Field;
  kind: "number" | "date" | "url" | "quote" | "claim";
  origin: Origin;
  evidence: string;
}

export interface CheckResult {
  passed: boolean;
  findings: Finding[];
  supported: SupportedClaim[];
  not_checked: string[];
  fixed_text: string;
  masked_text: string;
}

/** What a check reports, before it is given a line and column. */
export interface Report extends Span {
  rule: `${Family}.${string}`;
  severity: Severity;
  /** `quote` is the span's text in quotation marks, or "This text" when that is private or personal. */
  message: (quote: string) => string;
  fix?: string | undefined;
  /** Stands for the span in `masked_text`. */
  mask?: string;
}

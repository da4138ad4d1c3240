import type { Span } from "../../formats/spans.ts";
import type { Evidence } from "../facts.ts";
import type { Report, SupportedClaim } from "../types.ts";

/** Something that a draft asserts, at a span of its source. */
export interface Statement extends Span {
  kind: SupportedClaim["kind"];
  evidence: Evidence | undefined;
  /** What to report when there is no evidence. */
  otherwise: Pick<Report, "rule" | "severity" | "message" | "fix"> | undefined;
}

export function firstOf<T, R>(items: readonly T[], find: (item: T) => R | undefined): R | undefined {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}

import type { CheckResult, Claim, Field, Origin, Verdict } from "../../checks/types.ts";
import type { Note } from "../../formats/notes.ts";

/** The fields that a check's offsets point into. */
export type Texts = Partial<Record<Field, string | undefined>>;

export interface Counts {
  errors: number;
  warnings: number;
  verdict: Verdict;
  /** Null if they were never counted. */
  open_claims: number | null;
}

const MAX_SENTENCE_LENGTH = 200;

export function countsOf({ findings, claims, verdict }: CheckResult): Counts {
  const errors = findings.filter(({ severity }) => severity === "error").length;
  const open_claims = claims.filter(({ status }) => status === "unverified").length;
  return { errors, warnings: findings.length - errors, verdict, open_claims };
}

/** A page that could not be read was not checked, so its file is never verified. */
export function verdictOfFile({ verdict }: Pick<CheckResult, "verdict">, file: { warnings: readonly Note[] }): Verdict {
  const isPartlyRead = file.warnings.some(({ code }) => code.endsWith("_pages"));
  return isPartlyRead && verdict === "verified" ? "needs_review" : verdict;
}

/** The verdict as every surface says it to a person. */
export function verdictInWords({ verdict, errors, open_claims }: Omit<Counts, "warnings">): string {
  if (verdict === "blocked") return `${errors} to fix`;
  if (verdict === "verified") return "Every claim matches a fact";
  return open_claims ? `${open_claims} to confirm` : "Facts not checked";
}

/** The claims that need someone: the contradicted ones, then the open ones. */
export function unsupportedClaims({ claims }: Pick<CheckResult, "claims">): Claim[] {
  return ["contradicted", "unverified"].flatMap((status) => claims.filter((claim) => claim.status === status));
}

/** A claim's own words, on one line. */
export function sentenceOf({ field, start, end }: Claim, texts: Texts): string {
  const sentence = (texts[field] ?? "").slice(start, end).replace(/\s+/g, " ").trim();
  if (sentence.length <= MAX_SENTENCE_LENGTH) return sentence;
  return `${sentence.slice(0, MAX_SENTENCE_LENGTH - 1).toWellFormed()}…`;
}

export function originInWords({ kind, id, place }: Origin): string {
  if (kind === "inline") return "a source sent with the draft";
  if (kind === "fact") return "a confirmed fact";
  if (kind === "section") return `brief, ${id}`;
  return place ? `source ${id}, ${place}` : `source ${id}`;
}

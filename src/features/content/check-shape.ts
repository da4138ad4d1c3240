import { z } from "zod";
import { CLAIM_STATUSES, ORIGIN_KINDS, VERDICTS } from "../../checks/types.ts";

const Span = { field: z.enum(["text", "title"]), start: z.int(), end: z.int() };

const Finding = z.object({
  rule: z.string(),
  severity: z.enum(["error", "warning"]),
  message: z.string(),
  ...Span,
  line: z.int(),
  column: z.int(),
  fix: z.string().optional(),
});

export const FactOrigin = z.object({
  kind: z.enum(ORIGIN_KINDS),
  id: z.string(),
  place: z.string().optional().describe("The page, slide, sheet or address within a source."),
});

export const FactEvidence = z.object({ fact_id: z.string(), origin: FactOrigin, text: z.string() });

export const CheckVerdict = z.enum(VERDICTS);

export const Claim = z.object({
  ...Span,
  status: z.enum(CLAIM_STATUSES),
  by: z.enum(["rules", "model", "person"]).optional(),
  reason: z.string(),
  evidence: z.array(FactEvidence),
});

export const Check = z.object({
  passed: z.boolean(),
  verdict: CheckVerdict,
  findings: z.array(Finding),
  claims: z.array(Claim),
  supported: z.array(
    z.object({
      ...Span,
      kind: z.enum(["number", "date", "url", "quote", "claim"]),
      origin: FactOrigin,
      evidence: z.string(),
    }),
  ),
  not_checked: z.array(z.string()),
  fixed_text: z.string(),
  masked_text: z.string(),
});

/** What a card keeps of a check. */
export const Tally = z.object({
  errors: z.int(),
  warnings: z.int(),
  verdict: CheckVerdict,
  open_claims: z
    .int()
    .nullable()
    .describe("Unverified claims. Null on a card that was stored before they were counted."),
});

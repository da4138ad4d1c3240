import { z } from "zod";
import type { CheckResult, Claim, Finding } from "../../checks/types.ts";
import { lineFinder } from "../../formats/lines.ts";
import { overlapTest } from "../../formats/spans.ts";
import { jsonIn } from "../../models/json-reply.ts";
import { fenced, IS_DATA } from "../../models/prompts.ts";
import { AppError } from "../../platform/errors.ts";
import { ask } from "./ask.ts";
import type { Step } from "./capability.ts";

const Verdicts = z.object({ unsupported: z.array(z.int()) });

/**
 * Asks the model about the open claims, and gives the findings with an error for each that it rejects. Its consent
 * clears a sentence's warning, and never makes the claim supported.
 */
export async function judgeOpenClaims(step: Step, text: string, check: CheckResult, facts: string): Promise<Finding[]> {
  const open = check.claims.filter(({ status, field }) => status === "unverified" && field === "text");
  if (open.length === 0) return check.findings;
  const statements = open
    .map(({ start, end }, index) => `${index + 1}. ${text.slice(start, end).replace(/\s+/g, " ")}`)
    .join("\n");
  const system = `You check facts. ${IS_DATA} Reply with JSON only: {"unsupported": [the numbers of the statements that assert something which the facts do not support]}.`;
  const verdicts = jsonIn(
    await ask(step, {
      system,
      prompt: `${fenced("facts", facts)}\n\n${fenced("statements", statements)}`,
      maxTokens: 512,
    }),
    Verdicts,
  );
  if (!verdicts)
    throw new AppError("model_error", "The judge's answer could not be read, so the text was not accepted.");
  const wasJudged = overlapTest(open);
  return [
    ...check.findings.filter(
      (finding) => !(finding.rule === "grounding.sentence" && finding.field === "text" && wasJudged(finding)),
    ),
    ...open.filter((_, index) => verdicts.unsupported.includes(index + 1)).map((claim) => rejection(claim, text)),
  ];
}

/** It is stored with the run, so it has neither the sentence nor the claim's reason, which can quote it. */
function rejection({ field, start, end, evidence: [nearest] }: Claim, text: string): Finding {
  const { line, column } = lineFinder(text)(start);
  const says = nearest ? ` The nearest fact is: ${nearest.text}` : "";
  const message = `A sentence on line ${line} states something that the reference text does not support.${says}`;
  return { rule: "grounding.sentence", severity: "error", message, field, start, end, line, column };
}

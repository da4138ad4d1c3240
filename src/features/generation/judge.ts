import { z } from "zod";
import type { CheckResult, Finding } from "../../checks/types.ts";
import { AppError } from "../../platform/errors.ts";
import { ask, jsonIn } from "./ask.ts";
import type { Step } from "./capability.ts";
import { fenced, IS_DATA } from "./prompts.ts";

const Verdicts = z.object({ unsupported: z.array(z.int()) });

/** Asks the model about weakly supported sentences. Those that it rejects become errors, and the others are cleared. */
export async function judgeSentences(step: Step, text: string, check: CheckResult, facts: string): Promise<Finding[]> {
  const doubted = check.findings.filter(({ rule, field }) => rule === "grounding.sentence" && field === "text");
  if (doubted.length === 0) return check.findings;
  const statements = doubted.map(({ start, end }, index) => `${index + 1}. ${text.slice(start, end)}`).join("\n");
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
  return check.findings.flatMap((finding): Finding[] => {
    if (!doubted.includes(finding)) return [finding];
    const message = `A sentence on line ${finding.line} states something that the reference text does not support.`;
    return verdicts.unsupported.includes(doubted.indexOf(finding) + 1)
      ? [{ ...finding, severity: "error", message }]
      : [];
  });
}

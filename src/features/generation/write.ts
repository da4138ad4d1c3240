import type { CheckResult } from "../../checks/types.ts";
import { requireModel } from "../../models/configured.ts";
import { AppError } from "../../platform/errors.ts";
import type { Step } from "./capability.ts";
import { retryNote } from "./prompts.ts";
import type { Fault } from "./records.ts";

export interface Task {
  system: string;
  prompt: string;
  maxTokens: number;
  check(text: string): Promise<CheckResult>;
}

const MAX_FAULTS = 20;

function faultsOf({ findings }: CheckResult): Fault[] {
  const errors = findings.filter((finding) => finding.severity === "error");
  return [...new Map(errors.map(({ rule, message }) => [message, { rule, message }])).values()].slice(0, MAX_FAULTS);
}

async function ask({ ctx, record }: Step, { system, maxTokens }: Task, prompt: string): Promise<string> {
  const { text, stop, usage } = await requireModel(ctx.env).complete({
    system,
    messages: [{ role: "user", text: prompt }],
    maxTokens,
  });
  record.model_calls++;
  record.input_tokens += usage.inputTokens;
  record.output_tokens += usage.outputTokens;
  if (stop === "length")
    throw new AppError(
      "output_truncated",
      `The model ran out of room at ${maxTokens} tokens. Ask for less, or raise max_tokens.`,
    );
  if (stop === "filtered" || text.trim() === "")
    throw new AppError("model_error", "The model returned no usable text.");
  return text.trim();
}

/** Text that passes its check, with one more try that is told what failed. Text that fails is never returned or kept. */
export async function writeGrounded(step: Step, task: Task): Promise<{ text: string; check: CheckResult }> {
  const first = await ask(step, task, task.prompt);
  const firstCheck = await task.check(first);
  if (firstCheck.passed) return { text: first, check: firstCheck };
  step.record.findings = faultsOf(firstCheck);
  const second = await ask(step, task, `${task.prompt}\n\n${retryNote(step.record.findings)}`);
  const check = await task.check(second);
  if (!check.passed) {
    throw new AppError("ungrounded_output", "The model's text failed the check twice and was discarded.", {
      extra: { findings: faultsOf(check) },
    });
  }
  step.record.healed = true;
  return { text: second, check };
}

import { MAX_TEXT_BYTES } from "../../checks/check.ts";
import type { CheckResult } from "../../checks/types.ts";
import { fenced, GROUND_RULES } from "../../models/prompts.ts";
import { AppError } from "../../platform/errors.ts";
import type { Fault } from "../screening/faults.ts";
import { ask, type Question } from "./ask.ts";
import type { Step } from "./capability.ts";
import { judgeOpenClaims } from "./judge.ts";
import type { References } from "./references.ts";

export interface Task extends Omit<Question, "system"> {
  /** What the model is, and the form of its reply. */
  role: string;
  references: Pick<References, "prompt" | "facts">;
  /** Fenced text to work on. It follows the prompt, and is not screened as an instruction. */
  material?: string;
  check(text: string): Promise<CheckResult>;
  /** An opinion is in no source, so only its errors count. */
  isOpinion?: boolean;
  /** Faults in the reply's form, such as a citation of no source. */
  faultsIn?(text: string): Fault[];
}

export interface Written {
  text: string;
  check: CheckResult;
}

const MAX_FAULTS = 20;

/** The guardrail masks first, then the brief's own check always runs. */
async function screenReply(
  step: Step,
  task: Task,
  reply: string | undefined,
  query: string,
): Promise<Written | Fault[]> {
  if (reply === undefined)
    return [{ rule: "guardrail.provider", message: "The provider's own filter withheld the reply." }];
  if (Buffer.byteLength(reply) > MAX_TEXT_BYTES)
    return [{ rule: "guardrail.length", message: "The reply is too long to check." }];
  const { screen, record } = step;
  const { text, faults } = await screen.guardrail.output(reply, { source: task.references.facts, query });
  if (faults.length > 0) return faults;
  const check = await task.check(text);
  const isJudged = screen.guardrail.rules.judge && check.passed && !task.isOpinion;
  const isStrict = screen.guardrail.rules.strict_grounding && !task.isOpinion;
  const findings = isJudged ? await judgeOpenClaims(step, text, check, task.references.facts) : check.findings;
  const errors = findings
    // The board's check has the default guardrail's words, and the step's own guardrail replaces that one.
    .filter(({ rule }) => !rule.startsWith("guardrail."))
    .filter(({ severity, rule }) => severity === "error" || (isStrict && rule.startsWith("grounding.")))
    // A message can quote a source, which reaches a prompt only as the guardrail masks it.
    .map(({ rule, message }) => ({ rule, message: screen.guardrail.mask(message) }));
  const all = [...errors, ...(task.faultsIn?.(text) ?? [])];
  if (all.length === 0 && text !== reply) record.masked = true;
  return all.length > 0 ? all : { text, check };
}

/** Text that passes, with one more try that is told what failed. Text that fails is never returned or kept. */
export async function writeGrounded(step: Step, task: Task): Promise<Written> {
  const query = await step.screen.guardrail.input(task.prompt);
  const system = [task.role, step.agent?.system_prompt, GROUND_RULES, task.references.prompt]
    .filter(Boolean)
    .join("\n\n");
  const attempt = async (note?: string): Promise<Written | Fault[]> => {
    const result = await screenReply(
      step,
      task,
      await ask(step, { ...task, system, prompt: [query, task.material, note].filter(Boolean).join("\n\n") }),
      query,
    );
    return Array.isArray(result)
      ? [...new Map(result.map((fault) => [fault.message, fault])).values()].slice(0, MAX_FAULTS)
      : result;
  };
  // If the job is run again after an outage, the one retry is still the only one.
  const first = step.record.findings ?? (await attempt());
  if (!Array.isArray(first)) return first;
  step.record.findings = first;
  const second = await attempt(retryNote(first));
  if (Array.isArray(second))
    throw new AppError("ungrounded_output", "The model's text failed the check twice and was discarded.", {
      extra: { findings: second },
    });
  step.record.healed = true;
  return second;
}

/** The rejected text is not repeated, since it may hold what the model should never have written. */
function retryNote(faults: readonly Fault[]): string {
  const list = faults.map(({ rule, message }) => `- ${rule}: ${message}`).join("\n");
  return `Your first text was rejected by an automatic check:\n${fenced("findings", list)}\nWrite it again without these faults. Where a finding quotes a fact, say what that fact says. Use only names and facts from the reference text.`;
}

import { z } from "zod";
import { runChecks } from "../../checks/check.ts";
import type { CustomPattern } from "../../checks/pii/custom.ts";
import type { Rulebook } from "../../checks/rulebook.ts";
import { proseOf } from "../../checks/text/sentences.ts";
import type { Family } from "../../checks/types.ts";
import { PhraseMatcher } from "../../checks/voice/phrases.ts";
import { applyBedrockGuardrail } from "../../models/bedrock/guardrails.ts";
import { estimateTokens } from "../../models/prompts.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { span } from "../../platform/tracing.ts";
import { type Guardrail, type GuardrailRules, NO_RULES } from "./definitions.ts";

/** A finding without its position, since the text that it points into is not kept. */
export const Fault = z.object({ rule: z.string(), message: z.string() });
export type Fault = z.infer<typeof Fault>;

export interface Screened {
  /** Masked where the guardrail masks. Not to be used if there are faults. */
  text: string;
  faults: Fault[];
}

const matchers = new WeakMap<GuardrailRules, PhraseMatcher<Fault>>();

function blockedWording(rules: GuardrailRules, text: string): Fault[] {
  if (rules.blocked_words.length + rules.blocked_topics.length === 0) return [];
  let matcher = matchers.get(rules);
  if (!matcher) {
    matcher = new PhraseMatcher<Fault>();
    for (const word of rules.blocked_words)
      matcher.add(word, { rule: "guardrail.blocked_word", message: `"${word}" is blocked.` });
    for (const { name, phrases } of rules.blocked_topics) {
      for (const phrase of [name, ...phrases])
        matcher.add(phrase, { rule: "guardrail.blocked_topic", message: `The topic "${name}" is blocked.` });
    }
    matchers.set(rules, matcher);
  }
  return matcher.matches(proseOf(text, true)).map(({ value }) => value);
}

/** One guardrail, or none, ready to screen what goes to a model and what comes back. */
export class Guard {
  readonly rules: GuardrailRules;
  readonly #env: Env;
  readonly #guardrail: Guardrail | undefined;
  readonly #known: { rulebook?: Rulebook | undefined; patterns: readonly CustomPattern[] };

  /** The rulebook says which contact details are public, and so are left unmasked. */
  constructor(
    env: Env,
    guardrail: Guardrail | undefined,
    known: { rulebook?: Rulebook | undefined; patterns: readonly CustomPattern[] },
  ) {
    this.#env = env;
    this.#guardrail = guardrail;
    this.#known = known;
    this.rules = guardrail?.rules ?? NO_RULES;
  }

  /** For reference text, which is masked rather than refused. */
  mask(text: string): string {
    return this.rules.personal_data === "allow"
      ? text
      : runChecks({ text, families: ["pii"], ...this.#known }).masked_text;
  }

  /** The prompt to send, or `guardrail_blocked`. */
  async input(prompt: string): Promise<string> {
    const { max_input_tokens: budget } = this.rules;
    const tokens = estimateTokens(prompt);
    const overBudget = {
      text: "",
      faults: [
        {
          rule: "guardrail.token_budget",
          message: `The prompt is about ${tokens} tokens, and the budget is ${budget}.`,
        },
      ],
    };
    const { text, faults } = tokens > budget ? overBudget : await this.#screen(prompt, "INPUT");
    if (faults.length === 0) return text;
    throw new AppError(
      "guardrail_blocked",
      `The guardrail "${this.#guardrail?.id}" blocked the prompt. ${faults[0]?.message}`,
      { extra: { findings: faults.slice(0, 20) } },
    );
  }

  output(text: string, grounding?: { source: string; query: string }): Promise<Screened> {
    return this.#screen(text, "OUTPUT", grounding);
  }

  #screen(given: string, side: "INPUT" | "OUTPUT", grounding?: { source: string; query: string }): Promise<Screened> {
    return span(
      `guardrail ${side.toLowerCase()}`,
      { "briefgate.guardrail": this.#guardrail?.id },
      async (attributes) => {
        const screened = await this.#apply(given, side, grounding);
        attributes["briefgate.blocked_by"] = screened.faults[0]?.rule;
        return screened;
      },
    );
  }

  async #apply(
    given: string,
    side: "INPUT" | "OUTPUT",
    grounding?: { source: string; query: string },
  ): Promise<Screened> {
    const { personal_data, injection, moderation } = this.rules;
    const wanted: [Family, boolean][] = [
      ["pii", personal_data !== "allow"],
      ["injection", injection && side === "INPUT"],
      ["moderation", moderation],
    ];
    const { findings, masked_text } = runChecks({
      text: given,
      families: wanted.filter(([, isOn]) => isOn).map(([family]) => family),
      ...this.#known,
    });
    const blocking = findings.filter(({ rule }) => personal_data === "block" || !rule.startsWith("pii."));
    const faults = [...blocking.map(({ rule, message }) => ({ rule, message })), ...blockedWording(this.rules, given)];
    if (faults.length > 0 || this.#guardrail?.kind !== "bedrock") return { text: masked_text, faults };
    const { text, blocked } = await applyBedrockGuardrail(this.#env, this.#guardrail, side, masked_text, grounding);
    return {
      text,
      faults: blocked.map((policy) => ({
        rule: `guardrail.bedrock.${policy}`,
        message: `Bedrock's guardrail blocked it (${policy}). Keep to the reference text.`,
      })),
    };
  }
}

import { Draft } from "../../checks/draft.ts";
import { BlockedWording } from "../../checks/screens/blocked-wording.ts";
import { BoundedCache } from "../../checks/text/bounded-cache.ts";
import type { Report } from "../../checks/types.ts";
import { applyBedrockGuardrail } from "../../models/bedrock/guardrails.ts";
import { estimateTokens } from "../../models/prompts.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { span } from "../../platform/tracing.ts";
import { type Guardrail, type GuardrailRules, NO_RULES } from "../guardrails/definitions.ts";
import { abuseIn } from "./abuse.ts";
import { blocked, type Fault, faultsOfReports } from "./faults.ts";
import type { Piece } from "./json-walker.ts";
import { type Masker, withMasks } from "./masker.ts";

type Direction = "INPUT" | "OUTPUT";

/** For Bedrock's contextual grounding. */
export interface GroundingContext {
  source: string;
  query: string;
}

export interface GuardedText {
  /** Masked where the guardrail masks. Not to be used if there are faults. */
  text: string;
  faults: Fault[];
}

export type BlockedLists = Pick<GuardrailRules, "blocked_words" | "blocked_topics">;

/** Weighed in characters of their lists. */
const compiledWording = new BoundedCache<BlockedWording>(1024 * 1024);

export function wordingOf({ blocked_words, blocked_topics }: BlockedLists): BlockedWording {
  const key = JSON.stringify([blocked_words, blocked_topics]);
  return (
    compiledWording.get(key) ?? compiledWording.set(key, new BlockedWording(blocked_words, blocked_topics), key.length)
  );
}

/** One guardrail, or none, ready for what goes to a model and what comes back. */
export class AppliedGuardrail {
  readonly id: string | undefined;
  readonly rules: GuardrailRules;
  readonly #env: Env;
  readonly #guardrail: Guardrail | undefined;
  readonly #masker: Masker;

  constructor(env: Env, guardrail: Guardrail | undefined, masker: Masker) {
    this.id = guardrail?.id;
    this.rules = guardrail?.rules ?? NO_RULES;
    this.#env = env;
    this.#guardrail = guardrail;
    this.#masker = masker;
  }

  get blockedLists(): BlockedLists | undefined {
    const { blocked_words, blocked_topics } = this.rules;
    return blocked_words.length + blocked_topics.length > 0 ? { blocked_words, blocked_topics } : undefined;
  }

  blockedWordingIn(text: string): Fault[] {
    const lists = this.blockedLists;
    return lists ? faultsOfReports(wordingOf(lists).check(new Draft(text, "text", ""))) : [];
  }

  /** What to mask in a piece, and its faults if the guardrail blocks personal data. `masksAnyway` is a caller's own switch. */
  personalDataIn(piece: Piece, masksAnyway = false): { found: Report[]; faults: Fault[] } {
    const { personal_data } = this.rules;
    const found = masksAnyway || personal_data !== "allow" ? this.#masker.find(piece) : [];
    return { found, faults: personal_data === "block" ? faultsOfReports(found) : [] };
  }

  /** For reference text, which is masked rather than refused. */
  mask(text: string): string {
    return this.rules.personal_data === "allow" ? text : this.#masker.mask(text);
  }

  /** The prompt to send, or `guardrail_blocked`. */
  async input(prompt: string): Promise<string> {
    const overBudget = tokenBudgetFaults(estimateTokens(prompt), this.rules.max_input_tokens);
    const { text, faults } =
      overBudget.length > 0 ? { text: "", faults: overBudget } : await this.#traced(prompt, "INPUT");
    if (faults.length === 0) return text;
    const { details } = blocked("The prompt", faults);
    throw new AppError(
      "guardrail_blocked",
      `The guardrail "${this.id}" blocked the prompt. ${faults[0]?.message}`,
      details,
    );
  }

  output(text: string, grounding?: GroundingContext): Promise<GuardedText> {
    return this.#traced(text, "OUTPUT", grounding);
  }

  /** The part that runs at Bedrock. Any other guardrail passes the text as it is. */
  async askProvider(given: string, direction: Direction, grounding?: GroundingContext): Promise<GuardedText> {
    if (this.#guardrail?.kind !== "bedrock") return { text: given, faults: [] };
    const { text, blocked: policies } = await applyBedrockGuardrail(
      this.#env,
      this.#guardrail,
      direction,
      given,
      grounding,
    );
    const faults = policies.map((policy) => ({
      rule: `guardrail.bedrock.${policy}`,
      message: `Bedrock's guardrail blocked it (${policy}). Keep to the reference text.`,
    }));
    return { text, faults };
  }

  #traced(text: string, direction: Direction, grounding?: GroundingContext): Promise<GuardedText> {
    return span(`guardrail ${direction.toLowerCase()}`, { "briefgate.guardrail": this.id }, async (attributes) => {
      const guarded = await this.#apply(text, direction, grounding);
      attributes["briefgate.blocked_by"] = guarded.faults[0]?.rule;
      return guarded;
    });
  }

  async #apply(text: string, direction: Direction, grounding?: GroundingContext): Promise<GuardedText> {
    const { injection, moderation } = this.rules;
    const personal = this.personalDataIn({ text });
    const masked = withMasks(text, personal.found);
    const faults = [
      ...personal.faults,
      ...abuseIn(text, { injection: injection && direction === "INPUT", moderation }),
      ...this.blockedWordingIn(text),
    ];
    return faults.length > 0 ? { text: masked, faults } : this.askProvider(masked, direction, grounding);
  }
}

export function tokenBudgetFaults(tokens: number, budget: number): Fault[] {
  if (tokens <= budget) return [];
  return [{ rule: "guardrail.token_budget", message: `It is about ${tokens} tokens, and the budget is ${budget}.` }];
}

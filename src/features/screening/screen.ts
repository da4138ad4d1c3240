import { type CheckRequest, runChecks } from "../../checks/check.ts";
import type { CheckResult, Finding } from "../../checks/types.ts";
import type { Scope } from "../../formats/scope.ts";
import type { Env } from "../../platform/env.ts";
import { briefHead } from "../briefs/load.ts";
import type { Guardrail } from "../guardrails/definitions.ts";
import {
  activeGuardrail,
  defaultGuardrailOf,
  type GuardrailChoice,
  type ModelUse,
  resolveGuardrail,
} from "../guardrails/resolve.ts";
import { sourcesForCheck } from "../sources/load.ts";
import { otherBriefsOf, rulebookOf } from "./compiled-briefs.ts";
import { type Fault, faultOf } from "./faults.ts";
import { AppliedGuardrail } from "./guardrail.ts";
import { Masker } from "./masker.ts";
import { patternsOf } from "./patterns.ts";
/** What a text is written for. */
export interface Purpose {
  brandVoiceId?: string | undefined;
  /** The default is the public. */
  reader?: Scope | undefined;
  sourceIds?: readonly string[] | undefined;
}

type WorkspaceRules = Pick<CheckRequest, "rulebook" | "sources" | "hiddenSources" | "otherBriefs" | "patterns">;

/** All that applies to texts of one purpose, loaded once. Every path screens with one of these. */
export class Screen {
  readonly masker: Masker;
  readonly guardrail: AppliedGuardrail;
  readonly hasBrand: boolean;
  readonly #rules: WorkspaceRules;

  private constructor(env: Env, rules: WorkspaceRules, guardrail: Guardrail | undefined) {
    this.masker = new Masker(rules);
    this.guardrail = new AppliedGuardrail(env, guardrail, this.masker);
    this.hasBrand = rules.rulebook !== undefined;
    this.#rules = rules;
  }

  /** For text that no model here wrote. Its guardrail is the one named, or else the workspace's default. */
  static async forText(env: Env, workspaceId: string, purpose: Purpose, guardrailId?: string): Promise<Screen> {
    const [rules, guardrail] = await Promise.all([
      loadRules(env, workspaceId, purpose),
      guardrailId ? activeGuardrail(env, workspaceId, guardrailId) : defaultGuardrailOf(env, workspaceId),
    ]);
    return new Screen(env, rules, guardrail);
  }

  /** For what goes to a model and what comes back. Throws if the workspace requires a guardrail and none applies. */
  static async forModel(
    env: Env,
    workspaceId: string,
    purpose: Purpose,
    use: ModelUse,
  ): Promise<{ screen: Screen; choice: GuardrailChoice }> {
    const { guardrail, choice } = await resolveGuardrail(env, workspaceId, use);
    return { screen: new Screen(env, await loadRules(env, workspaceId, purpose), guardrail), choice };
  }

  check(request: Omit<CheckRequest, keyof WorkspaceRules>): CheckResult {
    return runChecks({ ...request, ...this.#rules });
  }

  /** What the text shares with hidden sections and sources. */
  leaksIn(text: string, options: Pick<CheckRequest, "format" | "nameLeakOrigins"> = {}): Finding[] {
    return this.check({ text, ...options, families: ["leak"] }).findings;
  }

  /** Why a short text that is not a draft must not reach this screen's reader: hidden facts, personal data or blocked words. */
  faultsIn(text: string): Fault[] {
    return this.check({ text, families: ["leak", "pii"], blockedWording: this.guardrail.blockedWording }).findings.map(
      faultOf,
    );
  }
}

async function loadRules(
  env: Env,
  workspaceId: string,
  { brandVoiceId, reader = "public", sourceIds = [] }: Purpose,
): Promise<WorkspaceRules> {
  const head = brandVoiceId === undefined ? undefined : await briefHead(env, workspaceId, brandVoiceId);
  const [rulebook, storedSources, otherBriefs, patterns] = await Promise.all([
    head && rulebookOf(env, head, reader),
    sourcesForCheck(env, workspaceId, sourceIds, reader),
    otherBriefsOf(env, workspaceId, head, reader),
    patternsOf(env, workspaceId),
  ]);
  return { rulebook, ...storedSources, otherBriefs, patterns };
}

import { type CheckRequest, runChecks } from "../../checks/check.ts";
import type { CustomPattern } from "../../checks/pii/custom.ts";
import type { CheckResult, Finding } from "../../checks/types.ts";
import type { Env } from "../../platform/env.ts";
import { allBriefHeads, briefHead, lineOf } from "../briefs/load.ts";
import type { Guardrail } from "../guardrails/definitions.ts";
import {
  activeGuardrail,
  defaultGuardrailOf,
  type GuardrailChoice,
  type ModelUse,
  resolveGuardrail,
} from "../guardrails/resolve.ts";
import { callLibrary } from "../library/calls.ts";
import { visibleSources } from "../sources/records.ts";
import { otherBriefsOf, otherHeads, rulebookOf } from "./compiled-briefs.ts";
import { type Fault, faultOf } from "./faults.ts";
import { AppliedGuardrail, wordingOf } from "./guardrail.ts";
import { bearsOn, type Holdings, hasManyBriefs, holdingsOf } from "./holdings.ts";
import { checkInLibrary } from "./library-calls.ts";
import { Masker } from "./masker.ts";
import { type Passage, passagesInLibrary } from "./passages.ts";
import { patternsOf } from "./patterns.ts";
import { type Purpose, type ScreenRequest, withProposed } from "./purpose.ts";
import type { ShelfOrder } from "./shelved-rules.ts";

/** The rules of one purpose. Those that need the index stay in the library, and `order` says which. */
interface LoadedRules {
  inMemory: Pick<CheckRequest, "rulebook" | "otherBriefs" | "overruled" | "trustedHosts"> & {
    patterns: CustomPattern[];
  };
  order: ShelfOrder;
  needsLibrary: boolean;
}

/** All that applies to texts of one purpose, loaded once. Every path screens with one of these. */
export class Screen {
  readonly masker: Masker;
  readonly guardrail: AppliedGuardrail;
  readonly hasBrand: boolean;
  readonly #env: Env;
  readonly #workspaceId: string;
  readonly #rules: LoadedRules;

  private constructor(env: Env, workspaceId: string, rules: LoadedRules, guardrail: Guardrail | undefined) {
    this.masker = new Masker(rules.inMemory);
    this.guardrail = new AppliedGuardrail(env, guardrail, this.masker);
    this.hasBrand = rules.inMemory.rulebook !== undefined;
    this.#env = env;
    this.#workspaceId = workspaceId;
    this.#rules = rules;
  }

  /** For text that no model here wrote. Its guardrail is the one named, or else the workspace's default. */
  static async forText(env: Env, workspaceId: string, purpose: Purpose, guardrailId?: string): Promise<Screen> {
    const [rules, guardrail] = await Promise.all([
      loadRules(env, workspaceId, purpose),
      guardrailId ? activeGuardrail(env, workspaceId, guardrailId) : defaultGuardrailOf(env, workspaceId),
    ]);
    return new Screen(env, workspaceId, rules, guardrail);
  }

  /** For what goes to a model and what comes back. Throws if the workspace requires a guardrail and none applies. */
  static async forModel(
    env: Env,
    workspaceId: string,
    purpose: Purpose,
    use: ModelUse,
  ): Promise<{ screen: Screen; choice: GuardrailChoice }> {
    const { guardrail, choice } = await resolveGuardrail(env, workspaceId, use);
    return { screen: new Screen(env, workspaceId, await loadRules(env, workspaceId, purpose), guardrail), choice };
  }

  /** `blocksWording` also looks for the guardrail's blocked words and topics. */
  async check(request: ScreenRequest, { blocksWording = false } = {}): Promise<CheckResult> {
    const { inMemory, order, needsLibrary } = this.#rules;
    const blocked = blocksWording ? this.guardrail.blockedLists : undefined;
    if (!needsLibrary) return runChecks({ ...request, ...inMemory, blockedWording: blocked && wordingOf(blocked) });
    return callLibrary(this.#env, this.#workspaceId, checkInLibrary, {
      order,
      request: { ...request, trustedHosts: inMemory.trustedHosts },
      patterns: inMemory.patterns.map(({ name, pattern }) => ({ name, pattern })),
      blocked,
    });
  }

  /** What a model should read of the brand's sources and confirmed facts, and of these further sources. */
  async passagesFor(query: string, sourceIds: readonly string[]): Promise<Passage[]> {
    const { order, needsLibrary } = this.#rules;
    const named = await visibleSources(this.#env, this.#workspaceId, sourceIds, order.reader);
    if (named.length === 0 && !needsLibrary) return [];
    // An earlier step of the same run may have stored a source.
    const fresh = await shelfOrderFor(this.#env, this.#workspaceId, { ...order, sourceIds });
    return callLibrary(this.#env, this.#workspaceId, passagesInLibrary, { order: fresh, query });
  }

  /** What the text shares with hidden sections, sources and facts. */
  async leaksIn(text: string, options: Pick<CheckRequest, "format" | "nameLeakOrigins"> = {}): Promise<Finding[]> {
    return (await this.check({ text, ...options, families: ["leak"] })).findings;
  }

  /** Why a short text that is not a draft must not reach this screen's reader: hidden facts, personal data or blocked words. */
  async faultsIn(text: string): Promise<Fault[]> {
    const { findings } = await this.check({ text, families: ["leak", "pii"] }, { blocksWording: true });
    return findings.map(faultOf);
  }
}

export async function shelfOrderFor(env: Env, workspaceId: string, purpose: Purpose): Promise<ShelfOrder> {
  return orderOf(purpose, await holdingsOf(env, workspaceId));
}

function orderOf(purpose: Purpose, holdings: Holdings): ShelfOrder {
  return {
    ...purpose,
    reader: purpose.reader ?? "public",
    stamp: holdings.stamp,
    hasManyBriefs: hasManyBriefs(holdings),
  };
}

async function loadRules(env: Env, workspaceId: string, purpose: Purpose): Promise<LoadedRules> {
  const { brandVoiceId, reader = "public", sourceIds = [], proposed, setAside } = purpose;
  const [stored, storedHeads, holdings, named, patterns] = await Promise.all([
    brandVoiceId === undefined ? undefined : briefHead(env, workspaceId, brandVoiceId),
    allBriefHeads(env, workspaceId),
    holdingsOf(env, workspaceId),
    visibleSources(env, workspaceId, sourceIds, reader),
    patternsOf(env, workspaceId),
  ]);
  const [head] = withProposed(stored ? [stored] : [], proposed);
  const heads = withProposed(storedHeads, proposed);
  const brands = lineOf(head, heads);
  const needsLibrary = named.length > 0 || bearsOn(holdings, reader, brands);
  const [rulebook, otherBriefs] = await Promise.all([
    head && rulebookOf(env, head, reader),
    needsLibrary ? [] : otherBriefsOf(env, otherHeads(heads, head, reader), reader),
  ]);
  const trustedHosts = holdings.trustedSites
    .filter(({ brand_voice_id }) => brands.includes(brand_voice_id))
    .map(({ host }) => host);
  return {
    inMemory: { rulebook, otherBriefs, patterns, trustedHosts, overruled: new Set(setAside) },
    order: orderOf(purpose, holdings),
    needsLibrary,
  };
}

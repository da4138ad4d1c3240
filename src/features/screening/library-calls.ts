import type { CheckRequest } from "../../checks/check.ts";
import { evidenceOf } from "../../checks/grounding/wording.ts";
import { defineLibraryCall } from "../library/calls.ts";
import { type BlockedLists, wordingOf } from "./guardrail.ts";
import { compiledPattern, type PatternSource } from "./patterns.ts";
import type { ScreenRequest } from "./purpose.ts";
import { type ShelfOrder, ShelvedRules } from "./shelved-rules.ts";

interface RemoteCheck {
  order: ShelfOrder;
  request: ScreenRequest & Pick<CheckRequest, "trustedHosts">;
  patterns: PatternSource[];
  blocked: BlockedLists | undefined;
}

export const checkInLibrary = defineLibraryCall(
  "check",
  async ({ order, request, patterns, blocked }: RemoteCheck, library) => {
    const rules = await ShelvedRules.of(library, order);
    return rules.check({
      ...request,
      patterns: patterns.map(compiledPattern),
      blockedWording: blocked && wordingOf(blocked),
    });
  },
);

/** Those of some facts that count for a purpose today. */
export const factsWithIds = defineLibraryCall(
  "facts_with_ids",
  async ({ order, ids }: { order: ShelfOrder; ids: readonly string[] }, library) => {
    const shelved = await ShelvedRules.of(library, order);
    return ids.flatMap((id) => shelved.factWithId(id) ?? []).map(evidenceOf);
  },
);

import { z } from "zod";
import type { Fact } from "../../checks/facts/fact.ts";
import { areTwins } from "../../checks/facts/twins.ts";
import { evidenceOf } from "../../checks/grounding/wording.ts";
import { BoundedCache } from "../../checks/text/bounded-cache.ts";
import { Id } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { FactEvidence } from "../content/check-shape.ts";
import { ScopeName } from "../documents/store.ts";
import { callLibrary, defineLibraryCall } from "../library/calls.ts";
import { shelfOrderFor } from "../screening/screen.ts";
import { type ShelfOrder, ShelvedRules } from "../screening/shelved-rules.ts";
import { READS_FACTS, scopeOfCaller } from "./search.ts";

/** Two facts of one brand that cannot both be true. */
const Conflict = z.object({ facts: z.tuple([FactEvidence, FactEvidence]) });
const Conflicts = z.object({
  items: z.array(Conflict),
  is_complete: z
    .boolean()
    .describe("False if the sources were too long for all their facts to be compared. The shortest go first."),
});
type Conflicts = z.infer<typeof Conflicts>;

const MAX_COMPARED = 1000;
const MAX_CONFLICTS = 100;

const found = new BoundedCache<Conflicts>(20);

/** A fact as a draft would say it, with as much of its setting as it needs. */
function asDraft({ setting: { kind, subject, column, headings }, parts: { sentence } }: Fact): string {
  const cell = (text: string): string => text.replaceAll("|", "/");
  if (kind === "cell") return `| | ${cell(column)} |\n|---|---|\n| ${cell(subject)} | ${cell(sentence)} |`;
  const heading = subject || headings.at(-1);
  return `${heading ? `## ${heading}\n\n` : ""}${kind === "item" ? "- " : ""}${sentence}`;
}

function canStandAlone({ setting: { kind, subject }, parts: { antecedent } }: Fact): boolean {
  return kind !== "heading" && antecedent.terms.length === 0 && (kind !== "cell" || subject !== "");
}

/** Checks each source, and the confirmed facts, against the rest of a brand's facts as if they were drafts. */
export const findConflicts = defineLibraryCall(
  "find_conflicts",
  async (order: ShelfOrder, library): Promise<Conflicts> => {
    const key = `${library.workspaceId} ${JSON.stringify(order)}`;
    const known = found.get(key);
    if (known) return known;
    const shelved = await ShelvedRules.of(library, order);
    const conflicts = new Map<string, z.infer<typeof Conflict>>();
    let compared = 0;
    for (const { facts, againstTheRest } of shelved.eachAgainstTheRest()) {
      for (const fact of facts) {
        if (!canStandAlone(fact)) continue;
        if (compared++ === MAX_COMPARED || conflicts.size === MAX_CONFLICTS)
          return found.set(key, { items: [...conflicts.values()], is_complete: false });
        const draft = asDraft(fact);
        const others = againstTheRest(draft)
          .filter(({ status, end }) => status !== "supported" && end > draft.lastIndexOf("\n"))
          .flatMap(({ status, evidence }) =>
            evidence.filter(({ text }) => status === "contradicted" || areTwins(fact.text, text)),
          );
        for (const other of others) {
          const pair = [fact.id, other.fact_id].sort().join();
          if (!conflicts.has(pair)) conflicts.set(pair, { facts: [evidenceOf(fact), other] });
        }
      }
    }
    return found.set(key, { items: [...conflicts.values()], is_complete: true });
  },
);

export const listConflicts = defineOperation({
  name: "list_fact_conflicts",
  description: "List the facts of a brand's brief, sources and confirmed facts that say otherwise than one another.",
  effect: "read",
  needs: READS_FACTS,
  route: { method: "GET", path: "/api/v1/fact-conflicts" },
  input: z.strictObject({
    brand_voice_id: Id,
    scope: ScopeName.default("public").describe("Compare the facts that this reader may see."),
  }),
  output: Conflicts,
  async handler({ brand_voice_id: brandVoiceId, scope }, { env, principal }) {
    const order = await shelfOrderFor(env, principal.workspaceId, {
      brandVoiceId,
      reader: scopeOfCaller(principal, scope),
    });
    return callLibrary(env, principal.workspaceId, findConflicts, order);
  },
});

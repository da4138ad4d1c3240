import { z } from "zod";
import { parseBrief } from "../../formats/brief/parse.ts";
import type { Env } from "../../platform/env.ts";
import { notFound } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { newId } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import type { FactChange } from "../documents/changes.ts";
import { readHead } from "../documents/store.ts";
import type { Purpose } from "../screening/purpose.ts";
import { type Assessment, assess } from "./assess.ts";
import { tellsMore } from "./claims.ts";
import { OutdatedItem } from "./list.ts";
import type { Reach } from "./reach.ts";
import { ITEMS_AT_ONCE, touchedBy } from "./recheck.ts";
import type { Watched } from "./watched.ts";

const MAX_CHECKED = 100;

export const previewImpact = defineOperation({
  name: "preview_brief_impact",
  description:
    "Find the ready, scheduled and published items that a new text of a brief would make wrong, without saving it.",
  effect: "read",
  needs: ["MANAGE_COMPANIES"],
  route: { method: "POST", path: "/api/v1/briefs/:id/impact" },
  input: z.strictObject({ id: Id, text: z.string() }),
  output: z.object({
    items: z.array(OutdatedItem),
    others_blocked: z
      .int()
      .describe("Further items that pass now and would not: drafts, and any that would break a voice rule."),
    is_complete: z.boolean().describe(`False if more than ${MAX_CHECKED} items would have to be checked.`),
  }),
  async handler({ id, text }, { env, principal: { workspaceId } }) {
    const before = await readHead(env, workspaceId, "brief", id);
    if (!before) throw notFound("brand voice", id);
    parseBrief(text);
    // The library reads a brief from R2. The file is in the brief's own folder, so deleting the brief takes any that is left.
    const file = before.file.replace(/[^/]*$/, newId("proposed"));
    await env.FILES.put(file, text);
    try {
      const change = { kind: "document", before, after: { ...before, file } } as const;
      const { assessments, is_complete } = await assessTouched(env, workspaceId, change, {
        file,
        inPlaceOf: before.file,
      });
      const items = assessments.flatMap(({ watched: { status }, item, claims, earlier }) =>
        status && tellsMore(claims, earlier) ? [{ ...item, status, claims }] : [],
      );
      const blocked = assessments.filter(
        ({ item, check, claims }) => item.verdict !== "blocked" && !check.passed && claims.length === 0,
      );
      return { items, others_blocked: blocked.length, is_complete };
    } finally {
      await env.FILES.delete(file);
    }
  },
});

/** Drafts come last, so that they cannot crowd out a post. */
async function assessTouched(
  env: Env,
  workspaceId: string,
  change: FactChange,
  proposed: Purpose["proposed"],
): Promise<{ assessments: Assessment[]; is_complete: boolean }> {
  const touched: Watched[] = [];
  let reach: Reach | undefined;
  for await (const group of touchedBy(env, workspaceId, change)) {
    touched.push(...group.revisions.map((each) => ({ ...each, sentences: null })));
    reach = group.reach;
  }
  const chosen = touched.sort((a, b) => Number(a.status === null) - Number(b.status === null)).slice(0, MAX_CHECKED);
  const assessments: Assessment[] = [];
  for (let from = 0; reach && from < chosen.length; from += ITEMS_AT_ONCE)
    assessments.push(
      ...(await assess(env, workspaceId, { revisions: chosen.slice(from, from + ITEMS_AT_ONCE), reach }, { proposed })),
    );
  return { assessments, is_complete: touched.length <= MAX_CHECKED };
}

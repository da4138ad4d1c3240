import { z } from "zod";
import { commit, MUST_HAVE_CHANGED } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import { AppError, notFound } from "../../platform/errors.ts";
import { Deleted, Id, Moment } from "../../platform/fields.ts";
import { now } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { holds, requireCapability } from "../../platform/permissions.ts";
import { sql } from "../../platform/sql.ts";
import { recheckAfter } from "../documents/changes.ts";
import { ScopeName } from "../documents/store.ts";
import { type FactRow, getFactRow } from "./records.ts";
import { addFact, rulingFields, Settled, settleFact } from "./settle.ts";

const CONFIRMS_FACTS = ["MANAGE_COMPANIES", "APPROVE_CONTENT"] as const;
const WRITES_FACTS = ["MANAGE_CONTENT", ...CONFIRMS_FACTS] as const;
const path = "/api/v1/facts";

const FactText = z
  .string()
  .max(1000)
  .transform((text) => text.replace(/\s+/g, " ").trim())
  .refine((text) => /[\p{L}\p{N}]/u.test(text), "Write the fact as a sentence.")
  .describe("A sentence that can be read alone: name what it is about, rather than it or they.");
const Expiry = Moment.describe("When it stops being true. A date alone is the start of that day in UTC.");
const factFields = {
  brand_voice_id: Id,
  text: FactText,
  scope: ScopeName.default("public").describe(
    "Who may read text that rests on it. One that is not public is checked for leaks.",
  ),
  expires_at: Expiry.optional(),
};

export const createFact = defineOperation({
  name: "create_fact",
  description:
    "Record that something is true of a brand. It is confirmed if you can edit briefs or approve content, and otherwise proposed. It never clears a leak.",
  effect: "write",
  needs: WRITES_FACTS,
  route: { method: "POST", path, status: 201 },
  input: z.strictObject({ ...factFields, ...rulingFields }),
  output: Settled,
  handler: ({ replaces, keep_both, ...fact }, ctx) =>
    addFact(ctx, fact, holds(ctx.principal, ...CONFIRMS_FACTS) ? { replaces, keep_both } : undefined),
});

export const proposeFact = defineOperation({
  name: "propose_fact",
  description:
    "Propose a fact that the user has told you and that search_facts does not find. It supports nothing until a person confirms it on the Facts page, so tell the user that it waits there.",
  effect: "write",
  needs: WRITES_FACTS,
  route: { method: "POST", path: "/api/v1/fact-proposals", status: 201 },
  tool: { title: "Propose a fact", idempotent: true },
  input: z.strictObject(factFields),
  output: Settled,
  handler: (fact, ctx) => addFact(ctx, fact, undefined),
});

async function factFor({ env, principal }: Context, id: string): Promise<FactRow> {
  const fact = await getFactRow(env, principal.workspaceId, id);
  if (fact.scope === "private" && !holds(principal, "MANAGE_COMPANIES")) throw notFound("fact", id);
  return fact;
}

export const confirmFact = defineOperation({
  name: "confirm_fact",
  description:
    "Confirm a proposed fact, in its own words or in yours. If older facts say otherwise, it stays proposed until you say which stands.",
  effect: "write",
  needs: CONFIRMS_FACTS,
  route: { method: "POST", path: `${path}/:id/confirm` },
  input: z.strictObject({
    id: Id,
    text: FactText.optional(),
    scope: ScopeName.optional(),
    expires_at: Expiry.optional(),
    ...rulingFields,
  }),
  output: Settled,
  async handler({ id, text, scope, expires_at, ...ruling }, ctx) {
    const stored = await factFor(ctx, id);
    const isEdited = (text ?? scope ?? expires_at) !== undefined;
    if (stored.status === "confirmed" && !isEdited) return { id, status: stored.status, conflicts: [], warnings: [] };
    if (stored.status !== "proposed")
      throw new AppError("conflict", `This fact is ${stored.status}, so it cannot be changed. Add a new one.`);
    const fact = {
      ...stored,
      text: text ?? stored.text,
      scope: scope ?? stored.scope,
      expires_at: expires_at ?? stored.expires_at,
    };
    return settleFact(ctx, fact, stored, ruling);
  },
});

export const withdrawFact = defineOperation({
  name: "withdraw_fact",
  description: "Withdraw a confirmed fact, or turn down a proposed one. The items that rest on it are checked again.",
  effect: "write",
  needs: CONFIRMS_FACTS,
  route: { method: "DELETE", path: `${path}/:id` },
  input: z.strictObject({ id: Id }),
  output: Deleted,
  async handler({ id }, ctx) {
    const { status, scope, brand_voice_id, updated_at } = await factFor(ctx, id);
    if (status === "withdrawn") throw notFound("fact", id);
    // Withdrawing a hidden fact lets its words out.
    if (scope !== "public" && status === "confirmed")
      requireCapability(ctx.principal, ["MANAGE_COMPANIES"], "withdrawing a fact that is not public");
    await commit(ctx, {
      writes: [
        sql`UPDATE facts SET status = 'withdrawn', updated_at = ${now()} WHERE id = ${id} AND updated_at = ${updated_at}`,
        MUST_HAVE_CHANGED,
      ],
      audit: { action: "fact.withdrawn", subject: id, detail: { brand_voice_id, was: status } },
      jobs: status === "confirmed" ? [recheckAfter({ kind: "fact", id })] : [],
      topics: ["documents"],
    });
    return { id, deleted: true as const };
  },
});

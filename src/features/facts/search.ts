import { z } from "zod";
import { isContentWord, stemOf, wordsOf } from "../../checks/text/words.ts";
import { canRead, SCOPES, type Scope } from "../../formats/scope.ts";
import type { Context } from "../../platform/context.ts";
import { Id } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf, readCursor, writeCursor } from "../../platform/paging.ts";
import { holds, type Principal } from "../../platform/permissions.ts";
import { oneOf, sql, when } from "../../platform/sql.ts";
import { READS_BRIEFS, requireReader } from "../briefs/brand-voices.ts";
import { briefHead } from "../briefs/load.ts";
import { FactOrigin } from "../content/check-shape.ts";
import { Status, visibleTo } from "../content/items.ts";
import { READS_CONTENT } from "../content/read.ts";
import { ScopeName } from "../documents/store.ts";
import { callLibrary } from "../library/calls.ts";
import { Replaced } from "../screening/catalog.ts";
import { teamNoteFilter } from "../screening/notes.ts";
import type { Purpose } from "../screening/purpose.ts";
import { shelfOrderFor } from "../screening/screen.ts";
import { type Browsing, browseFacts } from "./browse.ts";
import { type FactRow, FactStatus, readFactRows, statusNow } from "./records.ts";

const MAX_USES_SHOWN = 10;
const MAX_ROWS_SEARCHED = 1000;
export const READS_FACTS = [...READS_BRIEFS, "MANAGE_CONTENT", "APPROVE_CONTENT"] as const;

const Use = z.object({ id: z.string(), title: z.string(), status: Status });

const FoundByTool = z.object({
  id: z.string(),
  text: z.string(),
  origin: FactOrigin,
  scope: ScopeName,
  status: FactStatus.describe("What a brief or a source says is confirmed."),
  brand_voice_id: z
    .string()
    .optional()
    .describe("A source's fact without one counts only when a draft names that source in source_ids."),
  expires_at: z.string().optional(),
});

export const ListedFact = FoundByTool.extend({
  proposed_by: z.string().optional(),
  confirmed_by: z.string().optional(),
  confirmed_at: z.string().optional(),
  replaces: z.array(Replaced).optional(),
  withheld: z
    .boolean()
    .optional()
    .describe("It repeats something that its own readers may not see, so it supports nothing for them."),
  use_count: z.int(),
  used_by: z.array(Use).describe(`The latest ${MAX_USES_SHOWN} items that rest on it.`),
});
export type ListedFact = z.infer<typeof ListedFact>;
type Unused = Omit<ListedFact, "use_count" | "used_by">;

function listedRow(row: FactRow): Unused {
  return { ...row, origin: { kind: "fact", id: row.id } };
}

/** A page of the facts that count today, each confirmed one with who and when. */
async function standingFacts(
  { env, principal: { workspaceId } }: Context,
  purpose: Purpose,
  browsing: Omit<Browsing, "order">,
): Promise<{ items: Unused[]; next: number | undefined }> {
  const order = await shelfOrderFor(env, workspaceId, purpose);
  const { items, next } = await callLibrary(env, workspaceId, browseFacts, { ...browsing, order });
  const ids = items.filter(({ origin }) => origin.kind === "fact").map(({ fact_id }) => fact_id);
  const rows = ids.length > 0 ? await readFactRows(env, workspaceId, sql`id IN ${oneOf(ids)}`, ids.length) : [];
  const listed = items.map(
    ({ fact_id: id, isWithheld, ...found }): Unused => ({
      ...found,
      id,
      status: "confirmed",
      ...rows.find((row) => row.id === id),
      withheld: isWithheld || undefined,
    }),
  );
  return { items: listed, next };
}

/** Proposed and ended facts are in no index, and are found by the stems of their words. */
async function recordedFacts(
  ctx: Context,
  { brandVoiceId, reader = "public" }: Purpose,
  status: FactRow["status"],
  query = "",
): Promise<Unused[]> {
  const filter = sql`
    ${statusNow()} = ${status} AND scope IN ${oneOf(SCOPES.filter((scope) => canRead(reader, scope)))}
    ${when(brandVoiceId, sql`AND brand_voice_id = ${brandVoiceId}`)}`;
  const rows = await readFactRows(ctx.env, ctx.principal.workspaceId, filter, MAX_ROWS_SEARCHED);
  const stemsIn = (text: string): string[] =>
    wordsOf(text)
      .filter(isContentWord)
      .map(({ form }) => stemOf(form));
  const wanted = stemsIn(query);
  return rows
    .filter(({ text }) => wanted.length === 0 || stemsIn(text).some((stem) => wanted.includes(stem)))
    .map(listedRow);
}

/** Anyone who can write may propose, and may not know that the words are private. So may the facts that one replaced be, by now. */
async function screened(ctx: Context, fact: Unused): Promise<Unused> {
  if (fact.origin.kind !== "fact" || holds(ctx.principal, "MANAGE_COMPANIES")) return fact;
  const filter = await teamNoteFilter(ctx, fact.brand_voice_id);
  return { ...fact, text: fact.status === "confirmed" ? fact.text : await filter(fact.text), replaces: undefined };
}

async function withUses({ env, principal }: Context, facts: readonly Unused[]): Promise<ListedFact[]> {
  const rows = holds(principal, ...READS_CONTENT)
    ? await sql`
        SELECT * FROM (
          SELECT u.fact_id, c.id, c.title, c.status, count(*) OVER (PARTITION BY u.fact_id) AS total,
            row_number() OVER (PARTITION BY u.fact_id ORDER BY c.id DESC) AS place
          FROM (SELECT DISTINCT fact_id, content_id FROM fact_uses WHERE fact_id IN ${oneOf(facts.map(({ id }) => id))}) u
          CROSS JOIN content c ON c.id = u.content_id WHERE c.workspace_id = ${principal.workspaceId} ${visibleTo(principal)})
        WHERE place <= ${MAX_USES_SHOWN}`
        .as(Use.extend({ fact_id: z.string(), total: z.int() }))
        .all(env)
    : [];
  return facts.map((fact) => {
    const used_by = rows.filter(({ fact_id }) => fact_id === fact.id);
    return { ...fact, used_by, use_count: used_by[0]?.total ?? 0 };
  });
}

/** The scope that a caller reads at, when they name none. */
export function scopeOfCaller(principal: Principal, asked: Scope | undefined): Scope {
  const reader = asked ?? (holds(principal, "MANAGE_COMPANIES") ? "private" : "public");
  requireReader(principal, reader);
  return reader;
}

export const listFacts = defineOperation({
  name: "list_facts",
  description:
    "List or search every fact: proposed and confirmed ones, then the brief's, then each source's, with the items that rest on each.",
  effect: "read",
  needs: READS_FACTS,
  route: { method: "GET", path: "/api/v1/facts" },
  input: z.strictObject({
    brand_voice_id: Id.optional(),
    q: z.string().trim().max(500).optional(),
    scope: ScopeName.optional().describe("The default is private if you can edit briefs, and otherwise public."),
    status: FactStatus.optional().describe("The default is proposed and confirmed."),
    origin: z.enum(["fact", "section", "source"]).optional(),
    ...pageInput,
  }),
  output: pageOf(ListedFact),
  async handler({ brand_voice_id: brandVoiceId, q, scope, status, origin, limit, cursor }, ctx) {
    const purpose = { brandVoiceId, reader: scopeOfCaller(ctx.principal, scope) };
    if (brandVoiceId !== undefined) await briefHead(ctx.env, ctx.principal.workspaceId, brandVoiceId);
    const from = Math.max(0, Math.trunc(Number(readCursor(cursor))) || 0);
    const wantsRecorded = status !== "confirmed" && (origin ?? "fact") === "fact";
    const recorded = wantsRecorded ? await recordedFacts(ctx, purpose, status ?? "proposed", q) : [];
    const items = recorded.slice(from, from + limit);
    let next = from + limit < recorded.length ? from + limit : undefined;
    if (next === undefined && (status ?? "confirmed") === "confirmed") {
      const position = Math.max(0, from - recorded.length);
      const standing = await standingFacts(ctx, purpose, {
        query: q || undefined,
        origin,
        position,
        limit: limit - items.length,
      });
      items.push(...standing.items);
      next = standing.next === undefined ? undefined : recorded.length + standing.next;
    }
    const shown = await Promise.all(items.map((fact) => screened(ctx, fact)));
    return { items: await withUses(ctx, shown), next_cursor: next === undefined ? null : writeCursor(next) };
  },
});

export const searchFacts = defineOperation({
  name: "search_facts",
  description:
    "Search a brand's brief, sources and confirmed facts. Do this before you state a price, figure or claim that the brief lacks, and keep close to the words that you find.",
  effect: "read",
  needs: READS_FACTS,
  route: { method: "GET", path: "/api/v1/fact-matches" },
  tool: { title: "Search facts" },
  input: z.strictObject({
    brand_voice_id: Id.optional(),
    q: z.string().trim().min(1).max(500).describe("A few words."),
    scope: ScopeName.default("public").describe(
      "Who will read your text. Use pitch-shareable only for a pitch to a journalist.",
    ),
    limit: z.int().min(1).max(50).default(15),
  }),
  output: z.object({ items: z.array(FoundByTool) }),
  async handler({ brand_voice_id: brandVoiceId, q, scope, limit }, ctx) {
    const purpose = { brandVoiceId, reader: scopeOfCaller(ctx.principal, scope) };
    if (brandVoiceId !== undefined) await briefHead(ctx.env, ctx.principal.workspaceId, brandVoiceId);
    return standingFacts(ctx, purpose, { query: q, origin: undefined, position: 0, limit });
  },
});

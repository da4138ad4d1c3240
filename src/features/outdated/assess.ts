import { z } from "zod";
import { overlapsAny } from "../../checks/results.ts";
import { readerOf } from "../../checks/rulebook.ts";
import type { CheckResult } from "../../checks/types.ts";
import { canRead, SCOPES, type Scope } from "../../formats/scope.ts";
import { jsonColumn } from "../../platform/columns.ts";
import type { Env } from "../../platform/env.ts";
import { oneOf, sql } from "../../platform/sql.ts";
import { findBriefHead } from "../briefs/load.ts";
import { type Item, readItems } from "../content/items.ts";
import { checkItem } from "../content/kinds.ts";
import { ScopeName } from "../documents/store.ts";
import { IS_LIVE, IS_WAITING } from "../publishing/records.ts";
import type { CheckOptions } from "../screening/drafts.ts";
import { checkDraft } from "../screening/drafts.ts";
import { withoutFacts } from "../screening/without-facts.ts";
import { OutdatedClaim, outdatedClaimsOf } from "./claims.ts";
import { disputedClaims } from "./disputed.ts";
import { FactUse, withLostClaims } from "./history.ts";
import type { Reach } from "./reach.ts";
import type { Watched } from "./watched.ts";

/** A few of the revisions that a change bears on. */
export interface Touched {
  reach: Reach;
  revisions: readonly Watched[];
}

/** A watched revision, checked as things are now. */
export interface Assessment {
  watched: Watched;
  item: Item;
  /** For the reader of its content type, as on its card. */
  check: CheckResult;
  /** Empty for a draft. */
  claims: OutdatedClaim[];
  /** What was on record before, and the same as it was stored. */
  earlier: OutdatedClaim[];
  recorded: string;
  accepted: string[];
}

const Standing = z.object({
  id: z.string(),
  revision: z.int(),
  accepted: jsonColumn(z.array(z.string())),
  recorded: z.string(),
  uses: jsonColumn(z.array(FactUse)),
  /** Of the channels that it is on or due on. */
  readers: jsonColumn(z.array(ScopeName)),
});

function readStandings(env: Env, revisions: readonly Watched[]): Promise<z.infer<typeof Standing>[]> {
  const isThis = sql`content_id = w.id AND revision = w.revision`;
  return sql`
    WITH w AS (SELECT value ->> 0 AS id, value ->> 1 AS revision FROM json_each(${JSON.stringify(revisions.map(({ id, revision }) => [id, revision]))}))
    SELECT id, revision,
      coalesce((SELECT accepted FROM footprints WHERE ${isThis}), '[]') AS accepted,
      coalesce((SELECT claims FROM outdated WHERE ${isThis}), '[]') AS recorded,
      (SELECT json_group_array(json_object('field', field, 'start', start, 'end', finish, 'fact_id', fact_id, 'text', text)) FROM fact_uses WHERE ${isThis}) AS uses,
      (SELECT json_group_array(coalesce((SELECT reader FROM channels WHERE workspace_id = p.workspace_id AND id = p.channel), 'public'))
        FROM publications p WHERE ${isThis} AND (${IS_WAITING} OR ${IS_LIVE})) AS readers
    FROM w`
    .as(Standing)
    .all(env);
}

async function readRevisions(env: Env, workspaceId: string, revisions: readonly Watched[]): Promise<Item[]> {
  const currentIds = revisions.filter(({ is_current }) => is_current).map(({ id }) => id);
  const items = await readItems(env, workspaceId, sql`c.id IN ${oneOf(currentIds)}`);
  for (const { id, revision, brand_voice_id } of revisions.filter(({ is_current }) => !is_current)) {
    const [item] = await readItems(env, workspaceId, sql`c.id = ${id}`, sql`${revision}`);
    if (item) items.push({ ...item, brand_voice_id, override: null });
  }
  return items;
}

/** Checks some revisions. One that has been revised or deleted meanwhile is left out. */
export async function assess(
  env: Env,
  workspaceId: string,
  { revisions, reach }: Touched,
  options: Pick<CheckOptions, "proposed"> = {},
): Promise<Assessment[]> {
  const [items, standings] = await Promise.all([
    readRevisions(env, workspaceId, revisions),
    readStandings(env, revisions),
  ]);
  const assessments: Assessment[] = [];
  for (const watched of revisions) {
    const isThis = ({ id, revision }: Pick<Item, "id" | "revision">): boolean =>
      id === watched.id && revision === watched.revision;
    const item = items.find(isThis);
    const standing = standings.find(isThis);
    if (!item || !standing) continue;
    let check = await checkItem(env, item, options);
    const accepted = item.override?.covers ?? standing.accepted;
    const { recorded, readers, uses } = standing;
    const earlier = jsonColumn(z.array(OutdatedClaim)).parse(recorded);
    const claims: OutdatedClaim[] = [];
    if (watched.status) {
      const changes = reach.changesFor(watched, readerOf(item.content_type));
      const asRead = await withLeaksAnyway(env, item, await checkForChannels(env, item, check, readers, options));
      check = withLostClaims(check, uses);
      const history = { uses, earlier, changes };
      claims.push(...outdatedClaimsOf(withLostClaims(asRead, uses), item, accepted, history));
      const disputed = await disputedClaims(env, item, check, history, options);
      claims.push(...disputed.filter((claim) => !overlapsAny(claims)(claim)));
    }
    assessments.push({ watched, item, check, claims, earlier, recorded, accepted });
  }
  return assessments;
}

/** A post is held to the widest readership that it has. */
async function checkForChannels(
  env: Env,
  item: Item,
  own: CheckResult,
  readers: readonly Scope[],
  options: CheckOptions,
): Promise<CheckResult> {
  const ownReader = readerOf(item.content_type);
  const reader = SCOPES.find((scope) => readers.includes(scope)) ?? ownReader;
  if (reader === ownReader) return own;
  const check = await checkItem(env, item, { ...options, reader });
  return canRead(ownReader, reader) ? check : withoutFacts(check, item.text);
}

/** A post whose brief or source is gone cannot be checked in full, and must still be withheld if it leaks. */
async function withLeaksAnyway(env: Env, item: Item, check: CheckResult): Promise<CheckResult> {
  if (!check.findings.some(({ rule }) => rule === "grounding.unavailable")) return check;
  const head = await findBriefHead(env, item.workspace_id, item.brand_voice_id);
  const { findings } = await checkDraft(env, item.workspace_id, {
    ...item,
    brand_voice_id: head?.id,
    source_ids: [],
    checks: ["leak"],
  });
  return { ...check, findings: [...check.findings, ...findings] };
}

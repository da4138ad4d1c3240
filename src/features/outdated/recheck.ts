import { type Change, commit, guard, retryingRaces } from "../../platform/commit.ts";
import type { Acting } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { now } from "../../platform/ids.ts";
import { insert, type Sql, sql } from "../../platform/sql.ts";
import { acceptedWrite, countsWrite, footprintWrites } from "../content/footprints.ts";
import type { FactChange } from "../documents/changes.ts";
import { freshHoldings, stampAt } from "../screening/holdings.ts";
import { type Assessment, assess, type Touched } from "./assess.ts";
import { hasLeak, tellsMore } from "./claims.ts";
import { type Reach, reachOf } from "./reach.ts";
import { type Sweep, type Watched, watchedRevisions } from "./watched.ts";

/** An item can hold over a megabyte of text and sources. */
export const ITEMS_AT_ONCE = 10;

function footprintOfAssessment({ watched, item, check, accepted }: Assessment): Sql[] {
  return [
    ...footprintWrites(item, check, watched.status !== null),
    ...(accepted.length > 0 ? [acceptedWrite(item, accepted)] : []),
  ];
}

function stageAssessment(workspaceId: string, assessment: Assessment): Change {
  const { watched, item, check, claims, earlier, recorded } = assessment;
  const { id, revision, status } = watched;
  const isThis = sql`content_id = ${id} AND revision = ${revision}`;
  const row = {
    content_id: id,
    revision,
    workspace_id: workspaceId,
    claims: JSON.stringify(claims),
    is_withheld: hasLeak(claims),
    since: now(),
  };
  const isNews = tellsMore(claims, earlier);
  const record = sql`${insert("outdated", row)} ON CONFLICT DO UPDATE SET
    (claims, is_withheld, dismissed_at) = (excluded.claims, excluded.is_withheld, iif(${isNews}, NULL, dismissed_at))`;
  return {
    writes: [
      // Someone else may have recorded this news, revised the item or accepted its errors since it was read.
      guard(sql`
        coalesce((SELECT claims FROM outdated WHERE ${isThis}), '[]') = ${recorded} AND EXISTS (
        SELECT 1 FROM content WHERE id = ${id} AND (revision != ${revision} OR override ->> 'at' IS ${item.override?.at}))`),
      countsWrite(item, check),
      ...footprintOfAssessment(assessment),
      claims.length > 0 ? record : sql`DELETE FROM outdated WHERE ${isThis}`,
    ],
    audit: isNews
      ? [{ action: "content.outdated", subject: id, detail: { revision, status, leaks: hasLeak(claims) } }]
      : [],
    counts: [["items_rechecked", status ?? "draft"]],
    topics: ["content"],
  };
}

/** Checks some revisions and records what it finds, unless the facts change again meanwhile: it then starts over. */
export function recheck(ctx: Acting, touched: Touched): Promise<Assessment[]> {
  const { env } = ctx;
  const { workspaceId } = ctx.principal;
  return retryingRaces(async () => {
    const { stamp } = await freshHoldings(env, workspaceId);
    const assessments = await assess(env, workspaceId, touched);
    const isStillSo = guard(sql`${stampAt(workspaceId, now())} = ${stamp}`);
    await commit(
      ctx,
      { writes: [isStillSo], audit: [] },
      ...assessments.map((each) => stageAssessment(workspaceId, each)),
    );
    return assessments;
  });
}

/** Records only what some revisions say and rest on. An upgrade by itself changes no card and takes down no post. */
export function takeFootprints(ctx: Acting, touched: Touched): Promise<void> {
  return retryingRaces(async () => {
    const assessments = await assess(ctx.env, ctx.principal.workspaceId, touched);
    const stillExist = assessments.map(({ item }) => guard(sql`EXISTS (SELECT 1 FROM content WHERE id = ${item.id})`));
    if (assessments.length > 0)
      await commit(ctx, { writes: [...stillExist, ...assessments.flatMap(footprintOfAssessment)], audit: [] });
  });
}

/** The revisions that a change may bear on, a few at a time. An item's revisions stay together. */
export async function* touchedBy(
  env: Env,
  workspaceId: string,
  change: FactChange,
  { only, after }: Sweep = {},
): AsyncGenerator<Touched> {
  let reach: Reach | undefined;
  const document = change.kind === "document" ? (change.after ?? change.before) : undefined;
  const sourceId = document?.kind === "source" ? document.id : undefined;
  let group: Watched[] = [];
  for await (const page of watchedRevisions(env, workspaceId, { only, after, sourceId })) {
    reach ??= await reachOf(env, workspaceId, change);
    for (const revision of page) {
      if (!(await reach.touches(revision))) continue;
      if (group.length >= ITEMS_AT_ONCE && group.at(-1)?.id !== revision.id) {
        yield { revisions: group, reach };
        group = [];
      }
      group.push(revision);
    }
  }
  if (reach && group.length > 0) yield { revisions: group, reach };
}

import { footprintOf } from "../../checks/changes/footprint.ts";
import type { CheckResult } from "../../checks/types.ts";
import { now } from "../../platform/ids.ts";
import { insert, oneOf, type Sql, sql, when } from "../../platform/sql.ts";
import type { Card, Item } from "./items.ts";
import { kindOf, type Revision } from "./kinds.ts";
import { countsOf } from "./verdicts.ts";

type RevisionId = Pick<Card, "id" | "revision">;

/** Keeps one statement within what D1 takes. */
const MAX_USES = 1000;

function ofRevision({ id, revision }: RevisionId): Sql {
  return sql`content_id = ${id} AND revision = ${revision}`;
}

/**
 * Records what a revision says and what it rests on. With `keepsLostUses`, a claim that is no longer supported keeps
 * the facts that it had, which are the old words of an outdated post.
 */
export function footprintWrites(
  item: RevisionId & Pick<Revision, "title" | "text" | "format">,
  { claims }: CheckResult,
  keepsLostUses = false,
): Sql[] {
  const supported = claims.filter(({ status }) => status === "supported");
  const uses = supported.flatMap(({ field, start, end, evidence }) =>
    evidence
      .filter(({ origin }) => origin.kind !== "inline")
      .map(({ fact_id, text }) => [field, start, end, fact_id, text]),
  );
  const isSupportedNow = sql`field || start IN ${oneOf(supported.map(({ field, start }) => field + start))}`;
  const row = { content_id: item.id, revision: item.revision, sentences: footprintOf(item, claims), saved_at: now() };
  return [
    sql`${insert("footprints", row)} ON CONFLICT DO UPDATE SET sentences = excluded.sentences`,
    sql`DELETE FROM fact_uses WHERE ${ofRevision(item)} ${when(keepsLostUses, sql`AND ${isSupportedNow}`)}`,
    sql`
      INSERT OR IGNORE INTO fact_uses SELECT ${item.id}, ${item.revision}, value ->> 0, value ->> 1, value ->> 2, value ->> 3, value ->> 4
      FROM json_each(${JSON.stringify(uses.slice(0, MAX_USES))})`,
  ];
}

/** An earlier revision matters only while it is published somewhere. */
export function forgetEarlierFootprints({ id, revision }: RevisionId): Sql[] {
  const isUnpublished = sql`content_id = ${id} AND revision < ${revision} AND revision NOT IN (
    SELECT revision FROM publications WHERE content_id = ${id} AND status IN ('published', 'sending', 'retrying', 'outcome_unknown'))`;
  return [sql`DELETE FROM footprints WHERE ${isUnpublished}`, sql`DELETE FROM fact_uses WHERE ${isUnpublished}`];
}

export function acceptedWrite(item: RevisionId, covers: readonly string[]): Sql {
  return sql`UPDATE footprints SET accepted = ${JSON.stringify(covers)} WHERE ${ofRevision(item)}`;
}

/** Brings a card up to date. Nobody changed the item, so it keeps its place on the board. */
export function countsWrite(item: Item, check: CheckResult): Sql {
  const { errors, warnings, verdict, open_claims } = kindOf(item).countsOnCard(item, countsOf(check));
  return sql`
    UPDATE content SET (errors, warnings, verdict, open_claims) = (${errors}, ${warnings}, ${verdict}, ${open_claims})
    WHERE id = ${item.id} AND revision = ${item.revision}`;
}

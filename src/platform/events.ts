import type { Acting } from "./context.ts";
import { newId, now } from "./ids.ts";
import { causeOf } from "./jobs.ts";
import { type Sql, sql } from "./sql.ts";

/** The audit actions that webhooks can subscribe to. */
export const EVENT_TYPES: readonly string[] = [
  ...["approval.requested", "approval.decided", "approval.cancelled"],
  ...["content.created", "content.revised", "content.moved", "content.deleted"],
  ...["content.scheduled", "content.published", "content.publish_failed", "content.outdated"],
  ...["execution.created", "execution.completed", "execution.failed", "execution.cancelled"],
  ...["brief.created", "brief.updated", "brief.deleted", "alert.fired"],
];
export const DELIVERY_JOB = "delivery";

/** A delivery and its job for each subscriber, to commit with the change itself. The last statement returns the jobs. */
export function eventWrites(
  ctx: Acting,
  entries: readonly { action: string; subject: string; detail?: object }[],
): Sql[] {
  const events = entries
    .filter(({ action }) => EVENT_TYPES.includes(action))
    .map(({ action, subject, detail }) => ({ id: newId("msg"), type: action, data: { id: subject, ...detail } }));
  if (events.length === 0) return [];
  const { workspaceId } = ctx.principal;
  const id = sql`(e.value ->> 'id') || substr(w.id, -12)`;
  const subscribed = sql`
    FROM json_each(${JSON.stringify(events)}) e JOIN webhooks w ON w.workspace_id = ${workspaceId}
    WHERE EXISTS (SELECT 1 FROM json_each(w.events) pattern WHERE (e.value ->> 'type') GLOB pattern.value)`;
  return [
    sql`INSERT INTO deliveries (id, webhook_id, type, data, created_at) SELECT ${id}, w.id, e.value ->> 'type', e.value -> 'data', ${now()} ${subscribed}`,
    sql`
      INSERT INTO jobs (id, workspace_id, kind, payload, cause, priority, due_at)
      SELECT 'job_' || ${id}, w.workspace_id, ${DELIVERY_JOB}, json_object('id', ${id}), ${causeOf(ctx)}, 0, ${Date.now()} ${subscribed} RETURNING id, due_at`,
  ];
}

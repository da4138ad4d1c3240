import { z } from "zod";
import { FreshCache } from "../../platform/cache.ts";
import { commit, guard } from "../../platform/commit.ts";
import type { Env } from "../../platform/env.ts";
import { AppError, notFound } from "../../platform/errors.ts";
import { Deleted, Id } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import { sql, when } from "../../platform/sql.ts";
import { ownsDeployment, requireDeploymentOwner } from "../access/workspaces.ts";
import { readHead } from "../documents/store.ts";

const Host = z.object({
  host: z.string(),
  workspace: z.string(),
  brief_id: z.string().nullable(),
  audience_id: z.string().nullable(),
});
const HostRow = Host.extend({ workspace_id: z.string() });
export type HostRow = z.infer<typeof HostRow>;

const HostName = z
  .string()
  .max(253)
  .refine(
    (name) => /^[^\s/:@?#*]+$/.test(name) && URL.canParse(`https://${name}`),
    "Give a host name such as example.com, with no scheme, port or path.",
  )
  .transform((name) => new URL(`https://${name}`).hostname.replace(/\.$/, ""));

const hosts = new FreshCache<HostRow>("documents");
const HOSTS = sql`SELECT h.*, w.slug AS workspace FROM hosts h JOIN workspaces w ON w.id = h.workspace_id`;

function readHost(env: Env, host: string): Promise<HostRow | undefined> {
  return sql`${HOSTS} WHERE host = ${host}`.as(HostRow).first(env);
}

export function findHost(env: Env, host: string): Promise<HostRow | undefined> {
  return hosts.get(host, () => readHost(env, host.replace(/\.$/, "")));
}

export const putHost = defineOperation({
  name: "put_host",
  description:
    "Serve a brief and an audience at a host name's root. The deployment's owner assigns the host; its workspace may then choose the documents.",
  effect: "write",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "PUT", path: "/api/v1/hosts/:host" },
  input: z.strictObject({
    host: HostName,
    workspace: Id.optional().describe(
      "The workspace's slug or id. The default is the host's present one, or else the caller's.",
    ),
    brief_id: Id.optional(),
    audience_id: Id.optional().describe("The default is the audience with the brief's id."),
  }),
  output: Host,
  async handler({ host, workspace, brief_id = null, audience_id = null }, ctx) {
    const { env, principal } = ctx;
    const existing = await readHost(env, host);
    const wanted = workspace ?? existing?.workspace ?? principal.workspaceSlug;
    const isOwn =
      existing?.workspace_id === principal.workspaceId &&
      [principal.workspaceSlug, principal.workspaceId].includes(wanted);
    if (!isOwn) requireDeploymentOwner(ctx);
    const target = await sql`SELECT id, slug FROM workspaces WHERE slug = ${wanted} OR id = ${wanted}`
      .as(z.object({ id: z.string(), slug: z.string() }))
      .first(env);
    if (!target) throw notFound("workspace", wanted);
    if (existing && existing.workspace_id !== target.id)
      throw new AppError(
        "conflict",
        `${host} belongs to the workspace "${existing.workspace}". Delete it there first.`,
      );
    for (const [kind, id] of [
      ["brief", brief_id],
      ["audience", audience_id],
    ] as const) {
      if (id !== null && !(await readHead(env, target.id, kind, id))) throw notFound(kind, id);
    }
    await commit(ctx, {
      writes: [
        guard(sql`(SELECT workspace_id FROM hosts WHERE host = ${host}) IS ${existing?.workspace_id}`),
        sql`REPLACE INTO hosts (host, workspace_id, brief_id, audience_id) VALUES (${host}, ${target.id}, ${brief_id}, ${audience_id})`,
      ],
      audit: { action: "host.mapped", subject: host, detail: { workspace: target.slug, brief_id, audience_id } },
      topics: ["documents"],
    });
    return { host, workspace: target.slug, brief_id, audience_id };
  },
});

export const listHosts = defineOperation({
  name: "list_hosts",
  description: "List the workspace's host names. The deployment's owner sees all.",
  effect: "read",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "GET", path: "/api/v1/hosts" },
  input: z.strictObject(pageInput),
  output: pageOf(Host),
  async handler({ limit, cursor }, { env, principal }) {
    const rows = await sql`
      ${HOSTS} WHERE host > ${readCursor(cursor) ?? ""} ${when(!ownsDeployment(principal), sql`AND h.workspace_id = ${principal.workspaceId}`)}
      ORDER BY host LIMIT ${limit + 1}`
      .as(HostRow)
      .all(env);
    return toPage(rows, limit, (row) => row.host);
  },
});

export const deleteHost = defineOperation({
  name: "delete_host",
  description: "Stop serving documents at a host name, and free it.",
  effect: "write",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "DELETE", path: "/api/v1/hosts/:host" },
  input: z.strictObject({ host: HostName }),
  output: Deleted,
  async handler({ host }, ctx) {
    const existing = await readHost(ctx.env, host);
    if (!existing || (existing.workspace_id !== ctx.principal.workspaceId && !ownsDeployment(ctx.principal)))
      throw notFound("host", host);
    const writes = [sql`DELETE FROM hosts WHERE host = ${host} AND workspace_id = ${existing.workspace_id}`];
    await commit(ctx, { writes, audit: { action: "host.deleted", subject: host }, topics: ["documents"] });
    return { id: host, deleted: true as const };
  },
});

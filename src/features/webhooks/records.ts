import { z } from "zod";
import { FlagColumn, jsonColumn } from "../../platform/columns.ts";
import type { Env } from "../../platform/env.ts";
import { now } from "../../platform/ids.ts";
import { seal, unseal } from "../../platform/secrets.ts";
import { sql } from "../../platform/sql.ts";

/** Encrypted at rest. The URL is here because many carry a token. */
const EndpointSecrets = z.object({
  url: z.string(),
  secret: z.string(),
  /** The secret before the last rotation, while it still counts. */
  previous: z.object({ secret: z.string(), until: z.string() }).optional(),
  /** Slack's user ids, and the member that each one is. */
  members: z.record(z.string(), z.string()).optional(),
});
type EndpointSecrets = z.infer<typeof EndpointSecrets>;

export const EndpointRow = z.object({
  id: z.string(),
  workspace_id: z.string(),
  kind: z.enum(["standard", "slack"]),
  host: z.string(),
  description: z.string(),
  events: jsonColumn(z.array(z.string())),
  can_approve: FlagColumn,
  sealed: z.string(),
  created_at: z.string(),
});

export type Endpoint = z.infer<typeof EndpointRow> & { secrets: EndpointSecrets };

export function sealEndpoint(env: Env, id: string, secrets: EndpointSecrets): Promise<string> {
  return seal(env, `webhook ${id}`, secrets);
}

export async function findEndpoint(env: Env, id: string): Promise<Endpoint | undefined> {
  const row = await sql`SELECT * FROM webhooks WHERE id = ${id}`.as(EndpointRow).first(env);
  return row && { ...row, secrets: await unseal(env, `webhook ${id}`, row.sealed, EndpointSecrets) };
}

export function liveSecrets({ secrets: { secret, previous } }: Endpoint): string[] {
  return previous && previous.until > now() ? [secret, previous.secret] : [secret];
}

import type { Env } from "../../platform/env.ts";
import { now } from "../../platform/ids.ts";
import { seal, unseal } from "../../platform/secrets.ts";
import { sql } from "../../platform/sql.ts";

/** Encrypted at rest. The URL is here because many carry a token. */
export interface EndpointSecrets {
  url: string;
  secret: string;
  /** The secret before the last rotation, while it still counts. */
  previous?: { secret: string; until: string };
  /** Slack's user ids, and the member that each one is. */
  members?: Record<string, string>;
}

export interface EndpointRow {
  id: string;
  workspace_id: string;
  kind: "standard" | "slack";
  host: string;
  description: string;
  events: string;
  can_approve: number;
  sealed: string;
  created_at: string;
}

export type Endpoint = EndpointRow & { secrets: EndpointSecrets };

export function sealEndpoint(env: Env, id: string, secrets: EndpointSecrets): Promise<string> {
  return seal(env, `webhook ${id}`, secrets);
}

export async function findEndpoint(env: Env, id: string): Promise<Endpoint | undefined> {
  const row = await sql`SELECT * FROM webhooks WHERE id = ${id}`.first<EndpointRow>(env);
  return row && { ...row, secrets: await unseal<EndpointSecrets>(env, `webhook ${id}`, row.sealed) };
}

export function liveSecrets({ secrets: { secret, previous } }: Endpoint): string[] {
  return previous && previous.until > now() ? [secret, previous.secret] : [secret];
}

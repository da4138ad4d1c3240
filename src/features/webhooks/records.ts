import { z } from "zod";
import { FlagColumn, jsonColumn } from "../../platform/columns.ts";
import type { Env } from "../../platform/env.ts";
import { now } from "../../platform/ids.ts";
import { seal, unseal } from "../../platform/secrets.ts";
import { sql } from "../../platform/sql.ts";
import { stillHolds } from "../access/makers.ts";

/** Encrypted at rest. The URL is here because many carry a token. */
const EndpointSecrets = z.object({
  url: z.string(),
  secret: z.string(),
  /** The secret before the last rotation, while it still counts. */
  previous: z.object({ secret: z.string(), until: z.string(), made_by: z.string().nullish() }).optional(),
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
  /** Whoever was given its secret. */
  made_by: z.string().nullable(),
  ended: FlagColumn,
});

/** One that can approve ends with its maker, who knows its secret. It then neither decides nor is sent anything. */
const HAS_ENDED = sql`(can_approve AND NOT ${stillHolds(sql`made_by`, "MANAGE_WORKSPACE")})`;
export const ENDPOINTS = sql`SELECT *, ${HAS_ENDED} AS ended FROM webhooks`;
export const ENDED_MESSAGE = "This webhook ended with the member who set it up. Give it a new secret, or delete it.";

export type Endpoint = z.infer<typeof EndpointRow> & { secrets: EndpointSecrets };

export function sealEndpoint(env: Env, id: string, secrets: EndpointSecrets): Promise<string> {
  return seal(env, `webhook ${id}`, secrets);
}

export async function findEndpoint(env: Env, id: string): Promise<Endpoint | undefined> {
  const row = await sql`${ENDPOINTS} WHERE id = ${id}`.as(EndpointRow).first(env);
  return row && { ...row, secrets: await unseal(env, `webhook ${id}`, row.sealed, EndpointSecrets) };
}

export function liveSecrets({ secrets: { secret, previous } }: Endpoint): string[] {
  return previous && previous.until > now() ? [secret, previous.secret] : [secret];
}

/** The member who was given the secret that `isSignedWith` accepts. Undefined if it accepts none, and null if the member is not known. */
export function signerOf(endpoint: Endpoint, isSignedWith: (secret: string) => boolean): string | null | undefined {
  const secret = liveSecrets(endpoint).find(isSignedWith);
  if (secret === undefined) return undefined;
  return secret === endpoint.secrets.secret
    ? endpoint.made_by
    : (endpoint.secrets.previous?.made_by ?? endpoint.made_by);
}

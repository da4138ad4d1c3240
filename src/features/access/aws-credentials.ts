import { AwsClient } from "aws4fetch";
import { z } from "zod";
import { commit } from "../../platform/commit.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { defineOperation } from "../../platform/operation.ts";
import { seal, unseal } from "../../platform/secrets.ts";
import { sql } from "../../platform/sql.ts";

const Token = z.string().regex(/^[!-~]{1,4096}$/, "Use printable characters with no spaces.");
export const AwsCredentials = z.strictObject({
  access_key_id: Token,
  secret_access_key: Token,
  session_token: Token.optional(),
});
export type AwsCredentials = z.infer<typeof AwsCredentials>;

export function noAwsCredentials(): AppError {
  return new AppError(
    "conflict",
    "This needs the workspace's own AWS credentials. Add them in Settings, or with PUT /api/v1/workspace/aws-credentials.",
  );
}

/** The deployment's own credentials serve models and guardrails only. Anything else is signed with the workspace's. */
export async function workspaceSigner(
  env: Env,
  workspaceId: string,
  service: string,
  region: string,
): Promise<AwsClient> {
  const row = await sql`SELECT aws_credentials AS sealed FROM workspaces WHERE id = ${workspaceId}`
    .as(z.object({ sealed: z.string().nullable() }))
    .first(env);
  if (!row?.sealed) throw noAwsCredentials();
  const {
    access_key_id: accessKeyId,
    secret_access_key: secretAccessKey,
    session_token: sessionToken,
  } = await unseal(env, `aws ${workspaceId}`, row.sealed, AwsCredentials);
  return new AwsClient({ accessKeyId, secretAccessKey, sessionToken, service, region, retries: 0 });
}

const declaration = {
  effect: "write",
  needs: ["MANAGE_WORKSPACE"],
  output: z.object({ has_aws_credentials: z.boolean() }),
} as const;

export const putAwsCredentials = defineOperation({
  ...declaration,
  name: "put_aws_credentials",
  description: "Store the workspace's own AWS credentials. They are encrypted and never returned.",
  route: { method: "PUT", path: "/api/v1/workspace/aws-credentials" },
  input: AwsCredentials,
  async handler(credentials, ctx) {
    const { workspaceId } = ctx.principal;
    const writes = [
      sql`UPDATE workspaces SET aws_credentials = ${await seal(ctx.env, `aws ${workspaceId}`, credentials)} WHERE id = ${workspaceId}`,
    ];
    await commit(ctx, {
      writes,
      audit: { action: "workspace.aws_credentials_set", subject: workspaceId },
      topics: ["settings"],
    });
    return { has_aws_credentials: true };
  },
});

export const deleteAwsCredentials = defineOperation({
  ...declaration,
  name: "delete_aws_credentials",
  description: "Forget the workspace's own AWS credentials.",
  route: { method: "DELETE", path: "/api/v1/workspace/aws-credentials" },
  input: z.strictObject({}),
  async handler(_, ctx) {
    const { workspaceId } = ctx.principal;
    const writes = [sql`UPDATE workspaces SET aws_credentials = NULL WHERE id = ${workspaceId}`];
    await commit(ctx, {
      writes,
      audit: { action: "workspace.aws_credentials_removed", subject: workspaceId },
      topics: ["settings"],
    });
    return { has_aws_credentials: false };
  },
});

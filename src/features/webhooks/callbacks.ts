import { z } from "zod";
import { parseJson } from "../../platform/body.ts";
import { retryingRaces } from "../../platform/commit.ts";
import type { Runtime } from "../../platform/context.ts";
import { AppError, invalidField } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { isSignedBy } from "../../platform/signatures.ts";
import { sql } from "../../platform/sql.ts";
import { parseInput } from "../../platform/validate.ts";
import { decide, decisionFields } from "../approvals/decide.ts";
import { type Approval, requireApproval } from "../approvals/records.ts";
import { findEndpoint, liveSecrets } from "./records.ts";

const Callback = z.object({ approval_id: Id, ...decisionFields });

/** The signature covers the body and not the URL, so the body must name the approval. */
export async function decideByCallback(
  runtime: Runtime,
  webhookId: string,
  approvalId: string,
  headers: Headers,
  body: Uint8Array,
): Promise<Approval> {
  const endpoint = await findEndpoint(runtime.env, webhookId);
  if (endpoint?.kind !== "standard" || !isSignedBy(liveSecrets(endpoint), headers, Buffer.from(body).toString()))
    throw new AppError(
      "unauthorized",
      "Sign the body as a Standard Webhook with this webhook's secret, within five minutes of sending it.",
    );
  if (!endpoint.can_approve) throw new AppError("forbidden", "This webhook was made without can_approve.");
  const { approval_id, ...said } = parseInput(Callback, parseJson(body));
  if (approval_id !== approvalId) throw invalidField("approval_id", "This is the callback URL of another approval.");
  const approver = {
    id: endpoint.id,
    credential: endpoint.id,
    name: endpoint.description || endpoint.host,
    via: "webhook",
  } as const;
  return retryingRaces(async () =>
    decide(
      runtime,
      await requireApproval(runtime.env, approval_id, sql`workspace_id = ${endpoint.workspace_id}`),
      approver,
      said,
    ),
  );
}

import { z } from "zod";
import { parseJson } from "../../platform/body.ts";
import { retryingRaces } from "../../platform/commit.ts";
import type { Runtime } from "../../platform/context.ts";
import { AppError, invalidField } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { isSignedBy } from "../../platform/signatures.ts";
import { parseInput } from "../../platform/validate.ts";
import { stillHolds } from "../access/makers.ts";
import { decide, decisionFields } from "../approvals/decide.ts";
import { type Approval, askedOf, requireApproval } from "../approvals/records.ts";
import { ENDED_MESSAGE, findEndpoint, signerOf } from "./records.ts";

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
  const isSignedWith = (secret: string): boolean => isSignedBy([secret], headers, Buffer.from(body).toString());
  const memberId = endpoint?.kind === "standard" ? signerOf(endpoint, isSignedWith) : undefined;
  if (!endpoint || memberId === undefined)
    throw new AppError(
      "unauthorized",
      "Sign the body as a Standard Webhook with this webhook's secret, within five minutes of sending it.",
    );
  if (!endpoint.can_approve) throw new AppError("forbidden", "This webhook was made without can_approve.");
  if (!(await stillHolds(memberId, "MANAGE_WORKSPACE").isTrue(runtime.env)))
    throw new AppError("forbidden", ENDED_MESSAGE);
  const { approval_id, ...said } = parseInput(Callback, parseJson(body));
  if (approval_id !== approvalId) throw invalidField("approval_id", "This is the callback URL of another approval.");
  const approver = {
    id: endpoint.id,
    credential: endpoint.id,
    memberId,
    name: endpoint.description || endpoint.host,
    via: "webhook",
  } as const;
  return retryingRaces(async () =>
    decide(runtime, await requireApproval(runtime.env, approval_id, askedOf(endpoint.workspace_id)), approver, said),
  );
}

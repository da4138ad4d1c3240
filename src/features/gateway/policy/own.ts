import type { z } from "zod";
import type { Context } from "../../../platform/context.ts";
import { AppError } from "../../../platform/errors.ts";
import { invoke, type Operation, type Options } from "../../../platform/operation.ts";
import type { Principal } from "../../../platform/permissions.ts";
import { identityOf } from "../../access/identity.ts";
import { recordCall } from "../call-records.ts";
import { inputSchemaOf, OWN_GROUP } from "../own-tools.ts";
import type { Json } from "../target-type.ts";
import { type PolicyCaller, policySetOf, rule } from "./engine.ts";

export function policyCallerOf(principal: Principal): PolicyCaller {
  return { id: identityOf(principal).id, tags: principal.tags };
}

async function requireNotForbidden(ctx: Context, operation: Operation, args: Json): Promise<void> {
  const rules = await policySetOf(ctx.env, ctx.principal.workspaceId);
  const subject = policyCallerOf(ctx.principal);
  const { name } = operation;
  const { allowed, reason } = rule(rules, subject, { name, target: OWN_GROUP }, args, () => inputSchemaOf(operation));
  if (allowed) return;
  await recordCall(
    ctx,
    { tool: name, status: rules.enforced ? "denied" : "logged", decision: "deny", reason },
    { subject, args },
  );
  if (rules.enforced) throw new AppError("policy_denied", reason);
}

/** `invoke` for programs: an operation that is a tool is also held to the workspace's forbids, on any surface. */
export function invokeUnderPolicy<Input extends z.ZodObject, Output extends z.ZodType>(
  operation: Operation<Input, Output>,
  raw: unknown,
  ctx: Context,
  options: Options = {},
): Promise<z.output<Output>> {
  return invoke(operation, raw, ctx, {
    ...options,
    requireAllowed: operation.tool && ((input) => requireNotForbidden(ctx, operation, input)),
  });
}

import type { Context } from "../../platform/context.ts";
import { mayCall, type Operation } from "../../platform/operation.ts";
import { workspaceOf } from "../access/settings.ts";
import { type CallOptions, callGatewayTool } from "./call.ts";
import { OWN_GROUP, OWN_TOOLS } from "./own-tools.ts";
import { policySetOf, visibility } from "./policy/engine.ts";
import { invokeUnderPolicy, policyCallerOf } from "./policy/own.ts";
import type { GatewayTool } from "./target-records.ts";
import type { Json, ToolReply } from "./target-type.ts";
import { visibleTools } from "./tools.ts";

/** Every tool that this caller is shown: Briefgate's own, and the targets'. */
export async function toolsFor(ctx: Context): Promise<{ own: Operation[]; outside: GatewayTool[] }> {
  const { env, principal } = ctx;
  const isVisible = visibility(await policySetOf(env, principal.workspaceId), policyCallerOf(principal));
  const { has_partners } = await workspaceOf(env, principal.workspaceId);
  const own = [...OWN_TOOLS.get().values()].filter(
    (operation) =>
      mayCall(principal, operation) &&
      (has_partners || !operation.tool?.needsPartners) &&
      isVisible({ name: operation.name, target: OWN_GROUP }),
  );
  return { own, outside: await visibleTools(ctx) };
}

export async function callAnyTool(
  ctx: Context,
  name: string,
  args: Json,
  options: CallOptions = {},
): Promise<ToolReply> {
  const operation = OWN_TOOLS.get().get(name);
  if (!operation) return callGatewayTool(ctx, name, args, options);
  const result = (await invokeUnderPolicy(operation, args, ctx, { idempotencyKey: options.idempotencyKey })) as Json;
  const text = JSON.stringify(operation.tool?.digest?.(result, args) ?? result);
  return { content: [{ type: "text", text }], structuredContent: result };
}

import {
  type CallToolRequestParams,
  type CallToolResult,
  ProtocolError,
  ProtocolErrorCode,
  type Tool,
} from "@modelcontextprotocol/server";
import { OWN_TOOLS } from "../../features/gateway/own-tools.ts";
import { errorResult } from "../../features/gateway/results.ts";
import { callAnyTool, toolsFor } from "../../features/gateway/toolbox.ts";
import type { Context } from "../../platform/context.ts";
import { toAppError } from "../../platform/errors.ts";
import { type JsonSchema, jsonSchemaOf, propertiesOf } from "../../platform/json-schema.ts";
import type { Operation } from "../../platform/operation.ts";
import { isRefusal, toProtocolError } from "./errors.ts";

const definitions = new Map<Operation, Tool>();

/** Only names and types, to a few levels: every token of the tool list is read on every turn. OpenAPI has the rest. */
function outline(schema: JsonSchema, levels: number): JsonSchema {
  const type = schema.type ?? schema.anyOf?.flatMap((option) => option.type ?? []);
  const items =
    typeof schema.items === "object" && !Array.isArray(schema.items) && levels > 0
      ? outline(schema.items, levels)
      : undefined;
  const properties =
    levels > 0 ? propertiesOf(schema).map(([name, property]) => [name, outline(property, levels - 1)]) : [];
  return {
    ...(type && { type: Array.isArray(type) ? [...new Set(type)] : type }),
    ...(items && { items }),
    ...(properties.length > 0 && { properties: Object.fromEntries(properties) }),
  };
}

function definitionOf(operation: Operation): Tool {
  const known = definitions.get(operation);
  if (known) return known;
  const { name, description, effect, tool, input, output } = operation;
  const isRead = effect === "read";
  const definition = {
    name,
    title: tool?.title,
    description,
    inputSchema: JSON.parse(
      JSON.stringify(jsonSchemaOf(input, "input"), (key, value: unknown) =>
        /^m(?:in|ax)Length$/.test(key) ? undefined : value,
      ),
    ),
    outputSchema: outline(jsonSchemaOf(output, "output"), 1),
    annotations: {
      readOnlyHint: isRead,
      destructiveHint: false,
      idempotentHint: isRead || !!tool?.idempotent,
      openWorldHint: !!tool?.openWorld,
    },
  } as Tool;
  definitions.set(operation, definition);
  return definition;
}

export function toolNamed(name: unknown): Operation | undefined {
  return typeof name === "string" ? OWN_TOOLS.get().get(name) : undefined;
}

export async function listTools(ctx: Context): Promise<Tool[]> {
  const { own, outside } = await toolsFor(ctx);
  // No output schema: a result that was masked might no longer fit it, and clients would throw.
  const described = outside.map(
    ({ name, definition: { title, description, inputSchema, annotations } }) =>
      ({ name, title, description, inputSchema, annotations }) as Tool,
  );
  return [...own.map(definitionOf), ...described];
}

export async function callTool(
  ctx: Context,
  { name, arguments: args = {}, _meta }: CallToolRequestParams,
): Promise<CallToolResult> {
  const idempotencyKey = typeof _meta?.idempotency_key === "string" ? _meta.idempotency_key : undefined;
  try {
    return (await callAnyTool(ctx, name, args, { idempotencyKey })) as CallToolResult;
  } catch (thrown) {
    const error = toAppError(thrown, ctx.requestId);
    if (error.code === "not_found" && !toolNamed(name))
      throw new ProtocolError(ProtocolErrorCode.InvalidParams, `Unknown tool: ${name.slice(0, 100)}`);
    if (isRefusal(error)) throw toProtocolError(error, ctx.requestId);
    return errorResult(error) as CallToolResult;
  }
}

import { type CallToolResult, ProtocolError, ProtocolErrorCode, type Tool } from "@modelcontextprotocol/server";
import { OPERATIONS } from "../../features/registry.ts";
import type { Context } from "../../platform/context.ts";
import { type AppError, toAppError } from "../../platform/errors.ts";
import { invoke, mayCall, type Operation } from "../../platform/operation.ts";
import type { Principal } from "../../platform/permissions.ts";
import { type JsonSchema, jsonSchemaOf, propertiesOf } from "../json-schema.ts";
import { isRefusal, toProtocolError } from "./errors.ts";

const TOOLS = new Map(OPERATIONS.filter((operation) => operation.tool).map((operation) => [operation.name, operation]));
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
  return typeof name === "string" ? TOOLS.get(name) : undefined;
}

export function listTools(principal: Principal): Tool[] {
  return [...TOOLS.values()].filter((operation) => mayCall(principal, operation)).map(definitionOf);
}

export async function callTool(ctx: Context, name: string, args: unknown): Promise<CallToolResult> {
  const operation = toolNamed(name);
  if (!operation) throw new ProtocolError(ProtocolErrorCode.InvalidParams, `Unknown tool: ${name.slice(0, 100)}`);
  try {
    const result = (await invoke(operation, args ?? {}, ctx)) as Record<string, unknown>;
    return { content: [{ type: "text", text: JSON.stringify(result) }], structuredContent: result };
  } catch (thrown) {
    const error = toAppError(thrown, ctx.requestId);
    if (isRefusal(error)) throw toProtocolError(error, ctx.requestId);
    return errorResult(error);
  }
}

/** It has no structuredContent: older clients would check that against the output schema and throw. */
function errorResult({ code, message, details }: AppError): CallToolResult {
  return {
    isError: true,
    content: [{ type: "text", text: JSON.stringify({ code, message, errors: details.errors, ...details.extra }) }],
  };
}

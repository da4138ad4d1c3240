import { z } from "zod";
import { JsonObject } from "../../platform/columns.ts";
import type { Runtime } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import { fetchOutbound, type Outbound, readReply } from "../../platform/outbound.ts";
import { isRecord } from "../../platform/validate.ts";

export type Json = Record<string, unknown>;

/** A tool as its target offers it. */
export const OfferedTool = z.object({
  name: z.string(),
  title: z.string().optional(),
  description: z.string().optional(),
  inputSchema: JsonObject,
  outputSchema: JsonObject.optional(),
  annotations: JsonObject.optional(),
  /** What its target's type needs in order to call it. */
  binding: z.unknown().optional(),
});
export type OfferedTool = z.infer<typeof OfferedTool>;

export interface ToolResult {
  /** MCP content blocks. If there are none, the structured content is given as text. */
  content?: Json[] | undefined;
  structuredContent?: unknown;
  isError?: boolean | undefined;
  /** The target did nothing and asks for a later try, so this is not the call's result. */
  wasTurnedAway?: boolean;
}

/** One use of a target, on someone's behalf. */
export interface Link extends Runtime {
  workspaceId: string;
  workspaceSlug: string;
  /** Names the target as it is now configured. */
  stamp: string;
  /** The member, and the key or client that acts for them. Absent when Briefgate itself lists the tools. */
  caller?: { person: string; agent: string } | undefined;
  timeoutMs: number;
  /** Every credential that was sent, so that none can come back in a result. */
  secrets: Set<string>;
}

export interface Invocation {
  /** The tool's name at the target, and as callers know it. */
  name: string;
  exposedName: string;
  definition: OfferedTool;
  args: Json;
  /** The same for a repeat of the same call. */
  key: string;
}

/** Gives back what a call had taken, once it is certain that the call did nothing. */
export type Release = () => Promise<unknown>;

export interface RuledCall {
  args: Json;
  /** Why a person must approve it. */
  approval?: string | undefined;
  /** Takes the call's share of a limit, just before it is sent. It throws to refuse. */
  reserve?: () => Promise<Release>;
}

/** The target is busy. `mayHaveRun` is false only if it is certain that nothing was done. */
export function targetBusy(message: string, mayHaveRun: boolean): AppError {
  return new AppError("target_busy", message, { retryAfterSeconds: 5, extra: { may_have_run: mayHaveRun } });
}

export interface TargetType<Config extends z.ZodObject = z.ZodObject> {
  config: Config;
  /** Its list can change without anyone saving it. */
  isLive?: boolean;
  /** The target itself does a call with the same key only once. */
  isRepeatable?: boolean;
  /** Making this call twice would do it twice, so an identical one is taken for a repeat. */
  mustNotRepeat?(name: string, args: Json): boolean;
  /** Fields that hold its own rules. They are applied again when a held call runs, so changing them needs no new approval. */
  ruleFields?: readonly string[];
  /** Checks the config, and gives what to store and any tools that the config itself defines. */
  prepare(
    config: z.output<Config>,
    runtime: Runtime,
  ): Promise<{ config: z.output<Config>; destination: string; tools?: OfferedTool[] }>;
  list?(config: z.output<Config>, link: Link): Promise<OfferedTool[]>;
  /** The target's own rules. They throw to refuse, and may make the arguments more exact or ask for a person. */
  rules?(config: z.output<Config>, call: Invocation, link: Link): Promise<RuledCall>;
  /** Throws `upstream_error` or `upstream_timeout` only when the target itself is failing. */
  call(config: z.output<Config>, call: Invocation, link: Link): Promise<ToolResult>;
}

export function defineTarget<Config extends z.ZodObject>(type: TargetType<Config>): TargetType<Config> {
  return type;
}

export const MAX_RESULT_BYTES = 1024 * 1024;

export interface HttpReply {
  status: number;
  headers: Headers;
  /** JSON if it parses, or else text. */
  body: unknown;
}

export async function exchange(
  { env, timeoutMs }: Link,
  url: string,
  request: Omit<Outbound, "maxBytes">,
): Promise<HttpReply> {
  const reply = await fetchOutbound(env, url, { ...request, timeoutMs, maxBytes: MAX_RESULT_BYTES });
  const { status, headers } = reply.response;
  const text = Buffer.from(await readReply(reply, MAX_RESULT_BYTES)).toString();
  if (status >= 500) throw new AppError("upstream_error", `The target answered HTTP ${status}.`);
  try {
    return { status, headers, body: JSON.parse(text) };
  } catch {
    return { status, headers, body: text };
  }
}

export function resultOf({ status, body }: Pick<HttpReply, "status" | "body">): ToolResult {
  if (status >= 300) return { isError: true, structuredContent: { status, body }, wasTurnedAway: status === 429 };
  if (typeof body === "string") return { content: [{ type: "text", text: body || `Done: HTTP ${status}.` }] };
  return isRecord(body) ? { structuredContent: body } : { content: [{ type: "text", text: JSON.stringify(body) }] };
}

/** Form fields, with nested values as `a[b]`. */
export function formOf(values: Json, prefix = ""): [string, string][] {
  return Object.entries(values).flatMap(([key, value]): [string, string][] => {
    const name = prefix ? `${prefix}[${key}]` : key;
    if (value === null || value === undefined) return [];
    if (Array.isArray(value) && !value.some(isRecord)) return value.map((item) => [name, String(item)]);
    return typeof value === "object" ? formOf(value as Json, name) : [[name, String(value)]];
  });
}

/** A result as its caller gets it. */
export const ToolReply = z.object({
  content: z.array(JsonObject),
  structuredContent: JsonObject.optional(),
  isError: z.boolean().optional(),
});
export type ToolReply = z.infer<typeof ToolReply>;

/** The target failed or gave no answer, so nobody knows whether a call to it ran. */
export function isOutage(error: unknown): boolean {
  return error instanceof AppError && error.code.startsWith("upstream_");
}

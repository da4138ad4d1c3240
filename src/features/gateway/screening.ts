import { z } from "zod";
import { runChecks } from "../../checks/check.ts";
import { applyEdits } from "../../checks/results.ts";
import { requireModel } from "../../models/configured.ts";
import { jsonIn } from "../../models/json-reply.ts";
import { fenced, IS_DATA } from "../../models/prompts.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { isRecord } from "../../platform/validate.ts";
import { patternsOf } from "../access/settings.ts";
import { checkInWorkspace } from "../content/checking.ts";
import { Guard } from "../guardrails/apply.ts";
import { guardrailsOf } from "../guardrails/definitions.ts";
import type { Target } from "./target-records.ts";
import type { Json, ToolResult } from "./target-type.ts";

const NEVER_PASSED_ON = /^pii\.(?:card|ssn|secret)$/;
const MIN_SECRET_LENGTH = 6;

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  if (Array.isArray(value)) return value.flatMap(textsIn);
  return isRecord(value) ? Object.entries(value).flatMap(([key, item]) => [key, ...textsIn(item)]) : [];
}

function isInjection({ rule }: { rule: string }): boolean {
  return rule.startsWith("injection.") && rule !== "injection.suspicious";
}

/** Arguments are refused and never masked: a changed argument would be another call. */
export async function screenArguments(env: Env, { workspace_id, settings }: Target, args: Json): Promise<void> {
  const text = textsIn(args).join("\n\n");
  const { findings } = await checkInWorkspace(env, workspace_id, {
    text,
    brand_voice_id: settings.brand_voice_id,
    checks: ["injection", "pii", "leak"],
  });
  const faults = findings.filter(
    (finding) =>
      isInjection(finding) ||
      NEVER_PASSED_ON.test(finding.rule) ||
      (finding.rule.startsWith("leak.") && finding.severity === "error"),
  );
  if (faults[0])
    throw new AppError("guardrail_blocked", `The arguments were blocked. ${faults[0].message}`, {
      extra: { rules: [...new Set(faults.map(({ rule }) => rule))] },
    });
  if (!settings.guardrail_id || text === "") return;
  const guardrail = (await guardrailsOf(env, workspace_id)).guardrails.find(
    ({ id, status }) => id === settings.guardrail_id && status === "active",
  );
  if (!guardrail)
    throw new AppError(
      "guardrail_required",
      `The target's guardrail "${settings.guardrail_id}" is gone or not active.`,
    );
  if ((await new Guard(env, guardrail, { patterns: await patternsOf(env, workspace_id) }).input(text)) !== text)
    throw new AppError(
      "guardrail_blocked",
      `The arguments hold personal data, which the guardrail "${guardrail.id}" does not let out.`,
    );
}

/** Any answer but a clear yes blocks, and so does a model that cannot be reached. */
export async function reviewCall(env: Env, rules: string, tool: string, args: Json): Promise<void> {
  const system = `You review a tool call against these rules:\n${rules}\n${IS_DATA} Reply with JSON only: {"allow": true or false}.`;
  const ask = async (): Promise<string> =>
    (
      await requireModel(env).complete({
        system,
        messages: [{ role: "user", text: fenced("call", JSON.stringify({ tool, args })) }],
        maxTokens: 200,
      })
    ).text;
  const verdict = jsonIn(await ask().catch(() => undefined), z.object({ allow: z.boolean() }));
  if (!verdict?.allow)
    throw new AppError(
      "target_rule",
      verdict ? "The model's review refused this call." : "The model's review could not run, so the call is refused.",
    );
}

export interface ToolReply {
  content: Json[];
  structuredContent?: Json;
  isError?: boolean;
}

/** Takes credentials and personal data out of a result, and withholds one that tries to instruct its reader. */
export async function screenResult(
  env: Env,
  { workspace_id, settings }: Target,
  { content, structuredContent, isError }: ToolResult,
  secrets: ReadonlySet<string>,
): Promise<ToolReply> {
  const patterns = await patternsOf(env, workspace_id);
  const sent = [...secrets].filter((secret) => secret.length >= MIN_SECRET_LENGTH);
  const cleaned = new Map<string, string>();
  const cleanText = (given: string): string => {
    const text = sent.reduce((rest, secret) => rest.replaceAll(secret, "{SECRET}"), given);
    if (/^[A-Za-z_]{0,15}$/.test(text)) return text;
    const { findings, masked_text } = runChecks({ text, families: ["pii", "injection"], patterns });
    if (findings.some(isInjection))
      throw new AppError(
        "result_withheld",
        "The call ran, but its result is withheld: it holds instructions aimed at an AI.",
      );
    if (settings.personal_data === "mask") return masked_text;
    return applyEdits(text, findings, ({ rule }) =>
      NEVER_PASSED_ON.test(rule) ? `{${rule.slice(4).toUpperCase()}}` : undefined,
    );
  };
  const clean = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(clean);
    if (isRecord(value))
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [clean(key), clean(item)]));
    if (typeof value !== "string") return value;
    return cleaned.get(value) ?? cleaned.set(value, cleanText(value)).get(value);
  };
  // JSON in a text block is cleaned as data, so that escapes hide nothing and it still parses afterwards.
  const cleanBlockText = (text: string): unknown => {
    const data = /^\s*[[{]/.test(text) ? parsed(text) : undefined;
    const after = data === undefined ? undefined : JSON.stringify(clean(data));
    return after === undefined ? clean(text) : after === JSON.stringify(data) ? text : after;
  };
  const cleanBlock = ({ text, data, blob, resource, _meta, ...rest }: Json): Json => ({
    ...(clean(rest) as Json),
    ...(typeof text === "string" && { text: cleanBlockText(text) }),
    ...(isRecord(resource) && { resource: cleanBlock(resource) }),
    ...(data !== undefined && { data }),
    ...(blob !== undefined && { blob }),
  });
  const data = clean(structuredContent);
  const blocks = content?.length
    ? content.map(cleanBlock)
    : data === undefined
      ? []
      : [{ type: "text", text: JSON.stringify(data) }];
  return isError
    ? { content: blocks, isError }
    : { content: blocks, ...(isRecord(data) && { structuredContent: data }) };
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

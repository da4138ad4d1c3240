import { type GetPromptResult, type Prompt, ProtocolError, ProtocolErrorCode } from "@modelcontextprotocol/server";
import { z } from "zod";
import { getAudience } from "../../features/audiences/audiences.ts";
import { getBrandVoice } from "../../features/briefs/brand-voices.ts";
import { getKanban } from "../../features/content/board.ts";
import { Status } from "../../features/content/items.ts";
import { invokeUnderPolicy } from "../../features/gateway/policy/own.ts";
import { CATEGORIES } from "../../features/generation/capability.ts";
import { listCapabilities } from "../../features/generation/catalog.ts";
import { executeCapability } from "../../features/generation/execute.ts";
import { getExecution, getExecutionAssets } from "../../features/generation/executions.ts";
import { fenced, IS_DATA } from "../../models/prompts.ts";
import type { Context } from "../../platform/context.ts";
import { orAbsent } from "../../platform/errors.ts";
import { jsonSchemaOf, propertiesOf } from "../../platform/json-schema.ts";
import { mayCall, type Operation } from "../../platform/operation.ts";
import { type Principal, requireCapability, requireScope } from "../../platform/permissions.ts";
import { parseInput } from "../../platform/validate.ts";

interface Template<Arguments extends z.ZodObject = z.ZodObject> {
  name: string;
  title: string;
  description: string;
  /** The tool that it leads to, whose team capabilities it needs. */
  mirrors: Operation;
  arguments: Arguments;
  write(args: z.output<Arguments>, ctx: Context): Promise<string>;
}

const define = <Arguments extends z.ZodObject>(template: Template<Arguments>): Template<Arguments> => template;
const AS_PROMPT = { access: "prompts" } as const;
const data = (label: string, value: unknown): string => fenced(label, JSON.stringify(value));

export const TEMPLATES: readonly Template[] = [
  define({
    name: "execute-workflow",
    title: "Run a capability",
    description: "Choose the capability that fits a goal, and run it.",
    mirrors: executeCapability,
    arguments: z.object({
      goal: z.string().min(1).describe("What you want done."),
      category: z.enum(CATEGORIES).optional().describe("Consider only this category."),
      brand_voice_id: z.string().optional().describe("The brief to write for."),
    }),
    async write({ goal, category, brand_voice_id }, ctx) {
      const { items } = await invokeUnderPolicy(listCapabilities, { category }, ctx, AS_PROMPT);
      const brand = brand_voice_id ? ` with brand_voice_id ${JSON.stringify(brand_voice_id)}` : "";
      return `My goal: ${goal}\n\nPick the available capability that fits best, and say why. Read its settings with get_capability, run it with execute_capability${brand}, and follow it with get_execution. If none is available, write the text yourself and use check_content and save_content. Tell me of any claim that is left unverified.\n\n${IS_DATA}\n${data("capabilities", items)}`;
    },
  }),
  define({
    name: "content-review",
    title: "Review the board",
    description: "Go through items on the board and suggest the next step for each.",
    mirrors: getKanban,
    arguments: z.object({
      status: Status.optional().describe("Review only this column."),
      limit: z.coerce.number().int().min(1).max(100).default(10).describe("How many items at most. The default is 10."),
    }),
    async write({ status, limit }, ctx) {
      const { columns } = await invokeUnderPolicy(getKanban, { status, limit }, ctx, AS_PROMPT);
      const items = Object.values(columns)
        .flatMap((column) => column.items)
        .slice(0, limit);
      return `Review these items. Read each with get_content, weigh its verdict, findings, unverified claims and not_checked rules, and suggest one next step: revise it, move it, or ask for approval. List the claims that I would have to confirm. Change nothing until I agree.\n\n${IS_DATA}\n${data("items", items)}`;
    },
  }),
  define({
    name: "brand-brief",
    title: "Prepare to write for a brand",
    description: "Turn a brand's public facts, voice and audience into a working brief for one piece.",
    mirrors: getBrandVoice,
    arguments: z.object({
      brand_voice_id: z.string().min(1).describe("The brief to start from."),
      content_type: z.string().optional().describe("What will be written, such as a blog post."),
      target_audience: z.string().optional().describe("A narrower or different audience."),
    }),
    async write({ brand_voice_id: id, content_type = "piece of content", target_audience }, ctx) {
      const voice = await invokeUnderPolicy(getBrandVoice, { id }, ctx, AS_PROMPT);
      const audience = await orAbsent(invokeUnderPolicy(getAudience, { id }, ctx, AS_PROMPT));
      return [
        `Prepare a working brief for a ${content_type}${target_audience ? ` aimed at ${target_audience}` : ""}. Cover identity, tone, audience and key messages. Use only the facts below, and list any that are missing.`,
        `${IS_DATA}\n${fenced("brief", voice.raw_markdown)}`,
        ...(audience ? [`${audience.rules}\n${fenced("audience", audience.guidance)}`] : []),
      ].join("\n\n");
    },
  }),
  define({
    name: "execution-report",
    title: "Report on an execution",
    description: "Summarise a run's outcome, cost and problems.",
    mirrors: getExecution,
    arguments: z.object({
      execution_id: z.string().min(1).describe("The run to report on."),
      include_assets: z.enum(["true", "false"]).default("true").describe("Include what it made. The default is true."),
    }),
    async write({ execution_id: id, include_assets }, ctx) {
      const execution = await invokeUnderPolicy(getExecution, { id }, ctx, AS_PROMPT);
      const withAssets = include_assets === "true" && mayCall(ctx.principal, getExecutionAssets, "prompts");
      const assets = withAssets
        ? `\n${data("assets", (await invokeUnderPolicy(getExecutionAssets, { id }, ctx, AS_PROMPT)).items)}`
        : "";
      return `Summarise this execution: its status, credits, duration, any claim that is left unverified and any problem, with what to do about it.\n\n${IS_DATA}\n${data("execution", execution)}${assets}`;
    },
  }),
];

export function listPrompts(principal: Principal): Prompt[] {
  return TEMPLATES.filter(({ mirrors }) => mayCall(principal, mirrors, "prompts")).map(
    ({ name, title, description, arguments: schema }) => {
      const json = jsonSchemaOf(schema, "input");
      return {
        name,
        title,
        description,
        arguments: propertiesOf(json).map(([key, value]) => ({
          name: key,
          description: value.description,
          required: json.required?.includes(key) ?? false,
        })),
      };
    },
  );
}

export function allowedTemplate(principal: Principal, name: string): Template {
  const template = TEMPLATES.find((candidate) => candidate.name === name);
  if (!template) throw new ProtocolError(ProtocolErrorCode.InvalidParams, `Unknown prompt: ${name.slice(0, 100)}`);
  requireScope(principal, "prompts");
  requireCapability(principal, template.mirrors.needs, name);
  return template;
}

export async function getPrompt(
  ctx: Context,
  name: string,
  args: Readonly<Record<string, string>> = {},
): Promise<GetPromptResult> {
  const template = allowedTemplate(ctx.principal, name);
  // Clients send an empty string for an argument that the user left blank.
  const given = Object.fromEntries(Object.entries(args).filter(([, value]) => value !== ""));
  const text = await template.write(parseInput(template.arguments, given), ctx);
  return { description: template.description, messages: [{ role: "user", content: { type: "text", text } }] };
}

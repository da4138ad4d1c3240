import type { CompleteRequestParams, CompleteResult } from "@modelcontextprotocol/server";
import { listAgents } from "../../features/agents/read.ts";
import { listAudiences } from "../../features/audiences/audiences.ts";
import { listBrandVoices } from "../../features/briefs/brand-voices.ts";
import { getKanban } from "../../features/content/board.ts";
import { invokeUnderPolicy } from "../../features/gateway/policy/own.ts";
import { listCapabilities } from "../../features/generation/catalog.ts";
import { listExecutions } from "../../features/generation/executions.ts";
import type { Context } from "../../platform/context.ts";
import { jsonSchemaOf, propertiesOf } from "../../platform/json-schema.ts";
import { mayCall, type Operation } from "../../platform/operation.ts";
import type { Access } from "../../platform/permissions.ts";
import { allowedTemplate } from "./prompts.ts";

/** The list that offers values, by a resource's collection or a prompt's argument. */
const LISTS = new Map<string, Operation>([
  ["capabilities", listCapabilities],
  ["executions", listExecutions],
  ["execution_id", listExecutions],
  ["brand-voices", listBrandVoices],
  ["brand_voice_id", listBrandVoices],
  ["agents", listAgents],
  ["audiences", listAudiences],
  ["content", getKanban],
]);
const CONTENT_TYPES = ["blog_post", "email", "social_post", "pitch", "press_release"];
const MAX_VALUES = 100;

type Listed = { items: { id?: string; slug?: string }[] };

async function idsFrom(ctx: Context, list: Operation | undefined, access: Access): Promise<string[]> {
  if (!list || !mayCall(ctx.principal, list, access)) return [];
  const result = (await invokeUnderPolicy(list, "limit" in list.input.shape ? { limit: 200 } : {}, ctx, { access })) as
    | Listed
    | { columns: Record<string, Listed> };
  const pages = "columns" in result ? Object.values(result.columns) : [result];
  return pages.flatMap((page) => page.items).map((item) => item.id ?? item.slug ?? "");
}

async function candidatesFor(ctx: Context, { ref, argument }: CompleteRequestParams): Promise<string[]> {
  if (ref.type === "ref/resource")
    return idsFrom(ctx, LISTS.get(/:\/\/([a-z-]+)\//.exec(ref.uri)?.[1] ?? ""), "resources");
  const schema = propertiesOf(jsonSchemaOf(allowedTemplate(ctx.principal, ref.name).arguments, "input")).find(
    ([name]) => name === argument.name,
  )?.[1];
  if (!schema || schema.enum) return schema?.enum?.map(String) ?? [];
  return argument.name === "content_type" ? CONTENT_TYPES : idsFrom(ctx, LISTS.get(argument.name), "prompts");
}

export async function complete(ctx: Context, params: CompleteRequestParams): Promise<CompleteResult> {
  const values = (await candidatesFor(ctx, params)).filter((value) =>
    value.startsWith(params.argument.value.toLowerCase()),
  );
  return {
    completion: { values: values.slice(0, MAX_VALUES), total: values.length, hasMore: values.length > MAX_VALUES },
  };
}

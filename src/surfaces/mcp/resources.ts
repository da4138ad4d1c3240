import {
  type ReadResourceResult,
  type Resource,
  ResourceNotFoundError,
  type ResourceTemplateType,
} from "@modelcontextprotocol/server";
import { getAgent, listAgents } from "../../features/agents/read.ts";
import { getAudience } from "../../features/audiences/audiences.ts";
import { getBrandVoice, listBrandVoices } from "../../features/briefs/brand-voices.ts";
import { getKanban } from "../../features/content/board.ts";
import { getContent } from "../../features/content/read.ts";
import { invokeUnderPolicy } from "../../features/gateway/policy/own.ts";
import { getCapability, listCapabilities } from "../../features/generation/catalog.ts";
import { getExecution, listExecutions } from "../../features/generation/executions.ts";
import type { Context } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import type { Topic } from "../../platform/hub.ts";
import { mayCall, type Operation } from "../../platform/operation.ts";
import type { Principal } from "../../platform/permissions.ts";

/** A resource is another way to call a read operation, under the same rules. */
interface Mirror {
  path: string;
  name: string;
  description: string;
  operation: Operation;
  /** The changes that alter it. */
  topic?: Topic;
}

const MIRRORS: readonly Mirror[] = [
  {
    path: "capabilities",
    name: "All Capabilities",
    description: "What the server can run, with credit costs.",
    operation: listCapabilities,
  },
  {
    path: "kanban",
    name: "Kanban Board",
    description: "The latest items in each column.",
    operation: getKanban,
    topic: "content",
  },
  {
    path: "executions",
    name: "Recent Executions",
    description: "The latest runs of capabilities.",
    operation: listExecutions,
    topic: "executions",
  },
  {
    path: "brand-voices",
    name: "Brand Voices",
    description: "The briefs in this workspace.",
    operation: listBrandVoices,
    topic: "documents",
  },
  {
    path: "agents",
    name: "AI Agents",
    description: "The agents in this workspace.",
    operation: listAgents,
    topic: "agents",
  },
  {
    path: "capabilities/{slug}",
    name: "Capability Detail",
    description: "One capability and its settings.",
    operation: getCapability,
  },
  {
    path: "executions/{id}",
    name: "Execution Detail",
    description: "One run's plan, steps and outcome.",
    operation: getExecution,
  },
  { path: "content/{id}", name: "Content Item", description: "One item's text and check.", operation: getContent },
  {
    path: "brand-voices/{id}",
    name: "Brand Voice Detail",
    description: "One brief's public facts and voice rules.",
    operation: getBrandVoice,
  },
  {
    path: "agents/{id}",
    name: "Agent Detail",
    description: "One agent's configuration and success rate.",
    operation: getAgent,
  },
  {
    path: "audiences/{id}",
    name: "Audience",
    description: "Whom a brand writes for, and whom it does not.",
    operation: getAudience,
  },
];

const mimeType = "application/json";

function visible(principal: Principal): Mirror[] {
  return MIRRORS.filter(({ operation }) => mayCall(principal, operation, "resources"));
}

export function listResources(principal: Principal): Resource[] {
  return visible(principal)
    .filter(({ path }) => !path.includes("{"))
    .map(({ path, name, description }) => ({ uri: `briefgate://${path}`, name, description, mimeType }));
}

export function listResourceTemplates(principal: Principal): ResourceTemplateType[] {
  return visible(principal)
    .filter(({ path }) => path.includes("{"))
    .map(({ path, name, description }) => ({ uriTemplate: `briefgate://${path}`, name, description, mimeType }));
}

export function altersResources(principal: Principal, topics: readonly Topic[]): boolean {
  return visible(principal).some(({ topic }) => topic && topics.includes(topic));
}

export async function readResource(ctx: Context, uri: string): Promise<ReadResourceResult> {
  const [, collection, id] = /^(?:briefgate|vellocity):\/\/([a-z-]+)(?:\/([\w.-]{1,128}))?\/?$/.exec(uri) ?? [];
  const mirror = MIRRORS.find(({ path }) => (id ? path.startsWith(`${collection}/{`) : path === collection));
  if (!mirror) throw new ResourceNotFoundError(uri);
  const parameter = /\{(\w+)\}/.exec(mirror.path)?.[1];
  try {
    const result = await invokeUnderPolicy(mirror.operation, parameter ? { [parameter]: id } : {}, ctx, {
      access: "resources",
    });
    return { contents: [{ uri, mimeType, text: JSON.stringify(result) }] };
  } catch (error) {
    throw error instanceof AppError && error.code === "not_found" ? new ResourceNotFoundError(uri) : error;
  }
}

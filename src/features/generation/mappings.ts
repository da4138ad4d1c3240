import { z } from "zod";
import { commit } from "../../platform/commit.ts";
import { Deleted, Id } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageOf } from "../../platform/paging.ts";
import { deleteMappings, guardrailsOf, Mapping, storeMapping } from "../guardrails/definitions.ts";
import { requireGuardrail } from "../guardrails/manage.ts";
import { capabilityNamed } from "./catalog.ts";

const needs = ["MANAGE_WORKSPACE"] as const;
const path = "/api/v1/capabilities/:slug/guardrail";

export const mapGuardrail = defineOperation({
  name: "put_capability_guardrail",
  description:
    "Choose the guardrail for a capability. It replaces a mapping of the same priority, and the highest priority applies.",
  effect: "write",
  needs,
  route: { method: "PUT", path },
  input: z.strictObject({
    slug: Id,
    guardrail_id: Id,
    guardrail_version: Id.optional().describe("For Bedrock: DRAFT or a number."),
    priority: z.int().min(0).max(1000).default(0),
    description: z.string().max(500).default(""),
  }),
  output: Mapping,
  async handler({ slug, guardrail_id, guardrail_version = null, priority, description }, ctx) {
    capabilityNamed(slug);
    await requireGuardrail(ctx, guardrail_id, "guardrail_id");
    const mapping = { slug, guardrail_id, guardrail_version, priority, description };
    await commit(ctx, {
      writes: [storeMapping(ctx.principal.workspaceId, mapping)],
      audit: { action: "guardrail.mapped", subject: slug, detail: { guardrail_id, guardrail_version, priority } },
      topics: ["settings", "tools"],
    });
    return mapping;
  },
});

export const unmapGuardrail = defineOperation({
  name: "delete_capability_guardrail",
  description: "Remove a capability's mappings, so that the workspace's default applies.",
  effect: "write",
  needs,
  route: { method: "DELETE", path },
  input: z.strictObject({ slug: Id }),
  output: Deleted,
  async handler({ slug }, ctx) {
    capabilityNamed(slug);
    const writes = [deleteMappings(ctx.principal.workspaceId, slug)];
    await commit(ctx, {
      writes,
      audit: { action: "guardrail.unmapped", subject: slug },
      topics: ["settings", "tools"],
    });
    return { id: slug, deleted: true as const };
  },
});

export const listMappings = defineOperation({
  name: "list_guardrail_mappings",
  description: "List which guardrail each capability is mapped to, highest priority first.",
  effect: "read",
  needs,
  route: { method: "GET", path: "/api/v1/guardrail-mappings" },
  input: z.strictObject({}),
  output: pageOf(Mapping),
  handler: async (_, { env, principal }) => ({
    items: (await guardrailsOf(env, principal.workspaceId)).mappings,
    next_cursor: null,
  }),
});

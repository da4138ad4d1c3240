import { z } from "zod";
import { findModel } from "../../models/configured.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageOf } from "../../platform/paging.ts";
import { generateText } from "./capabilities/generate-text.ts";
import { CATEGORIES, type Capability } from "./capability.ts";

export const CAPABILITIES: readonly Capability[] = [generateText];

export function capabilityNamed(slug: string): Capability {
  const capability = CAPABILITIES.find((candidate) => candidate.slug === slug);
  if (capability) return capability;
  throw new AppError(
    "not_found",
    `There is no capability ${JSON.stringify(slug)}. There are: ${CAPABILITIES.map((c) => c.slug).join(", ")}.`,
  );
}

const Summary = z.object({
  slug: z.string(),
  name: z.string(),
  description: z.string(),
  category: z.enum(CATEGORIES),
  credit_cost: z.int(),
  grounded: z.boolean(),
  available: z.boolean(),
});

function summaryOf(capability: Capability, env: Env): z.infer<typeof Summary> {
  return {
    ...capability,
    credit_cost: capability.credits,
    available: !capability.needsModel || findModel(env) !== undefined,
  };
}

export const listCapabilities = defineOperation({
  name: "list_capabilities",
  description: "List what execute_capability can run on the server, and whether each is available here.",
  effect: "read",
  needs: [],
  route: { method: "GET", path: "/api/v1/capabilities" },
  tool: { title: "List capabilities" },
  input: z.strictObject({ category: z.enum(CATEGORIES).optional() }),
  output: pageOf(Summary),
  handler: async ({ category }, { env }) => ({
    items: CAPABILITIES.filter((capability) => !category || capability.category === category).map((capability) =>
      summaryOf(capability, env),
    ),
    next_cursor: null,
  }),
});

export const getCapability = defineOperation({
  name: "get_capability",
  description: "Read one capability, with the JSON Schema of its settings.",
  effect: "read",
  needs: [],
  route: { method: "GET", path: "/api/v1/capabilities/:slug" },
  tool: { title: "Read a capability" },
  input: z.strictObject({ slug: Id }),
  output: Summary.extend({ needs_brand_voice: z.boolean(), settings_schema: z.record(z.string(), z.unknown()) }),
  async handler({ slug }, { env }) {
    const capability = capabilityNamed(slug);
    return {
      ...summaryOf(capability, env),
      needs_brand_voice: capability.needsBrand,
      settings_schema: z.toJSONSchema(capability.settings, { io: "input" }),
    };
  },
});

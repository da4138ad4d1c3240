import { z } from "zod";
import { requireImageModel, requireModel } from "../../models/configured.ts";
import type { Context } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageOf } from "../../platform/paging.ts";
import { Socket } from "../../platform/socket.ts";
import { noAwsCredentials } from "../access/aws-credentials.ts";
import { workspaceOf } from "../access/settings.ts";
import { guardrailsOf } from "../guardrails/definitions.ts";
import { analyzeContent } from "./capabilities/analyze-content.ts";
import { fetchExternalUrl, syncMarketplaceListings } from "./capabilities/collecting.ts";
import { composeBio } from "./capabilities/compose-bio.ts";
import { draftBrief } from "./capabilities/draft-brief.ts";
import { generateImage } from "./capabilities/generate-image.ts";
import { publishToSocialMedia } from "./capabilities/publish.ts";
import { REPORTS } from "./capabilities/reports.ts";
import { runWorkflow } from "./capabilities/run-workflow.ts";
import { generateText, optimizeForSearch, reviseText } from "./capabilities/writing.ts";
import { CATEGORIES, type Capability } from "./capability.ts";

/** Those that a higher feature declares. */
export const FURTHER_CAPABILITIES = new Socket<readonly Capability[]>("the capabilities of other features");

const OWN_CAPABILITIES: readonly Capability[] = [
  generateText,
  reviseText,
  optimizeForSearch,
  analyzeContent,
  ...REPORTS,
  draftBrief,
  generateImage,
  composeBio,
  fetchExternalUrl,
  syncMarketplaceListings,
  publishToSocialMedia,
];

/** The workflow comes last, since it plans with all the others. */
export function allCapabilities(): Capability[] {
  return [...OWN_CAPABILITIES, ...FURTHER_CAPABILITIES.get(), runWorkflow];
}

export function capabilityNamed(slug: string): Capability {
  const capability = allCapabilities().find((candidate) => candidate.slug === slug);
  if (capability) return capability;
  throw new AppError(
    "not_found",
    `There is no capability ${JSON.stringify(slug)}. There are: ${allCapabilities()
      .map((c) => c.slug)
      .join(", ")}.`,
  );
}

export function usesModel({ needs }: Capability): boolean {
  return needs.includes("model") || needs.includes("image_model");
}

/** Throws, saying what to set, if the capability cannot run here. */
export async function requireAvailable({ env, principal }: Context, { needs }: Capability): Promise<void> {
  if (needs.includes("model")) requireModel(env);
  if (needs.includes("image_model")) requireImageModel(env);
  if (needs.includes("aws") && !(await workspaceOf(env, principal.workspaceId)).has_aws_credentials)
    throw noAwsCredentials();
}

const Summary = z.object({
  slug: z.string(),
  name: z.string(),
  description: z.string(),
  category: z.enum(CATEGORIES),
  credit_cost: z.int(),
  grounded: z.boolean(),
  default_tier: z.string().nullable(),
  guardrail_id: z.string().nullable(),
  available: z.boolean(),
});

async function describe(
  ctx: Context,
  capability: Capability,
): Promise<z.infer<typeof Summary> & { unavailable_because: string | undefined }> {
  const problem = await requireAvailable(ctx, capability).then(
    () => undefined,
    (error: unknown) => (error instanceof AppError ? error.message : Promise.reject(error)),
  );
  const mapping = (await guardrailsOf(ctx.env, ctx.principal.workspaceId)).mappings.find(
    ({ slug }) => slug === capability.slug,
  );
  return {
    ...capability,
    credit_cost: capability.credits,
    default_tier: capability.tier,
    guardrail_id: mapping?.guardrail_id ?? null,
    available: !problem,
    unavailable_because: problem,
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
  async handler({ category }, ctx) {
    const items = [];
    for (const capability of allCapabilities())
      if (!category || capability.category === category) items.push(await describe(ctx, capability));
    return { items, next_cursor: null };
  },
});

export const getCapability = defineOperation({
  name: "get_capability",
  description: "Read one capability, with the JSON Schema of its settings.",
  effect: "read",
  needs: [],
  route: { method: "GET", path: "/api/v1/capabilities/:slug" },
  tool: { title: "Read a capability" },
  input: z.strictObject({ slug: Id }),
  output: Summary.extend({
    unavailable_because: z.string().optional(),
    needs: z.array(z.string()),
    settings_schema: z.record(z.string(), z.unknown()),
  }),
  async handler({ slug }, ctx) {
    const capability = capabilityNamed(slug);
    return {
      ...(await describe(ctx, capability)),
      needs: [...capability.needs],
      settings_schema: z.toJSONSchema(capability.settings, { io: "input" }),
    };
  },
});

import { z } from "zod";
import { MAX_SOURCE_BYTES } from "../../../formats/limits.ts";
import { idFromName } from "../../../formats/templates.ts";
import { AppError } from "../../../platform/errors.ts";
import { Slug } from "../../../platform/fields.ts";
import { sha256 } from "../../../platform/ids.ts";
import { download } from "../../../platform/outbound.ts";
import { holds, requireCapability } from "../../../platform/permissions.ts";
import { awsEndpoint } from "../../../platform/settings.ts";
import { workspaceSigner } from "../../access/aws-credentials.ts";
import { readHead, ScopeName } from "../../documents/store.ts";
import type { StoreRequest } from "../../documents/versions.ts";
import { summaryOf } from "../../sources/records.ts";
import { stageSource } from "../../sources/sources.ts";
import { defineCapability, type Step, type StepOutput } from "../capability.ts";

const common = { category: "analysis", credits: 1, grounded: false, tier: null } as const;

async function storeAll({ ctx }: Step, requests: readonly StoreRequest[]): Promise<StepOutput> {
  const staged = [];
  for (const request of requests) staged.push(await stageSource(ctx, request));
  return {
    changes: staged.map(({ change }) => change),
    assets: staged.map(({ stored: { id, version, scope } }) => ({
      kind: "source",
      title: id,
      text: `Stored as the ${scope} source "${id}".`,
      data: { source_id: id, version, scope },
    })),
  };
}

export const fetchExternalUrl = defineCapability({
  ...common,
  slug: "fetch_external_url",
  name: "Fetch a page",
  description:
    "Store a public page as a source. If the caller cannot edit briefs, claims that rest on it need a person's approval.",
  needs: [],
  settings: z.strictObject({
    url: z.url().max(2000),
    source_id: Slug.optional().describe("The default is made from the address."),
    scope: ScopeName.optional(),
  }),
  async run({ url: address, source_id, scope }, step) {
    const { env, principal } = step.ctx;
    const id =
      source_id ?? `${idFromName(address.replace(/^https?:\/\//, "")).slice(0, 50)}-${sha256(address).slice(0, 6)}`;
    const existing = await readHead(env, principal.workspaceId, "source", id);
    if ((scope ?? "public") !== "public" || (existing && !summaryOf(existing).unreviewed))
      requireCapability(principal, ["MANAGE_COMPANIES"], "replacing or hiding a source");
    const { bytes, url } = await download(env, address, "text/html, text/markdown;q=0.9, */*;q=0.5", MAX_SOURCE_BYTES);
    return storeAll(step, [
      { id, bytes, scope, summary: { imported_from: url, unreviewed: !holds(principal, "MANAGE_COMPANIES") } },
    ]);
  },
});

const Entities = z.object({
  EntitySummaryList: z
    .array(z.object({ EntityId: z.string(), Name: z.string().optional(), Visibility: z.string().optional() }))
    .default([]),
  NextToken: z.string().nullish(),
});
const Entity = z.object({
  DetailsDocument: z.record(z.string(), z.unknown()).optional(),
  Details: z.string().default("{}"),
});
const MAX_LISTINGS = 100;

export const syncMarketplaceListings = defineCapability({
  ...common,
  slug: "sync_marketplace_listings",
  name: "Sync AWS Marketplace listings",
  description:
    "Store the workspace's AWS Marketplace listings as sources. A listing that is not public becomes a private source.",
  needs: ["aws"],
  settings: z.strictObject({
    entity_type: z
      .enum(["SaaSProduct", "AmiProduct", "ContainerProduct", "DataProduct", "MachineLearningProduct"])
      .default("SaaSProduct"),
  }),
  async run({ entity_type }, step) {
    const { env, principal } = step.ctx;
    const signer = await workspaceSigner(env, principal.workspaceId, "aws-marketplace", "us-east-1");
    const call = async <Schema extends z.ZodType>(
      schema: Schema,
      path: string,
      body?: object,
    ): Promise<z.output<Schema>> => {
      const url = awsEndpoint(env, "catalog.marketplace", "us-east-1") + path;
      const init = {
        method: body ? "POST" : "GET",
        headers: { "content-type": "application/json" },
        body: body && JSON.stringify(body),
        signal: AbortSignal.timeout(30_000),
      };
      const response = await signer.fetch(url, init).catch(() => undefined);
      const { data } = schema.safeParse(response?.ok ? await response.json().catch(() => undefined) : undefined);
      if (data !== undefined) return data;
      throw new AppError(
        "upstream_error",
        `The Marketplace Catalog API answered ${response?.status ?? "nothing"}. The workspace's credentials need aws-marketplace:ListEntities and DescribeEntity.`,
      );
    };
    const requests: StoreRequest[] = [];
    let token: string | null | undefined;
    for (let pages = 0; pages === 0 || token; pages++) {
      const page: z.infer<typeof Entities> = await call(Entities, "/ListEntities", {
        Catalog: "AWSMarketplace",
        EntityType: entity_type,
        MaxResults: 50,
        NextToken: token ?? undefined,
      });
      if (requests.length + page.EntitySummaryList.length > MAX_LISTINGS || pages > MAX_LISTINGS)
        throw new AppError("too_large", `There are more than ${MAX_LISTINGS} listings of this type.`);
      for (const { EntityId, Name, Visibility } of page.EntitySummaryList) {
        const { DetailsDocument, Details } = await call(
          Entity,
          `/DescribeEntity?catalog=AWSMarketplace&entityId=${encodeURIComponent(EntityId)}`,
        );
        const bytes = Buffer.from(
          `{"name": ${JSON.stringify(Name ?? EntityId)}, "listing": ${DetailsDocument ? JSON.stringify(DetailsDocument) : Details}}`,
        );
        requests.push({
          id: idFromName(`marketplace ${EntityId}`),
          bytes,
          scope: Visibility === "Public" ? "public" : "private",
          summary: { format: "json" },
        });
      }
      token = page.NextToken;
    }
    return requests.length > 0
      ? storeAll(step, requests)
      : { assets: [{ kind: "result", title: "No listings", text: `The account has no ${entity_type} listings.` }] };
  },
});

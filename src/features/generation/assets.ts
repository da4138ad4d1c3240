import { z } from "zod";
import { JsonObject, jsonColumn, optionalColumn } from "../../platform/columns.ts";
import type { Context, Runtime } from "../../platform/context.ts";
import { oneOf, readTogether, sql } from "../../platform/sql.ts";
import { Claim, Tally } from "../content/check-shape.ts";
import { Format } from "../content/checking.ts";
import { readItems, Status } from "../content/items.ts";
import { checkItem } from "../content/kinds.ts";
import { countsOf } from "../content/verdicts.ts";
import type { Execution } from "./records.ts";

export const AssetRecord = z.object({
  id: z.string(),
  step: z.int(),
  kind: z.string(),
  title: z.string(),
  text: z.string(),
  content_type: z.string().optional(),
  revision: z.int().optional(),
  status: Status.optional(),
  ...Tally.partial().shape,
  claims: z.array(Claim).optional(),
  data: z.record(z.string(), z.unknown()).optional(),
});
export type AssetRecord = z.infer<typeof AssetRecord>;

const AssetRow = AssetRecord.omit({ step: true }).extend({ data: optionalColumn(jsonColumn(JsonObject)).optional() });
const MadeRevision = z.object({
  title: z.string(),
  text: z.string(),
  format: Format.nullable(),
  content_type: z.string(),
  source_ids: jsonColumn(z.array(z.string())),
});

/** What each step made, in order. An item on the board is given as the step left it. */
export async function assetsOf({ env }: Runtime, { id, steps }: Execution): Promise<AssetRecord[]> {
  const [items, others] = await readTogether(
    env,
    sql`
      SELECT c.id, 'content' AS kind, c.status, r.title, r.text, r.content_type, r.revision FROM content c JOIN content_revisions r ON r.content_id = c.id
      WHERE c.id IN ${oneOf(steps.flatMap((step) => step.content_id ?? []))} AND r.revision IN (SELECT value FROM json_each(${JSON.stringify(steps.map((step) => step.content_revision))}))`.as(
      AssetRow,
    ),
    sql`SELECT id, kind, title, text, data FROM execution_assets WHERE execution_id = ${id} ORDER BY id`.as(AssetRow),
  );
  return steps.flatMap(({ content_id, content_revision, asset_ids }, step) => [
    ...items
      .filter((item) => item.id === content_id && item.revision === content_revision)
      .map((item) => ({ ...item, step })),
    ...others.filter((asset) => asset_ids?.includes(asset.id)).map((asset) => ({ ...asset, step })),
  ]);
}

/** The assets, each draft with a fresh check: a stored one would go on quoting a fact that has since been hidden. */
export async function checkedAssetsOf(ctx: Context, execution: Execution): Promise<AssetRecord[]> {
  const { env, principal } = ctx;
  const withCheck = async (asset: AssetRecord): Promise<AssetRecord> => {
    if (asset.kind !== "content") return asset;
    const [[item], made] = await Promise.all([
      readItems(env, principal.workspaceId, sql`c.id = ${asset.id}`),
      sql`SELECT title, text, format, content_type, source_ids FROM content_revisions WHERE content_id = ${asset.id} AND revision = ${asset.revision}`
        .as(MadeRevision)
        .first(env),
    ]);
    if (!item || !made) return asset;
    const asMade = {
      ...item,
      ...made,
      brand_voice_id: execution.brand_voice_id ?? item.brand_voice_id,
      sources: [],
    };
    const check = await checkItem(env, asMade, { reader: execution.reader });
    return { ...asset, ...countsOf(check), claims: check.claims };
  };
  return Promise.all((await assetsOf(ctx, execution)).map(withCheck));
}

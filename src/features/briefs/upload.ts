import { z } from "zod";
import { exposureWarnings } from "../../formats/brief/exposure.ts";
import { nameOf } from "../../formats/brief/json.ts";
import { parseBrief } from "../../formats/brief/parse.ts";
import type { Brief } from "../../formats/brief/types.ts";
import { viewBrief } from "../../formats/brief/view.ts";
import { MAX_DOCUMENT_BYTES } from "../../formats/limits.ts";
import { type Note, note } from "../../formats/notes.ts";
import { commit } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import { invalidField } from "../../platform/errors.ts";
import { Bytes, Slug } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { sql } from "../../platform/sql.ts";
import { WITHHOLD_LEAKS } from "../documents/changes.ts";
import { dropSpareHead } from "../documents/public-views.ts";
import { IfMatch, readHead, requireVersion, ScopeName, Stored, stageVersion } from "../documents/store.ts";
import { type DocumentType, historyOperations, type StoreRequest } from "../documents/versions.ts";
import { briefIn, parentOf, rememberBrief } from "./load.ts";
import { briefUrl, noteHead, prepareViews } from "./public-views.ts";

const StoredBrief = Stored.required();

async function storeBrief(
  ctx: Context,
  { id, bytes, ifMatch, scope = "public" }: StoreRequest,
): Promise<z.infer<typeof StoredBrief>> {
  const { env, principal } = ctx;
  if (scope !== "public")
    throw invalidField("scope", 'A brief has no scope as a whole. Give its sections theirs under "sections:".');
  const brief = parseBrief(bytes);
  const previous = await readHead(env, principal.workspaceId, "brief", id);
  requireVersion(previous, ifMatch);
  const { document_type, operator_id, parent_operator_id, last_updated } = brief.frontmatter;
  const { row, change } = await stageVersion(
    ctx,
    {
      kind: "brief",
      id,
      bytes,
      scope: "public",
      summary: { name: nameOf(viewBrief(brief, "public")), document_type, last_updated },
      operatorId: document_type === "operator-brief" ? operator_id : undefined,
      parentOperatorId: document_type === "brand-brief" ? parent_operator_id : undefined,
    },
    previous,
  );
  rememberBrief(row, brief);
  const storeViews = await prepareViews(ctx, { ...row, parent_file: null });
  const exposed = previous ? exposureWarnings(await briefIn(env, previous.file), brief) : [];
  const warnings = [...exposed, ...(await familyWarnings(ctx, id, brief)), ...brief.warnings];
  if (previous) await dropSpareHead(ctx, principal.workspaceSlug, id);
  await commit(ctx, change);
  storeViews();
  noteHead(ctx, principal.workspaceSlug, { ...row, parent_file: null });
  warnings.push(...(await WITHHOLD_LEAKS.get()(ctx, { kind: "document", before: previous, after: row })));
  return { id, version: row.version, url: briefUrl(ctx.origin, principal.workspaceSlug, id), warnings };
}

async function familyWarnings({ env, principal }: Context, id: string, brief: Brief): Promise<Note[]> {
  const { document_type, operator_id, parent_operator_id } = brief.frontmatter;
  const operatorId = document_type === "brand-brief" ? parent_operator_id : operator_id;
  if (!operatorId || document_type === "journalist-brief") return [];
  const line = brief.lines.find(({ text }) => /^(?:parent_)?operator_id/.test(text))?.number ?? 1;
  const holder = (
    await sql`SELECT ${parentOf(principal.workspaceId, operatorId, sql`p.id`)} AS id`
      .as(z.object({ id: z.string().nullable() }))
      .first(env)
  )?.id;
  if (document_type === "brand-brief") {
    const message = `The parent brief "${operatorId}" is not uploaded yet. Drafts for this brand fail their check until it is.`;
    return holder ? [] : [note("parent_missing", line, message)];
  }
  const message = `The brief "${holder}" has the same operator_id. Brands inherit from "${id === operatorId ? id : holder}".`;
  return holder && holder !== id ? [note("duplicate_operator", line, message)] : [];
}

export const putBrief = defineOperation({
  name: "put_brief",
  description: "Store a brief.md as the next version of this id. A brief that is refused changes nothing.",
  effect: "write",
  needs: ["MANAGE_COMPANIES"],
  route: { method: "PUT", path: "/api/v1/briefs/:id", maxFileBytes: MAX_DOCUMENT_BYTES },
  input: z.strictObject({
    id: Slug,
    file: Bytes,
    scope: ScopeName.optional().describe("Only public: sections have scopes, briefs do not."),
    if_match: IfMatch,
  }),
  output: StoredBrief,
  handler: ({ id, file, scope, if_match }, ctx) => storeBrief(ctx, { id, bytes: file, scope, ifMatch: if_match }),
});

const BRIEFS: DocumentType = {
  kind: "brief",
  maxBytes: MAX_DOCUMENT_BYTES,
  wellKnownPaths: ["/brief.md", "/.well-known/brief.md"],
  store: storeBrief,
  // A link must not come back to life for a later brief with the same id.
  alsoDelete: (workspaceId, id) => [sql`DELETE FROM shares WHERE workspace_id = ${workspaceId} AND brief_id = ${id}`],
};

export const briefHistory = historyOperations(BRIEFS);

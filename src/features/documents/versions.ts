import { createTwoFilesPatch } from "diff";
import { z } from "zod";
import { decodeText } from "../../formats/decode.ts";
import { describeBytes } from "../../formats/limits.ts";
import { type Scope, stricter } from "../../formats/scope.ts";
import { JsonObject, jsonColumn } from "../../platform/columns.ts";
import { commit, MUST_HAVE_CHANGED } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import { AppError, notFound } from "../../platform/errors.ts";
import { Deleted, Id, Slug } from "../../platform/fields.ts";
import { defineOperation, type Operation } from "../../platform/operation.ts";
import { download } from "../../platform/outbound.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import { type Sql, sql, when } from "../../platform/sql.ts";
import { recheckAfter } from "./changes.ts";
import { dropSpareHead } from "./public-views.ts";
import { purgeJob } from "./purge.ts";
import {
  type DocumentKind,
  type DocumentRow,
  IfMatch,
  readFile,
  readHead,
  requireVersion,
  ScopeName,
  Stored,
} from "./store.ts";

export interface StoreRequest {
  id: string;
  bytes: Uint8Array;
  ifMatch?: string | undefined;
  scope?: Scope | undefined;
  /** The brand that a source belongs to. Null is none, and left out keeps the one that it has. */
  brandVoiceId?: string | null | undefined;
  /** What was recorded about these bytes before, or learnt in fetching them. */
  summary?: Readonly<Record<string, unknown>>;
}

/** What differs between briefs, audiences and sources. Their history works the same way. */
export interface DocumentType {
  kind: DocumentKind;
  maxBytes: number;
  /** Where a site keeps this document, tried in order when an import names only the site. */
  wellKnownPaths: readonly string[];
  store(ctx: Context, request: StoreRequest): Promise<z.infer<typeof Stored>>;
  /** What a stored file says, if that is not simply its text. */
  textOf?(bytes: Uint8Array, summary: DocumentRow["summary"]): Promise<string | undefined>;
  alsoDelete?(workspaceId: string, id: string): Sql[];
}

const Version = z.object({
  version: z.int(),
  bytes: z.int(),
  sha256: z.string(),
  scope: ScopeName,
  author: z.string(),
  created_at: z.string(),
});
const VersionRow = Version.extend({ file: z.string(), summary: jsonColumn(JsonObject) });
type VersionRow = z.infer<typeof VersionRow>;
const VersionNumber = z.int().min(1);
/** Diffing is quadratic in the number of changed lines. */
const MAX_CHANGED_LINES = 3000;
/** Both texts are held as lines, several times over. */
const MAX_DIFFED_LENGTH = 2 * 1024 * 1024;

function thisDocument({ principal }: Context, kind: DocumentKind, id: string): Sql {
  return sql`workspace_id = ${principal.workspaceId} AND kind = ${kind} AND id = ${id}`;
}

/** The current version when none is named. */
async function readVersion(
  ctx: Context,
  kind: DocumentKind,
  id: string,
  version?: number,
): Promise<VersionRow & { content: Uint8Array }> {
  const row = await sql`
    SELECT * FROM document_versions WHERE ${thisDocument(ctx, kind, id)} ${when(version, sql`AND version = ${version}`)}
    ORDER BY version DESC LIMIT 1`
    .as(VersionRow)
    .first(ctx.env);
  if (!row) throw notFound(version === undefined ? kind : `version ${version} of the ${kind}`, id);
  return { ...row, content: await readFile(ctx.env, row.file) };
}

async function readText(
  ctx: Context,
  type: DocumentType,
  id: string,
  version?: number,
): Promise<z.infer<typeof VersionText>> {
  const { content, ...row } = await readVersion(ctx, type.kind, id, version);
  return { ...row, text: (await type.textOf?.(content, row.summary)) ?? decodeText(content, content.length).text };
}

export function unifiedDiff(from: { name: string; text: string }, to: { name: string; text: string }): string {
  const options = { maxEditLength: MAX_CHANGED_LINES, stripTrailingCr: true };
  const patch = createTwoFilesPatch(from.name, to.name, from.text, to.text, undefined, undefined, options);
  if (patch !== undefined) return patch.replace(/^=+\n/, "");
  const [before = [], after = []] = [from, to].map(({ text }) => text.replace(/\n$/, "").split(/\r?\n/));
  const head = [`--- ${from.name}`, `+++ ${to.name}`, `@@ -1,${before.length} +1,${after.length} @@`];
  return `${[...head, ...before.map((line) => `-${line}`), ...after.map((line) => `+${line}`)].join("\n")}\n`;
}

/** Fetches a document, or finds it at a site's usual paths. */
async function fetchDocument(
  ctx: Context,
  type: Omit<DocumentType, "store">,
  address: string,
): ReturnType<typeof download> {
  const isSite = URL.canParse(address) && new URL(address).pathname === "/" && type.wellKnownPaths.length > 0;
  const [first = address, ...others] = isSite
    ? type.wellKnownPaths.map((path) => new URL(path, address).href)
    : [address];
  const fetchOne = (url: string): ReturnType<typeof download> =>
    download(ctx.env, url, "text/markdown, text/plain;q=0.9, */*;q=0.1", type.maxBytes);
  const isAbsent = (error: unknown): boolean =>
    error instanceof AppError && error.details.extra?.upstream_status === 404;
  return others.reduce(
    (tried, url) => tried.catch((error: unknown) => (isAbsent(error) ? fetchOne(url) : Promise.reject(error))),
    fetchOne(first),
  );
}

export interface HistoryOperations {
  list: Operation<z.ZodObject, ReturnType<typeof pageOf<typeof Version>>>;
  read: Operation<z.ZodObject, typeof VersionText>;
  diff: Operation<z.ZodObject, typeof Diff>;
  rollBack: Operation<z.ZodObject, typeof Stored>;
  importFromUrl: Operation<z.ZodObject, typeof Stored>;
  remove: Operation<z.ZodObject, typeof Deleted>;
}
const VersionText = Version.extend({ text: z.string() });
const Diff = z.object({ from: z.int(), to: z.int(), diff: z.string() });

/** Versions hold hidden sections, so all of these need MANAGE_COMPANIES. */
export function historyOperations(type: DocumentType): HistoryOperations {
  const { kind } = type;
  const path = `/api/v1/${kind}s/:id`;
  const needs = ["MANAGE_COMPANIES"] as const;
  return {
    list: defineOperation({
      name: `list_${kind}_versions`,
      description: `List the versions of one ${kind}, newest first.`,
      effect: "read",
      needs,
      route: { method: "GET", path: `${path}/versions` },
      input: z.strictObject({ id: Id, ...pageInput }),
      output: pageOf(Version),
      async handler({ id, limit, cursor }, ctx) {
        const rows = await sql`
          SELECT * FROM document_versions WHERE ${thisDocument(ctx, kind, id)} ${when(cursor, sql`AND version < ${Number(readCursor(cursor)) || 0}`)}
          ORDER BY version DESC LIMIT ${limit + 1}`
          .as(VersionRow)
          .all(ctx.env);
        if (rows.length === 0 && !cursor) throw notFound(kind, id);
        return toPage(rows, limit, (row) => row.version);
      },
    }),
    read: defineOperation({
      name: `get_${kind}_file`,
      description: `Read the whole text of one ${kind} as it was uploaded: the current version, or the one named.`,
      effect: "read",
      needs,
      route: { method: "GET", path: `${path}/file` },
      input: z.strictObject({ id: Id, version: VersionNumber.optional() }),
      output: VersionText,
      handler: ({ id, version }, ctx) => readText(ctx, type, id, version),
    }),
    diff: defineOperation({
      name: `diff_${kind}`,
      description: "Compare two versions as a unified diff. By default, the current one with the one before.",
      effect: "read",
      needs,
      route: { method: "GET", path: `${path}/diff` },
      input: z.strictObject({ id: Id, from: VersionNumber.optional(), to: VersionNumber.optional() }),
      output: Diff,
      async handler({ id, from, to }, ctx) {
        const after = await readText(ctx, type, id, to);
        const version = from ?? after.version - 1;
        const before =
          version > 0 && after.text.length <= MAX_DIFFED_LENGTH ? (await readText(ctx, type, id, version)).text : "";
        if (Math.max(before.length, after.text.length) > MAX_DIFFED_LENGTH)
          throw new AppError(
            "too_large",
            `Versions with over ${describeBytes(MAX_DIFFED_LENGTH)} of text cannot be compared.`,
          );
        return {
          from: version,
          to: after.version,
          diff: unifiedDiff(
            { name: `version ${version}`, text: before },
            { name: `version ${after.version}`, text: after.text },
          ),
        };
      },
    }),
    rollBack: defineOperation({
      name: `roll_back_${kind}`,
      description: "Store an earlier version again as the newest. History is kept.",
      effect: "write",
      needs,
      route: { method: "POST", path: `${path}/rollback` },
      input: z.strictObject({ id: Id, version: VersionNumber, if_match: IfMatch }),
      output: Stored,
      async handler({ id, version, if_match }, ctx) {
        const [{ content, summary, scope }, current] = await Promise.all([
          readVersion(ctx, kind, id, version),
          readHead(ctx.env, ctx.principal.workspaceId, kind, id),
        ]);
        // Rolling back restores text. It never widens who may read it.
        return type.store(ctx, {
          id,
          bytes: content,
          ifMatch: if_match,
          scope: stricter(scope, current?.scope ?? scope),
          summary,
        });
      },
    }),
    importFromUrl: defineOperation({
      name: `import_${kind}`,
      description: `Fetch a public https URL and store it as the next version of this ${kind}.`,
      effect: "write",
      needs,
      route: { method: "POST", path: `${path}/import` },
      input: z.strictObject({
        id: Slug,
        url: z.string().trim().max(2000),
        scope: ScopeName.optional().describe("For an audience or a source."),
        ...(kind === "source" && {
          brand_voice_id: Id.optional().describe("The brand whose every draft it counts for."),
        }),
        if_match: IfMatch,
      }),
      output: Stored,
      async handler({ id, url, scope, brand_voice_id, if_match }, ctx) {
        const fetched = await fetchDocument(ctx, type, url);
        return type.store(ctx, {
          id,
          bytes: fetched.bytes,
          ifMatch: if_match,
          scope,
          brandVoiceId: Id.optional().parse(brand_voice_id),
          summary: { imported_from: fetched.url },
        });
      },
    }),
    remove: defineOperation({
      name: `delete_${kind}`,
      description: `Delete one ${kind} with all its versions. This cannot be undone.`,
      effect: "write",
      needs,
      route: { method: "DELETE", path },
      input: z.strictObject({ id: Id, if_match: IfMatch }),
      output: Deleted,
      async handler({ id, if_match }, ctx) {
        const { workspaceId } = ctx.principal;
        const head = await readHead(ctx.env, workspaceId, kind, id);
        if (!head) throw notFound(kind, id);
        requireVersion(head, if_match);
        if (kind === "brief") await dropSpareHead(ctx, ctx.principal.workspaceSlug, id);
        await commit(ctx, {
          writes: [
            sql`DELETE FROM documents WHERE ${thisDocument(ctx, kind, id)} AND file = ${head.file}`,
            MUST_HAVE_CHANGED,
            sql`DELETE FROM document_versions WHERE ${thisDocument(ctx, kind, id)}`,
            ...(type.alsoDelete?.(workspaceId, id) ?? []),
          ],
          audit: { action: `${kind}.deleted`, subject: id, detail: { version: head.version } },
          jobs: [
            { kind: purgeJob.kind, payload: { folder: head.file.replace(/[^/]*$/, "") } },
            ...(kind === "audience" ? [] : [recheckAfter({ kind: "document", before: head, after: undefined })]),
          ],
          topics: ["documents"],
        });
        return { id, deleted: true as const };
      },
    }),
  };
}

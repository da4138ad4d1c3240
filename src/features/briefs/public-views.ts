import { BoundedCache, FreshCache } from "../../platform/cache.ts";
import type { Runtime } from "../../platform/context.ts";
import { sha256 } from "../../platform/ids.ts";
import { logFailure } from "../../platform/log.ts";
import { sql } from "../../platform/sql.ts";
import { VERSION } from "../../platform/version.ts";
import { type BriefHead, briefsOf, readBriefHead } from "./load.ts";
import { BRIEF_FORMATS, type BriefFormat, renderBrief } from "./render.ts";

export interface PublicView {
  body: Uint8Array;
  /** Changes when the bytes do. */
  tag: string;
}

const heads = new FreshCache<BriefHead>("documents");
const views = new BoundedCache<PublicView>(8 * 1024 * 1024);
/** A view that expires is rendered again from R2. */
const KV_TTL_SECONDS = 30 * 86_400;

export function briefUrl(origin: string, workspaceSlug: string, id: string): string {
  return `${origin}/b/${workspaceSlug}/${id}/brief.md`;
}

/** D1 says which version is current, because KV can lag by a minute. */
export function publicHead({ env }: Runtime, workspaceSlug: string, id: string): Promise<BriefHead | undefined> {
  return heads.get(`${workspaceSlug}/${id}`, () =>
    readBriefHead(env, sql`(SELECT id FROM workspaces WHERE slug = ${workspaceSlug})`, id),
  );
}

function keyOf(head: BriefHead, format: BriefFormat): string {
  return `view/${VERSION}/${format}/${head.file}/${head.parent_file ?? ""}`;
}

/** The public view of a version: from this isolate, from KV, or else rendered from R2. */
export async function publicView(runtime: Runtime, head: BriefHead, format: BriefFormat): Promise<PublicView> {
  const key = keyOf(head, format);
  const cached = views.get(key);
  if (cached) return cached;
  const stored = await runtime.env.VIEWS.get(key, "arrayBuffer").catch(logFailure("reading a view", runtime.requestId));
  if (stored) return remember(key, new Uint8Array(stored));
  const [brief, parent] = await briefsOf(runtime.env, head);
  return store(runtime, key, renderBrief(brief, parent, "public", format));
}

/** Renders and stores every public format of a new version. It throws, before anything is stored, if one would leak. */
export async function prepareViews(runtime: Runtime, head: BriefHead): Promise<void> {
  const [brief] = await briefsOf(runtime.env, head);
  const rendered = BRIEF_FORMATS.map(
    (format) => [keyOf(head, format), renderBrief(brief, undefined, "public", format)] as const,
  );
  for (const [key, text] of rendered) store(runtime, key, text);
}

function store(runtime: Runtime, key: string, text: string): PublicView {
  const put = runtime.env.VIEWS.put(key, text, { expirationTtl: KV_TTL_SECONDS });
  runtime.waitUntil(put.catch(logFailure("storing a view", runtime.requestId)));
  return remember(key, new TextEncoder().encode(text));
}

function remember(key: string, body: Uint8Array): PublicView {
  return views.set(key, { body, tag: sha256(body).slice(0, 16) }, body.length);
}

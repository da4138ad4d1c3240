import { refusingLeaks } from "../../formats/brief/no-leak.ts";
import { FreshCache } from "../../platform/cache.ts";
import type { Runtime } from "../../platform/context.ts";
import { sql } from "../../platform/sql.ts";
import { cachedView, type PublicView, storeView, viewKey } from "../documents/public-views.ts";
import { type BriefHead, briefsOf, readBriefHead } from "./load.ts";
import { BRIEF_FORMATS, type BriefFormat, renderBrief } from "./render.ts";

const heads = new FreshCache<BriefHead>("documents");

export function briefUrl(origin: string, workspaceSlug: string, id: string): string {
  return `${origin}/b/${workspaceSlug}/${id}/brief.md`;
}

/** D1 says which version is current, because KV can lag by a minute. */
export function publicHead({ env }: Runtime, workspaceSlug: string, id: string): Promise<BriefHead | undefined> {
  return heads.get(`${workspaceSlug}/${id}`, () =>
    readBriefHead(env, sql`(SELECT id FROM workspaces WHERE slug = ${workspaceSlug})`, id),
  );
}

export function publicBrief(runtime: Runtime, head: BriefHead, format: BriefFormat): Promise<PublicView> {
  return cachedView(runtime, viewKey(head.file, format, head.parent_file), async () =>
    renderBrief(...(await briefsOf(runtime.env, head)), "public", format),
  );
}

/** Renders every public format of a new version, and throws if one would leak. Returns the step that stores them. */
export async function prepareViews(runtime: Runtime, head: BriefHead): Promise<() => void> {
  const [brief] = await briefsOf(runtime.env, head);
  refusingLeaks(() => renderBrief(brief, undefined, "pitch-shareable", "markdown"));
  const rendered = BRIEF_FORMATS.map(
    (format) =>
      [viewKey(head.file, format), refusingLeaks(() => renderBrief(brief, undefined, "public", format))] as const,
  );
  return () => {
    for (const [key, text] of rendered) storeView(runtime, key, text);
  };
}

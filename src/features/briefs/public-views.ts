import { BoundedCache } from "../../checks/text/bounded-cache.ts";
import { refusingLeaks } from "../../formats/brief/no-leak.ts";
import { FreshCache } from "../../platform/cache.ts";
import type { Runtime } from "../../platform/context.ts";
import { logFailure } from "../../platform/log.ts";
import { sql } from "../../platform/sql.ts";
import { cachedView, type PublicView, spareHeadKey, storeView, viewKey } from "../documents/public-views.ts";
import { BriefHead, briefsOf, readBriefHead } from "./load.ts";
import { BRIEF_FORMATS, type BriefFormat, renderBrief } from "./render.ts";

const heads = new FreshCache<BriefHead>("documents");

export function briefUrl(origin: string, workspaceSlug: string, id: string): string {
  return `${origin}/b/${workspaceSlug}/${id}/brief.md`;
}

const noted = new BoundedCache<string>(2000);

/** Keeps in KV which version is current, for when D1 cannot say. */
export function noteHead({ env, waitUntil, requestId }: Runtime, workspaceSlug: string, head: BriefHead): void {
  const key = spareHeadKey(workspaceSlug, head.id);
  const text = JSON.stringify({
    id: head.id,
    version: head.version,
    file: head.file,
    parent_operator_id: head.parent_operator_id,
    parent_file: null,
  });
  const retryLater = (error: unknown): void => {
    noted.delete(key);
    logFailure("noting a brief's version", requestId)(error);
  };
  if (noted.get(key) !== text) waitUntil(env.VIEWS.put(key, noted.set(key, text)).catch(retryLater));
}

/** D1 says which version is current, because KV can lag by a minute. Without D1 a brief is served alone, as its parent may have changed. */
export function publicHead(runtime: Runtime, workspaceSlug: string, id: string): Promise<BriefHead | undefined> {
  const { env } = runtime;
  return heads.get(`${workspaceSlug}/${id}`, async () => {
    try {
      const head = await readBriefHead(env, sql`(SELECT id FROM workspaces WHERE slug = ${workspaceSlug})`, id);
      if (head) noteHead(runtime, workspaceSlug, head);
      return head;
    } catch (error) {
      const spare = await env.VIEWS.get(spareHeadKey(workspaceSlug, id), "json");
      if (spare === null) throw error;
      return BriefHead.parse(spare);
    }
  });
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

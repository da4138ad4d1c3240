import { z } from "zod";
import type { Feed } from "../../formats/feed.ts";
import { renderPost } from "../../formats/post.ts";
import { jsonColumn } from "../../platform/columns.ts";
import type { Runtime } from "../../platform/context.ts";
import { sql, when } from "../../platform/sql.ts";
import { resolvedJson } from "../briefs/brand-voices.ts";
import { publicHead } from "../briefs/public-views.ts";
import { Format } from "../content/checking.ts";
import { Utm } from "./channel-records.ts";
import { IS_LIVE } from "./records.ts";

const POSTS_IN_FEED = 30;

const PostRow = z.object({
  utm: jsonColumn(Utm),
  id: z.string(),
  updated: z.string(),
  title: z.string(),
  text: z.string(),
  format: Format.nullable(),
});

/** A brand's latest posts, or one of them, each as its last published revision. Undefined if there is nothing to show. */
export async function readFeed(
  runtime: Runtime,
  workspace: string,
  brand: string,
  contentId?: string,
): Promise<Feed | undefined> {
  const { env, origin } = runtime;
  const [head, rows] = await Promise.all([
    publicHead(runtime, workspace, brand),
    sql`
      SELECT p.utm, content_id AS id, published_at AS updated, title, text, format FROM publications p JOIN content_revisions USING (content_id, revision)
      WHERE p.workspace_id = (SELECT id FROM workspaces WHERE slug = ${workspace}) AND brand_voice_id = ${brand} AND channel = 'feed' AND status = 'published'
      ${when(contentId, sql`AND content_id = ${contentId}`)} AND ${IS_LIVE}
      AND NOT EXISTS (SELECT 1 FROM outdated o WHERE o.content_id = p.content_id AND o.revision = p.revision AND o.is_withheld)
      ORDER BY published_at DESC LIMIT ${POSTS_IN_FEED}`
      .as(PostRow)
      .all(env),
  ]);
  if (rows.length === 0 && (!head || contentId)) return undefined;
  return {
    name: head ? (await resolvedJson(env, head, "public")).name : brand,
    url: `${origin}/b/${encodeURIComponent(workspace)}/${encodeURIComponent(brand)}/feed`,
    posts: rows.map(({ id, updated, title, text, format, utm }) => ({
      id,
      updated,
      title,
      html: renderPost(title, text, utm, format ?? undefined).html,
    })),
  };
}

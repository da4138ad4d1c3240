import { type Note, note, quoted } from "../../formats/notes.ts";
import type { Acting } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { logFailure } from "../../platform/log.ts";
import { oneOf, sql } from "../../platform/sql.ts";
import type { FactChange } from "../documents/changes.ts";
import { IS_LIVE, readPublications } from "../publishing/records.ts";
import type { Assessment } from "./assess.ts";
import { hasLeak } from "./claims.ts";
import { recheck, touchedBy } from "./recheck.ts";

/** An upload waits for this many posts. The job sees to any others. */
const MAX_POSTS_AT_ONCE = 100;

/** Checks the published posts that a change bears on, before its upload is answered. */
export async function withholdLeaks(ctx: Acting, change: FactChange): Promise<Note[]> {
  const { env, principal, requestId } = ctx;
  const only = sql`c.id IN (SELECT content_id FROM publications WHERE workspace_id = ${principal.workspaceId} AND status = 'published')`;
  const leaking: Assessment[] = [];
  let checked = 0;
  try {
    for await (const touched of touchedBy(env, principal.workspaceId, change, { only })) {
      const posts = touched.revisions.filter(({ status }) => status === "published");
      leaking.push(...(await recheck(ctx, { ...touched, revisions: posts })).filter(({ claims }) => hasLeak(claims)));
      checked += posts.length;
      if (checked >= MAX_POSTS_AT_ONCE) break;
    }
  } catch (error) {
    // The upload has committed, and so has the job that will do this again.
    logFailure("withholding posts", requestId)(error);
  }
  return warningsAbout(env, leaking);
}

async function warningsAbout(env: Env, leaking: readonly Assessment[]): Promise<Note[]> {
  if (leaking.length === 0) return [];
  const revisions = oneOf(leaking.map(({ item }) => `${item.id} ${item.revision}`));
  const ids = oneOf(leaking.map(({ item }) => item.id));
  const posts = await readPublications(
    env,
    sql`p.content_id IN ${ids} AND p.content_id || ' ' || p.revision IN ${revisions} AND ${IS_LIVE}`,
  );
  return posts.map(({ content_id, title, channel, url }) => {
    const post = `The post ${quoted(title)} (${content_id}) gives away something that is now hidden.`;
    return channel === "feed"
      ? note("post_withheld", 1, `${post} It is withheld from the feed.`)
      : note("post_leaks", 1, `${post} It is still up on "${channel}". Mend it there${url ? `: ${url}` : "."}`);
  });
}

import { readerOf } from "../../checks/rulebook.ts";
import type { Env } from "../../platform/env.ts";
import { sql } from "../../platform/sql.ts";
import { findBriefHead } from "../briefs/load.ts";
import { Screen } from "../screening/screen.ts";
import { hasLeak } from "./claims.ts";
import { readOutdated } from "./list.ts";

/** What a webhook is told. It is shown public words only, so an item that leaks or is not public gives none. */
export async function outdatedForOutsiders(
  env: Env,
  workspaceId: string,
  id: string,
  revision: number,
): Promise<object | undefined> {
  const [row] = await readOutdated(
    env,
    sql`o.workspace_id = ${workspaceId} AND c.id = ${id} AND o.revision = ${revision}`,
  );
  if (!row) return undefined;
  const { title, claims, publications, brand_voice_id } = row;
  const words = claims.flatMap(({ text = "", reason, was, now, evidence }) => [
    text,
    reason,
    now?.text ?? "",
    ...[...was, ...evidence].map((fact) => fact.text),
  ]);
  const head = await findBriefHead(env, workspaceId, brand_voice_id);
  const screen = await Screen.forText(env, workspaceId, { brandVoiceId: head?.id });
  const isFromAuthor = claims.some(({ evidence }) => evidence.some(({ origin }) => origin.kind === "inline"));
  const isPublic = head && readerOf(row.content_type) === "public" && !hasLeak(claims) && !isFromAuthor;
  if (isPublic && (await screen.leaksIn([title, ...words].join("\n\n"))).length === 0)
    return { brand_voice_id, title, claims, publications };
  const places = claims.map(({ field, start, end, status, problem }) => ({ field, start, end, status, problem }));
  return { brand_voice_id, claims: places, publications };
}

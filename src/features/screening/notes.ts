import type { Context } from "../../platform/context.ts";
import { holds } from "../../platform/permissions.ts";
import { findBriefHead } from "../briefs/load.ts";
import { Screen } from "./screen.ts";

export const WITHHELD_NOTE = "This note is withheld: it holds something that is not for this reader.";

/** Gives what the caller may see of a note that a teammate wrote. A comment on a public draft can name a private fact. */
export async function teamNoteFilter(
  { env, principal }: Context,
  brandVoiceId?: string,
): Promise<(note: string) => Promise<string>> {
  if (holds(principal, "MANAGE_COMPANIES")) return async (note) => note;
  // An item can outlive its brief.
  const head = brandVoiceId === undefined ? undefined : await findBriefHead(env, principal.workspaceId, brandVoiceId);
  const screen = await Screen.forText(env, principal.workspaceId, {
    brandVoiceId: head?.id,
    reader: "pitch-shareable",
  });
  return async (note) =>
    (await screen.leaksIn(note)).some(({ rule }) => rule === "leak.private") ? WITHHELD_NOTE : note;
}

import type { CheckRequest } from "../../checks/check.ts";
import type { Scope } from "../../formats/scope.ts";
import type { BriefHead } from "../briefs/load.ts";

/** What a text is written for. */
export interface Purpose {
  brandVoiceId?: string | undefined;
  /** The default is the public. */
  reader?: Scope | undefined;
  sourceIds?: readonly string[] | undefined;
  /** Check as if one stored brief's file were another. */
  proposed?: { file: string; inPlaceOf: string } | undefined;
  /** Check as if the facts with these ids were not there. */
  setAside?: readonly string[] | undefined;
}

/** A text and what to look for in it. The screen adds the workspace's rules. */
export type ScreenRequest = Pick<
  CheckRequest,
  "text" | "title" | "contentType" | "format" | "families" | "inlineSources" | "flagAuthorSources" | "nameLeakOrigins"
>;

export function withProposed(heads: readonly BriefHead[], proposed: Purpose["proposed"]): readonly BriefHead[] {
  if (!proposed) return heads;
  const swapped = <File extends string | null>(file: File): File | string =>
    file === proposed.inPlaceOf ? proposed.file : file;
  return heads.map((head) => ({ ...head, file: swapped(head.file), parent_file: swapped(head.parent_file) }));
}

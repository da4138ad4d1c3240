import { checkContent } from "../../checks/checker.ts";
import { readerOf } from "../../checks/rulebook.ts";
import { type CheckResult, DEFAULT_FAMILIES, type Family } from "../../checks/types.ts";
import type { DraftFormat } from "../../formats/reading/format.ts";
import type { Scope } from "../../formats/scope.ts";
import type { Env } from "../../platform/env.ts";
import type { Purpose } from "./purpose.ts";
import { Screen } from "./screen.ts";

export interface Submission {
  text: string;
  title?: string | undefined;
  format?: DraftFormat | null | undefined;
  brand_voice_id?: string | undefined;
  content_type?: string | undefined;
  sources?: readonly string[] | undefined;
  source_ids?: readonly string[] | undefined;
  checks?: readonly Family[] | undefined;
}

export interface CheckOptions extends Pick<Purpose, "proposed" | "setAside"> {
  /** Who will read it, when that is not what its content type says. */
  reader?: Scope;
  nameLeakOrigins?: boolean;
  flagAuthorSources?: boolean;
}

/** Checks a draft against the workspace as it is now. */
export async function checkDraft(
  env: Env,
  workspaceId: string,
  draft: Submission,
  options: CheckOptions = {},
): Promise<CheckResult> {
  const { reader = readerOf(draft.content_type), proposed, setAside, ...flags } = options;
  const screen = await Screen.forText(env, workspaceId, {
    brandVoiceId: draft.brand_voice_id,
    reader,
    sourceIds: draft.source_ids,
    proposed,
    setAside,
  });
  const families = draft.checks ?? DEFAULT_FAMILIES;
  const request = {
    text: draft.text,
    title: draft.title,
    format: draft.format ?? undefined,
    contentType: draft.content_type,
    inlineSources: draft.sources,
    families,
    ...flags,
  };
  // A guardrail's words are bans, like the brief's.
  return screen.check(request, { blocksWording: families.includes("voice") });
}

/** For a proposed brief: it may rest on `source` alone, and must not instruct the models that will read it. */
export function checkAgainstText(text: string, source: string): CheckResult {
  return checkContent(text, { sources: [source], checks: ["grounding", "placeholder", "injection"] });
}

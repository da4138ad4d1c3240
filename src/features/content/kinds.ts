import type { CheckResult } from "../../checks/types.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { Socket } from "../../platform/socket.ts";
import { type CheckOptions, checkDraft } from "../screening/drafts.ts";
import type { Item } from "./items.ts";
import { sourcesInScope } from "./scoped-sources.ts";
import type { Counts } from "./verdicts.ts";

export type Revision = Pick<Item, "title" | "text" | "brand_voice_id" | "content_type" | "sources" | "source_ids"> &
  Partial<Pick<Item, "format">>;

export interface CheckedRevision {
  revision: Revision;
  check: CheckResult;
}

/** What differs between a workspace's own items and joint ones. Approvals keep their own rules for each kind. */
export interface ItemKind {
  check(env: Env, item: Item, options: CheckOptions): Promise<CheckResult>;
  /** The item as a draft would leave it, and its check. Throws if the draft may not be saved. */
  revise(env: Env, item: Item, draft: Revision, options: CheckOptions): Promise<CheckedRevision>;
  /** What the card shows after a check. */
  countsOnCard(stored: Counts, found: Counts): Counts;
  /** A test of whether the reader may see a note that the item's other workspace wrote. */
  foreignNoteTest(env: Env, item: Item): Promise<(note: string) => Promise<boolean>>;
  /** What cannot be done to an item of this kind, and why. */
  refusals: Partial<Record<"override" | "delete" | "rewrite", string>>;
}

export const OWN_ITEM: ItemKind = {
  check: (env, item, options) => checkDraft(env, item.workspace_id, item, options),
  async revise(env, item, draft, options): Promise<CheckedRevision> {
    const revision = { ...draft, ...(await sourcesInScope(env, item.id, draft)) };
    return { revision, check: await checkDraft(env, item.workspace_id, revision, options) };
  },
  countsOnCard: (_, found) => found,
  foreignNoteTest: async () => async () => true,
  refusals: {},
};

export const ITEM_KINDS = new Socket<Readonly<Record<Item["kind"], ItemKind>>>("the kinds of item");

export function kindOf({ kind }: Item): ItemKind {
  return ITEM_KINDS.get()[kind];
}

export function requireKindAllows(item: Item, action: keyof ItemKind["refusals"]): void {
  const refusal = kindOf(item).refusals[action];
  if (refusal) throw new AppError("conflict", refusal);
}

/** Checks an item against the brief as it is now. If the brief or a source is gone, the item fails. */
export async function checkItem(env: Env, item: Item, options: CheckOptions = {}): Promise<CheckResult> {
  try {
    return await kindOf(item).check(env, item, { ...options, flagAuthorSources: true });
  } catch (error) {
    if (!(error instanceof AppError) || error.status >= 500) throw error;
    const message = `The draft cannot be checked. ${error.message}`;
    const finding = {
      rule: "grounding.unavailable",
      severity: "error",
      message,
      field: "text",
      start: 0,
      end: 0,
      line: 1,
      column: 1,
    } as const;
    return {
      passed: false,
      verdict: "blocked",
      claims: [],
      findings: [finding],
      supported: [],
      not_checked: [],
      fixed_text: item.text,
      masked_text: item.text,
    };
  }
}

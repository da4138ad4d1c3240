import { proseOf } from "../../checks/text/sentences.ts";
import type { Item } from "./items.ts";

const MAX_TITLE_LENGTH = 100;

/** The text's first sentence or heading, cut between words so that no figure changes. */
export function titleOf(text: string): string {
  const first =
    proseOf(text.slice(0, 2000), false).sentences[0]?.text.replace(/^(?:subject|title): |\.$/gi, "") || "Untitled";
  return first.length <= MAX_TITLE_LENGTH
    ? first
    : first.slice(0, MAX_TITLE_LENGTH).replace(/(?:\s\S*\d\S*)*\s\S*$/, "");
}

/** The title of a revision that names none. An internal item's own is not carried out of its scope. */
export function inheritedTitle(previous: Item, text: string, contentType: string): string {
  const leavesInternal = previous.content_type === "internal" && contentType !== "internal";
  return leavesInternal ? titleOf(text) : previous.title;
}

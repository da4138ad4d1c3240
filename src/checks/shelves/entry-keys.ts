import type { Where } from "../facts/fact-store.ts";
import { hashWords } from "../text/hash.ts";

/** A source is indexed as facts for those who may read it, and as secrets for those who may not. Hidden voice rules are only wording. */
export const INDEX_ROLES = ["facts", "secrets", "wording"] as const;
export type Role = (typeof INDEX_ROLES)[number];

/** Each way to find an entry. Those from `term` on are for secrets only. */
export type KeyKind =
  | Where
  | "about"
  | "id"
  | "stem"
  | "link"
  | "detail"
  | "term"
  | "rare-word"
  | "common-name"
  | "codename"
  | "name-form"
  | "name"
  | "joined-name";

export function entryKey(role: Role, kind: KeyKind, text: string): number {
  return hashWords([role === "facts" ? "f" : "s", kind, text]);
}

import type { Token } from "../token.ts";

/** What was read at a word: the fields of its token that are not the usual ones, and how many words it took. */
export interface Reading
  extends Partial<Pick<Token, "start" | "end" | "term" | "stem" | "tags" | "isName" | "figure">> {
  length: number;
}

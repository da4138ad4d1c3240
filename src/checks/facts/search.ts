import { languageOf } from "../language/languages.ts";
import { PLAIN_SETTING } from "../statements/passages.ts";
import { Statement } from "../statements/statement.ts";
import { sentenceOf } from "../text/sentences.ts";
import type { Fact } from "./fact.ts";
import type { FactStore } from "./fact-store.ts";
import { Library } from "./library.ts";

const MAX_QUERY_LENGTH = 2000;

/** The facts that best match some words, in any inflection. Each store reads the words in its own language. */
export function searchFor(query: string, stores: readonly FactStore[], limit: number): Fact[] {
  const sentence = sentenceOf(query.slice(0, MAX_QUERY_LENGTH));
  const languages = new Set(stores.map(({ language }) => language));
  const statements = [...languages].map((language) => new Statement(sentence, PLAIN_SETTING, languageOf(language)));
  const terms = statements.flatMap((statement) => statement.terms);
  return statements[0] ? new Library(stores).nearest(terms, statements[0], limit) : [];
}

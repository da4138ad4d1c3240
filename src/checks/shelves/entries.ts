import { type Document, factsOfPiece } from "../facts/documents.ts";
import type { Fact } from "../facts/fact.ts";
import { keysOfFact, termsAround } from "../facts/keys.ts";
import { contentsOfLines } from "../facts/lines.ts";
import type { Piece } from "../facts/pieces.ts";
import { shortened } from "../grounding/wording.ts";
import type { LanguageData } from "../language/language-data.ts";
import { runsOf } from "../leak/runs.ts";
import { SecretNames } from "../leak/secret-names.ts";
import { secretTermsOf } from "../leak/secrets.ts";
import { PLAIN_SETTING, type Setting } from "../statements/passages.ts";
import type { Antecedent, Statement } from "../statements/statement.ts";
import { hashWords } from "../text/hash.ts";
import { entryKey, type KeyKind, type Role } from "./entry-keys.ts";

/** A fact as an index keeps it. */
export interface StoredFact {
  kind: "fact";
  place: string | undefined;
  sentence: string;
  /** Only what differs from a plain setting. */
  setting: Partial<Setting>;
  language: string;
  antecedent: Antecedent | undefined;
  /** How many entries back its record starts. */
  recordOffset: number;
}

export type EntryBody =
  | StoredFact
  | { kind: "link"; place: string | undefined; text: string; pages: string[] }
  | { kind: "name"; forms: string[] }
  /** It only says that its piece has some words, runs and names. */
  | { kind: "marks" };

/** One thing in an index, and the keys that find it. */
export interface Entry {
  keys: number[];
  /** The same for two entries that say the same in the same setting, so that versions can be compared. */
  digest: number | undefined;
  body: EntryBody;
}

/** What must be known of a whole document to index any piece of it. */
export interface Indexing extends Pick<Document, "origin"> {
  role: Role;
  language: LanguageData;
}

/** Raise it with any change to what a document's entries are. Stored indexes are then built again. */
export const ENTRIES_FORMAT = 1;

/** A piece's entries, in the order in which they must be numbered. */
export function entriesOf(piece: Piece, indexing: Indexing): Entry[] {
  const { role, language } = indexing;
  const key = (kind: KeyKind, text: string): number => entryKey(role, kind, text);
  const entries: Entry[] = [];
  const marks = new Set<number>();
  const names = new SecretNames();
  const recordStarts = new Map<object, number>();

  for (const { fact, statement } of factsOfPiece(piece, indexing, language, role !== "facts")) {
    if (role !== "facts") {
      for (const { hash } of runsOf(statement.tokens)) marks.add(hash);
      for (const term of secretTermsOf(statement)) marks.add(key("term", term));
    }
    if (role === "wording") continue;
    if (role === "secrets") names.add(statement);
    const recordStart = recordStarts.get(fact.record) ?? entries.length;
    recordStarts.set(fact.record, recordStart);
    entries.push(entryOfFact(fact, statement, role, entries.length - recordStart));
  }
  if (role !== "wording") entries.push(...entriesOfLines(piece, role, marks), ...entriesOfNames(names, marks));
  return [...entries, { keys: [...marks], digest: undefined, body: { kind: "marks" } }];
}

function entryOfFact(fact: Fact, statement: Statement, role: Role, recordOffset: number): Entry {
  const { origin, sentence, setting, language, antecedent } = fact.parts;
  const keys = new Set([entryKey(role, "id", fact.id)]);
  for (const key of keysOfFact(fact, statement)) keys.add(entryKey(role, "having", key));
  for (const term of termsAround(statement)) keys.add(entryKey(role, "under", term));
  for (const { term } of statement.subject) keys.add(entryKey(role, "about", term));
  const isOwn = ([name, value]: [string, unknown]): boolean => value !== PLAIN_SETTING[name as keyof Setting];
  return {
    keys: [...keys],
    digest: digestOfFact(fact),
    body: {
      kind: "fact",
      place: origin.place,
      sentence,
      setting: Object.fromEntries(Object.entries(setting).filter(isOwn)),
      language: language.data.name,
      antecedent: antecedent.terms.length + antecedent.subject.length > 0 ? antecedent : undefined,
      recordOffset,
    },
  };
}

/** Changes with a fact's words, and with what it stands under or points back to. */
export function digestOfFact({ text, parts: { setting, antecedent } }: Fact): number {
  return hashWords([text, setting.subject, setting.lead, ...setting.headings, ...antecedent.terms]);
}

function* entriesOfLines({ markdown, place }: Piece, role: Role, marks: Set<number>): Generator<Entry> {
  const stems = new Set<string>();
  // A web page is a known link, whether or not another page links to it.
  const ownAddress = place && URL.canParse(place) ? `${place}\n` : "";
  for (const line of contentsOfLines(ownAddress + markdown)) {
    for (const stem of line.stems) stems.add(stem);
    for (const detail of line.details) marks.add(entryKey(role, "detail", detail));
    if (line.pages.length === 0) continue;
    const pages = [...new Set(line.pages)];
    yield {
      keys: pages.map((page) => entryKey(role, "link", page)),
      digest: hashWords(pages),
      body: { kind: "link", place, text: shortened(line.text), pages },
    };
  }
  for (const stem of stems) marks.add(entryKey(role, "stem", stem));
}

function* entriesOfNames(names: SecretNames, marks: Set<number>): Generator<Entry> {
  const mark = (kind: KeyKind, texts: Iterable<string>): void => {
    for (const text of texts) marks.add(entryKey("secrets", kind, text));
  };
  mark("rare-word", names.rareWords);
  mark("common-name", names.common);
  mark("codename", names.codenames);
  mark("name-form", names.forms);
  mark(
    "name",
    [...names.byFirstWord.values()].flat().map((forms) => forms.join(" ")),
  );
  for (const [joined, forms] of names.joined)
    yield { keys: [entryKey("secrets", "joined-name", joined)], digest: undefined, body: { kind: "name", forms } };
}

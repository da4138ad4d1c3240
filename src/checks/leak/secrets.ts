import type { Section } from "../../formats/brief/types.ts";
import { isVoiceSection } from "../../formats/brief/voice-rules.ts";
import type { Scope } from "../../formats/scope.ts";
import type { Document } from "../facts/documents.ts";
import { addTo, FactIndex } from "../facts/fact-index.ts";
import { ENGLISH } from "../language/english.ts";
import type { LanguageData } from "../language/language-data.ts";
import { namesOf } from "../statements/names.ts";
import type { Statement } from "../statements/statement.ts";
import { rarityOf } from "../text/dictionary.ts";
import { isHouseholdName } from "../text/household-names.ts";
import { type Word, wordSet } from "../text/words.ts";
import type { Origin } from "../types.ts";
import { runsOf } from "./runs.ts";

const INTRODUCES_A_NAME = wordSet("project operation codename codenamed called named projekt projet proyecto");

const INTRODUCES_A_PLACE = wordSet("in near on via");

/** What one hidden section or source says, indexed so that a draft can be searched for it. */
export class Secrets {
  readonly origin: Origin;
  readonly scope: Scope;
  /** Its sentences. Voice rules have none here, since their names and figures are instructions rather than facts. */
  readonly facts: FactIndex;
  /** Words that are in no dictionary, and addresses: these give a secret away in any letter case. */
  readonly rareWords = new Set<string>();
  /** Names that may be ordinary words, by their first word. One word alone counts only with its capital. */
  readonly names = new Map<string, string[][]>();
  /** Names of several words, by those words run together, as in a tag or a domain. */
  readonly joinedNames = new Map<string, string[]>();
  /** Every term in it, so that most sentences of a draft need no closer look. */
  readonly terms = new Set<string>();
  /** The words that a sentence must have one of, to give away a name. */
  readonly nameForms: ReadonlySet<string>;
  readonly runs = new Set<number>();
  /** Words of its names that anyone might use: places, well-known services, and ordinary words that are no codename. */
  readonly commonNames = new Set<string>();
  readonly #codenames = new Set<string>();

  constructor(document: Document, scope: Scope, { wordingOnly = false, language = ENGLISH } = {}) {
    this.origin = document.origin;
    this.scope = scope;
    const facts = new FactIndex([document], language, (statement) => {
      for (const run of runsOf(statement.tokens)) this.runs.add(run.hash);
      for (const { term, figure } of statement.terms) {
        this.terms.add(term);
        if (figure && figure.kind !== "quantity") for (const date of figure.implies) this.terms.add(`@${date}`);
      }
      if (!wordingOnly) this.#addNames(statement);
    });
    for (const form of this.#codenames) this.commonNames.delete(form);
    const plurals = [...this.rareWords].map((form) => `${form}s`);
    this.nameForms = new Set([...this.names.keys(), ...this.joinedNames.keys(), ...this.rareWords, ...plurals]);
    this.facts = wordingOnly ? new FactIndex([]) : facts;
  }

  #addNames({ tokens, sentence, language }: Statement): void {
    const hasDictionary = language.data.rarity !== undefined;
    for (const name of namesOf(tokens)) {
      const forms = name.slice(0, 6).map(({ form }) => form);
      const [first = ""] = forms;
      const before = tokens.find((_, index) => tokens[index + 1] === name[0]);
      const isPlace = INTRODUCES_A_PLACE.has(before?.form ?? "");
      if (isHouseholdName(first)) for (const form of forms) this.commonNames.add(form);
      else if (forms.length === 1 && (isPlace || (hasDictionary && rarityOf(first) < 4))) this.commonNames.add(first);
      const rare = forms.filter((form) => rarityOf(form) === 4 && form.length > 2 && !/^\d/.test(form));
      for (const form of rare) {
        if (hasDictionary) this.rareWords.add(form);
        else if (!INTRODUCES_A_NAME.has(form) && (forms.length === 1 || name[0] !== tokens[0] || form !== forms[0]))
          this.#addName([form]);
      }
      if (forms.length > 1 || (rare.length === 0 && !/^\d/.test(forms[0] ?? ""))) this.#addName(forms);
      // "Acquire Blue Harbor" opens with a verb, and the name is what follows.
      if (forms.length > 2) this.#addName(forms.slice(1));
    }
    sentence.words.forEach((word, index) => {
      const isIntroduced =
        INTRODUCES_A_NAME.has(sentence.words[index - 1]?.form ?? "") && !language.roles.get(word.form);
      if (isIntroduced || isCode(word)) this.#codenames.add(word.form);
      if (isCode(word) || (isIntroduced && hasDictionary && rarityOf(word.form) === 4 && word.kind === "word"))
        this.rareWords.add(word.form);
      else if (isIntroduced && word.capitalised) this.#addName([word.form]);
    });
  }

  #addName(forms: string[]): void {
    const [first = ""] = forms;
    if (!this.names.get(first)?.some((name) => name.join() === forms.join())) addTo(this.names, first, forms);
    if (forms.length > 1 && rarityOf(forms.join("")) === 4) this.joinedNames.set(forms.join(""), forms);
  }
}

/** Email addresses, and tokens such as passwords and discount codes that mix letters with digits. */
function isCode({ kind, form }: Word): boolean {
  return kind === "address" ? form.includes("@") : kind === "word" && /^(?=.*\d)[a-z][a-z\d]{4,}$/.test(form);
}

export function secretsOfSection({ key, title, markdown, scope }: Section, language: LanguageData): Secrets {
  const document: Document = { origin: { kind: "section", id: key }, markdown: `## ${title}\n\n${markdown}` };
  return new Secrets(document, scope, { wordingOnly: isVoiceSection(key), language });
}

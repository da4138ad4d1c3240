import { namesOf } from "../statements/names.ts";
import type { Statement } from "../statements/statement.ts";
import { rarityOf } from "../text/dictionary.ts";
import { isHouseholdName } from "../text/household-names.ts";
import { type Word, wordSet } from "../text/words.ts";

const INTRODUCES_A_NAME = wordSet("project operation codename codenamed called named projekt projet proyecto");

const INTRODUCES_A_PLACE = wordSet("in near on via");

export const MAX_NAME_WORDS = 6;

/** Gathers the names in a hidden document's sentences. */
export class SecretNames {
  /** Words that are in no dictionary, and addresses: these give a secret away in any letter case. */
  readonly rareWords = new Set<string>();
  /** Names that may be ordinary words, by their first word. One word alone counts only with its capital. */
  readonly byFirstWord = new Map<string, string[][]>();
  /** Names of several words, by those words run together, as in a tag or a domain. */
  readonly joined = new Map<string, string[]>();
  /** Words of its names that anyone might use: places, well-known services, and ordinary words. */
  readonly common = new Set<string>();
  /** Words that it uses as a codename, which are then no common ones. */
  readonly codenames = new Set<string>();
  readonly #known = new Set<string>();

  /** The words that a sentence must have one of, to give away a name. */
  get forms(): Set<string> {
    const plurals = [...this.rareWords].map((form) => `${form}s`);
    return new Set([...this.byFirstWord.keys(), ...this.joined.keys(), ...this.rareWords, ...plurals]);
  }

  add({ tokens, sentence, language }: Statement): void {
    const hasDictionary = language.data.rarity !== undefined;
    for (const name of namesOf(tokens)) {
      const forms = name.slice(0, MAX_NAME_WORDS).map(({ form }) => form);
      const [first = ""] = forms;
      const before = tokens.find((_, index) => tokens[index + 1] === name[0]);
      const isPlace = INTRODUCES_A_PLACE.has(before?.form ?? "");
      if (isHouseholdName(first)) for (const form of forms) this.common.add(form);
      else if (forms.length === 1 && (isPlace || (hasDictionary && rarityOf(first) < 4))) this.common.add(first);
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
      if (isIntroduced || isCode(word)) this.codenames.add(word.form);
      if (isCode(word) || (isIntroduced && hasDictionary && rarityOf(word.form) === 4 && word.kind === "word"))
        this.rareWords.add(word.form);
      else if (isIntroduced && word.capitalised) this.#addName([word.form]);
    });
  }

  #addName(forms: string[]): void {
    const [first = ""] = forms;
    const alike = this.byFirstWord.get(first) ?? [];
    if (!this.#known.has(forms.join())) alike.push(forms);
    this.#known.add(forms.join());
    this.byFirstWord.set(first, alike);
    if (forms.length > 1 && rarityOf(forms.join("")) === 4) this.joined.set(forms.join(""), forms);
  }
}

/** Email addresses, and tokens such as passwords and discount codes that mix letters with digits. */
function isCode({ kind, form }: Word): boolean {
  return kind === "address" ? form.includes("@") : kind === "word" && /^(?=.*\d)[a-z][a-z\d]{4,}$/.test(form);
}

import type { Scope } from "../../formats/scope.ts";
import { addTo, amountKey, type Document } from "../facts.ts";
import { type Dated, figuresIn, type Quantity } from "../figures/figures.ts";
import { passagesOf } from "../passages.ts";
import { rarityOf } from "../text/dictionary.ts";
import { namesIn, writtenForm } from "../text/names.ts";
import { runsOf } from "../text/runs.ts";
import type { Sentence } from "../text/sentences.ts";
import { urlsIn } from "../text/urls.ts";
import { isContentWord, type Word, wordSet } from "../text/words.ts";
import type { Origin } from "../types.ts";

const INTRODUCES_A_NAME = wordSet("project operation codename codenamed called named");

/** What one hidden section or source says, indexed so that a draft can be searched for it. */
export class Secrets {
  readonly origin: Origin;
  readonly scope: Scope;
  /** Words that are in no dictionary, and addresses: these give a secret away in any letter case. */
  readonly rareWords = new Set<string>();
  /** Names made of ordinary words, by their first word. One word alone counts only with its capital. */
  readonly names = new Map<string, string[][]>();
  readonly pages = new Set<string>();
  readonly quantities = new Map<number, Quantity[]>();
  readonly dates = new Map<string, Dated[]>();
  readonly runs = new Set<number>();

  /** `wordingOnly` is for voice rules, whose names and figures are instructions rather than facts. */
  constructor({ origin, markdown }: Document, scope: Scope, wordingOnly = false) {
    this.origin = origin;
    this.scope = scope;
    for (const { sentence } of passagesOf(markdown)) {
      for (const run of runsOf(sentence.words)) this.runs.add(run.hash);
      if (wordingOnly) continue;
      this.#addNames(sentence);
      for (const { page } of urlsIn(sentence.text)) this.pages.add(page);
      for (const figure of figuresIn(sentence)) {
        if (figure.kind === "quantity") addTo(this.quantities, amountKey(figure), figure);
        else
          for (const reading of [...figure.readings, ...figure.implies.filter((key) => key.includes("-"))])
            addTo(this.dates, reading, figure);
      }
    }
  }

  #addNames(sentence: Sentence): void {
    for (const name of namesIn(sentence)) {
      const forms = name.slice(0, 6).map((word) => word.form);
      const rare = name.map((word) => word.form).filter((form) => rarityOf(form) === 4 && form.length > 2);
      for (const form of rare) this.rareWords.add(form);
      if (forms.length > 1 || rare.length === 0) this.#addName(forms);
      // "Acquire Blue Harbor" opens with a verb, and the name is what follows.
      if (forms.length > 2) this.#addName(forms.slice(1));
    }
    sentence.words.forEach((word, index) => {
      const isIntroduced = INTRODUCES_A_NAME.has(sentence.words[index - 1]?.form ?? "") && isContentWord(word);
      if (isCode(word, sentence) || (isIntroduced && rarityOf(word.form) === 4 && word.kind === "word"))
        this.rareWords.add(word.form);
      else if (isIntroduced && word.capitalised) this.#addName([word.form]);
    });
  }

  #addName(forms: string[]): void {
    const [first = ""] = forms;
    if (!this.names.get(first)?.some((name) => name.join() === forms.join())) addTo(this.names, first, forms);
  }
}

/** Email addresses, and tokens such as passwords and discount codes that mix letters with digits. */
function isCode(word: Word, sentence: Sentence): boolean {
  if (word.kind === "address") return word.form.includes("@");
  return word.kind === "word" && /^(?=.*\d)[a-z][a-z\d]{4,}$/i.test(writtenForm(sentence, word));
}

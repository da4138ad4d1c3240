import { UNIT_SYMBOLS, type Unit, unitOf } from "../figures/units.ts";
import { BoundedMemo } from "../text/memo.ts";
import { fold, type Word, wordsOf } from "../text/words.ts";
import type { LanguageData, Role, WordClass } from "./language-data.ts";

export interface Match<Value> {
  value: Value;
  /** How many words it takes up. */
  length: number;
}

/** Words and phrases, found by their first word. The longest wins. */
export class PhraseTable<Value> {
  readonly #byFirst = new Map<string, { forms: string[]; value: Value }[]>();

  set(forms: string[], value: Value): void {
    const [first = ""] = forms;
    const phrases = [...(this.#byFirst.get(first) ?? []), { forms, value }];
    this.#byFirst.set(
      first,
      phrases.sort((a, b) => b.forms.length - a.forms.length),
    );
  }

  get(forms: readonly string[]): Value | undefined {
    return this.#byFirst.get(forms[0] ?? "")?.find((phrase) => phrase.forms.join() === forms.join())?.value;
  }

  /** `formAt(n)` is the word n places on, or nothing once punctuation has come between. */
  match(formAt: (offset: number) => string | undefined): Match<Value> | undefined {
    const phrases = this.#byFirst.get(formAt(0) ?? "");
    if (!phrases) return undefined;
    const found = phrases.find(({ forms }) => forms.every((form, offset) => offset === 0 || formAt(offset) === form));
    return found && { value: found.value, length: found.forms.length };
  }
}

const entriesOf = (list: string): string[] => list.trim().split(/\s+/);
const formsOf = (phrase: string): string[] => wordsOf(phrase.replaceAll("_", " ")).map(({ form }) => form);

function valuesOf<Value>(list: string, read: (value: string) => Value): PhraseTable<Value> {
  const table = new PhraseTable<Value>();
  for (const entry of entriesOf(list)) {
    const [phrase = "", value = ""] = entry.split("=");
    table.set(formsOf(phrase), read(value));
  }
  return table;
}

function unitsOf(names: Readonly<Record<string, string>>): PhraseTable<Unit> {
  const table = new PhraseTable<Unit>();
  for (const [symbol, list] of Object.entries(names)) {
    const unit = unitOf(symbol);
    if (!unit) throw new Error(`No unit has the symbol "${symbol}".`);
    for (const phrase of entriesOf(list)) table.set(formsOf(phrase), unit);
  }
  return table;
}

/** A language's data, compiled for look-up. */
export class Language {
  readonly data: LanguageData;
  readonly roles = new PhraseTable<Set<Role>>();
  /** By stem. */
  readonly meanings = new PhraseTable<{ concept: string | undefined; classes: Set<WordClass> }>();
  readonly numbers: PhraseTable<number>;
  readonly scales: PhraseTable<number>;
  readonly vagueScales: PhraseTable<number>;
  readonly fractions: PhraseTable<number>;
  readonly multiples: PhraseTable<number>;
  readonly relativeYears: PhraseTable<number>;
  readonly days: PhraseTable<number[]>;
  readonly units: PhraseTable<Unit>;
  readonly rates: PhraseTable<Unit>;
  /** Each spelling of a month, and its number. */
  readonly months = new Map<string, number>();
  readonly #stems: BoundedMemo<string>;

  constructor(data: LanguageData) {
    this.data = data;
    this.#stems = new BoundedMemo((word) => (word.length > 40 || /\d/.test(word) ? word : fold(data.stem(word))));
    this.numbers = valuesOf(data.numbers, Number);
    this.scales = valuesOf(data.scales, Number);
    this.vagueScales = valuesOf(data.vagueScales, Number);
    this.fractions = valuesOf(data.fractions, Number);
    this.multiples = valuesOf(data.multiples, Number);
    this.relativeYears = valuesOf(data.relativeYears, Number);
    this.days = valuesOf(data.weekParts, (days) => [...days].map(Number));
    this.units = unitsOf(data.units);
    for (const symbol of UNIT_SYMBOLS) this.units.set([symbol], unitOf(symbol) as Unit);
    this.rates = unitsOf(data.rates);
    entriesOf(data.weekdays).forEach((spellings, day) => {
      for (const spelling of spellings.split("/")) this.days.set(formsOf(spelling), [day]);
    });
    entriesOf(data.months).forEach((spellings, month) => {
      for (const spelling of spellings.split("/")) this.months.set(spelling, month + 1);
    });
    this.#addRoles();
    this.#addMeanings();
  }

  /** `written` keeps its accents, which the stemmer needs. */
  stemOf({ form }: Word, written: string): string {
    const lower = written.toLowerCase();
    if (lower === form) return this.#stems.of(form);
    const unelided = lower.replace(/^\p{L}{1,2}['’]/u, "");
    return this.#stems.of(fold(unelided) === form ? unelided : form);
  }

  hasRole(form: string | undefined, role: Role): boolean {
    return this.roles.get([form ?? ""])?.has(role) ?? false;
  }

  /** The terms of some words in a list. */
  termsOf(list: string): string[] {
    return entriesOf(list).map((phrase) => {
      const stems = this.#stemsOf(phrase);
      return this.meanings.get(stems)?.concept ?? stems.join(" ");
    });
  }

  #stemsOf(phrase: string): string[] {
    const text = phrase.replaceAll("_", " ");
    return wordsOf(text).map((word) => this.stemOf(word, text.slice(word.start, word.end)));
  }

  #addRoles(): void {
    for (const [role, list] of Object.entries(this.data.roles) as [Role, string][]) {
      for (const forms of entriesOf(list).map(formsOf)) {
        const known = this.roles.get(forms);
        if (known) known.add(role);
        else this.roles.set(forms, new Set([role]));
      }
    }
  }

  #addMeanings(): void {
    const entryFor = (phrase: string): { concept: string | undefined; classes: Set<WordClass> } => {
      const stems = this.#stemsOf(phrase);
      const entry = this.meanings.get(stems) ?? { concept: undefined, classes: new Set<WordClass>() };
      if (!this.meanings.get(stems)) this.meanings.set(stems, entry);
      return entry;
    };
    for (const [concept, list] of Object.entries(this.data.concepts)) {
      for (const phrase of entriesOf(list)) entryFor(phrase).concept ??= `:${concept}`;
    }
    for (const [name, list] of Object.entries(this.data.classes) as [WordClass, string][]) {
      for (const phrase of entriesOf(list)) entryFor(phrase).classes.add(name);
    }
  }
}

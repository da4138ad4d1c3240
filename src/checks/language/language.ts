import { UNIT_SYMBOLS, type Unit, unitOf } from "../figures/units.ts";
import { BoundedMemo } from "../text/memo.ts";
import { fold, type Word, wordsOf } from "../text/words.ts";
import type { LanguageData, Role, WeightyPattern, WordClass } from "./language-data.ts";
import { type Followers, PhraseTable } from "./phrase-table.ts";

export interface Meaning {
  /** Starts with a colon, so that it cannot be mistaken for a stem. */
  concept: string | undefined;
  classes: WordClass[];
}

/** What is known of a word before its neighbours are looked at. */
export interface Entry {
  stem: string;
  roles: readonly Role[] | undefined;
  meaning: Meaning | undefined;
  /** The words that can follow it in a phrase with a role, and the stems that can in one with a meaning. */
  roleFollowers: Followers | undefined;
  meaningFollowers: Followers | undefined;
  isPastForm: boolean;
  /** Most words can skip the reader of numbers, and that of days, months, years and rates. */
  mayStartNumber: boolean;
  mayStartTime: boolean;
}

const MAX_STEMMED_LENGTH = 40;

const entriesOf = (list: string): string[] => list.trim().split(/\s+/);
const formsOf = (phrase: string): string[] => wordsOf(phrase.replaceAll("_", " ")).map(({ form }) => form);

function valuesOf<Value>(list: string, read: (value: string) => Value): PhraseTable<Value> {
  const table = new PhraseTable<Value>();
  for (const entry of entriesOf(list)) {
    const [phrase = "", value = ""] = entry.split("=");
    table.entry(formsOf(phrase), () => read(value));
  }
  return table;
}

function unitsOf(names: Readonly<Record<string, string>>, symbols: readonly string[] = []): PhraseTable<Unit> {
  const table = new PhraseTable<Unit>();
  const add = (forms: string[], symbol: string): void => {
    const unit = unitOf(symbol);
    if (!unit) throw new Error(`No unit has the symbol "${symbol}".`);
    table.entry(forms, () => unit);
  };
  for (const [symbol, list] of Object.entries(names)) {
    for (const phrase of entriesOf(list)) add(formsOf(phrase), symbol);
  }
  for (const symbol of symbols) add([symbol], symbol);
  return table;
}

/** A language's data, compiled for look-up. */
export class Language {
  readonly data: LanguageData;
  readonly roles = new PhraseTable<Role[]>();
  /** By stem. */
  readonly meanings = new PhraseTable<Meaning>();
  readonly numbers: PhraseTable<number>;
  readonly scales: PhraseTable<number>;
  readonly vagueScales: PhraseTable<number>;
  readonly fractions: PhraseTable<number>;
  readonly multiples: PhraseTable<number>;
  readonly relativeYears: PhraseTable<number>;
  readonly days: PhraseTable<number[]>;
  readonly units: PhraseTable<Unit>;
  readonly rates: PhraseTable<Unit>;
  /** Each spelling of a month, in lower case, and its number. */
  readonly months = new Map<string, number>();
  readonly #rateOpeners: ReadonlySet<string | undefined>;
  readonly #entries = new BoundedMemo((lower) => this.#readEntry(lower));
  readonly #weightyByWord = new BoundedMemo((form) => this.data.weighty.filter(({ cue }) => cue?.test(form) ?? true));

  constructor(data: LanguageData) {
    this.data = data;
    this.numbers = valuesOf(data.numbers, Number);
    this.scales = valuesOf(data.scales, Number);
    this.vagueScales = valuesOf(data.vagueScales, Number);
    this.fractions = valuesOf(data.fractions, Number);
    this.multiples = valuesOf(data.multiples, Number);
    this.relativeYears = valuesOf(data.relativeYears, Number);
    this.days = valuesOf(data.weekParts, (days) => [...days].map(Number));
    this.units = unitsOf(data.units, UNIT_SYMBOLS);
    this.rates = unitsOf(data.rates);
    entriesOf(data.weekdays).forEach((spellings, day) => {
      for (const spelling of spellings.split("/")) this.days.entry(formsOf(spelling), () => [day]);
    });
    entriesOf(data.months).forEach((spellings, month) => {
      for (const spelling of spellings.split("/")) this.months.set(spelling.toLowerCase(), month + 1);
    });
    this.#rateOpeners = new Set(entriesOf(data.roles.per).map((phrase) => formsOf(phrase)[0]));
    this.#addRoles();
    this.#addMeanings();
  }

  /** The stemmer needs the accents of `written`, which a form has lost. */
  entryOf(word: Word, written: string): Entry {
    return this.#entries.of(accentedForm(word, written));
  }

  hasRole(form: string | undefined, role: Role): boolean {
    return this.roles.get(form ?? "")?.includes(role) ?? false;
  }

  /** The kinds of weighty claim that some words could be making, in the order of the data. */
  weightyKindsIn(words: readonly Word[]): WeightyPattern[] {
    const cued: WeightyPattern[] = [];
    for (const { form } of words) {
      for (const kind of this.#weightyByWord.of(form)) if (!cued.includes(kind)) cued.push(kind);
    }
    return cued.length > 1 ? this.data.weighty.filter((kind) => cued.includes(kind)) : cued;
  }

  /** The terms of some words in a list. */
  termsOf(list: string): string[] {
    return entriesOf(list).map((phrase) => {
      const stems = this.#stemsOf(phrase);
      const found = this.meanings.match((offset) => stems[offset]);
      return (found?.length === stems.length ? found.value.concept : undefined) ?? stems.join(" ");
    });
  }

  #readEntry(lower: string): Entry {
    const form = fold(lower);
    const stem = this.#stemOf(lower);
    const roles = this.roles.get(form);
    const numberTables = [this.numbers, this.scales, this.vagueScales, this.fractions, this.multiples];
    const timeTables = [this.relativeYears, this.days, this.rates, this.units];
    const startsOne = (table: PhraseTable<unknown>): boolean => table.startsWith(form);
    const mayBeCompoundNumber = !!this.data.nounEndings && form.length >= 8;

    return {
      stem,
      roles,
      meaning: this.meanings.get(stem),
      roleFollowers: this.roles.followersOf(form),
      meaningFollowers: this.meanings.followersOf(stem),
      isPastForm: this.data.pastForm.test(lower),
      mayStartNumber:
        /^\d/.test(form) || numberTables.some(startsOne) || !!roles?.includes("indefinite") || mayBeCompoundNumber,
      mayStartTime:
        timeTables.some(startsOne) || this.months.has(lower) || this.#rateOpeners.has(form) || mayBeCompoundNumber,
    };
  }

  #stemOf(lower: string): string {
    return lower.length > MAX_STEMMED_LENGTH || /\d/.test(lower) ? lower : fold(this.data.stem(lower));
  }

  #stemsOf(phrase: string): string[] {
    const text = phrase.replaceAll("_", " ");
    return wordsOf(text).map((word) => this.#stemOf(accentedForm(word, text.slice(word.start, word.end))));
  }

  #addRoles(): void {
    for (const [role, list] of Object.entries(this.data.roles) as [Role, string][]) {
      for (const phrase of entriesOf(list)) this.roles.entry(formsOf(phrase), () => []).push(role);
    }
  }

  #addMeanings(): void {
    const meaningOf = (phrase: string): Meaning =>
      this.meanings.entry(this.#stemsOf(phrase), () => ({ concept: undefined, classes: [] }));
    for (const [concept, list] of Object.entries(this.data.concepts)) {
      for (const phrase of entriesOf(list)) meaningOf(phrase).concept ??= `:${concept}`;
    }
    for (const [name, list] of Object.entries(this.data.classes) as [WordClass, string][]) {
      for (const phrase of entriesOf(list)) meaningOf(phrase).classes.push(name);
    }
  }
}

/** A word in lower case with its accents, and without the "l'" that its span may share. */
function accentedForm({ form }: Word, written: string): string {
  if (written === form) return form;
  const lower = written.toLowerCase();
  if (lower === form) return form;
  const unelided = lower.replace(/^\p{L}{1,2}['’]/u, "");
  return fold(unelided) === form ? unelided : form;
}

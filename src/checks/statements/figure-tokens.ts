import type { Cursor } from "../figures/cursor.ts";
import { amountKey, type Moment, type Quantity } from "../figures/figure.ts";
import { type FoundMoment, momentOf, momentsIn, monthNamed } from "../figures/moments.ts";
import { type ReadQuantity, readQuantity } from "../figures/quantities.ts";
import { isCurrency, type Unit } from "../figures/units.ts";
import type { Match } from "../language/language.ts";
import { isEverydayName } from "../text/dictionary.ts";
import { is, isQuantity, type Tag, type Token } from "./token.ts";
import type { Reading } from "./tokenize.ts";

const WEEKDAY: ReadonlySet<Tag> = new Set(["weekday"]);
const RATE: ReadonlySet<Tag> = new Set(["rate"]);
const BOUNDS = ["over", "under", "starting", "about"] as const;

/** The term for each day of the week, from Monday. */
export const WEEKDAYS: readonly string[] = Array.from({ length: 7 }, (_, day) => `@day${day}`);

/** Finds the figures of one sentence as its words are read in turn. `before` is always the tokens so far. */
export class FigureReader {
  readonly #cursor: Cursor;
  readonly #moments: FoundMoment[];

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
    const { text, start } = cursor.sentence;
    const found = /\d|noon|mid|medio|clock|half past|\blas /i.test(text) ? momentsIn(text, cursor.language) : [];
    this.#moments = found.map((each) => ({ ...each, start: each.start + start, end: each.end + start }));
  }

  startsAt(index: number): boolean {
    const next = this.#cursor.language.hasRole(this.#cursor.form(index), "indefinite") ? [index, index + 1] : [index];
    return next.some((at) => at < this.#cursor.words.length && readQuantity(this.#cursor, at));
  }

  /** Dates, times, days of the week, and rates such as "a month". */
  momentAt(index: number, before: readonly Token[]): Reading[] | undefined {
    const cursor = this.#cursor;
    const written = this.#writtenMomentAt(index);
    if (written) return [written];
    const yearsFromNow = cursor.match(cursor.language.relativeYears, index);
    if (yearsFromNow)
      return [
        momentReading(
          { kind: "date", readings: [], implies: [], yearsFromNow: yearsFromNow.value },
          yearsFromNow.length,
        ),
      ];
    return this.#daysAt(index) ?? this.#monthAt(index, before) ?? this.#rateAt(index, before);
  }

  #writtenMomentAt(index: number): Reading | undefined {
    const { words } = this.#cursor;
    const word = words[index];
    const found = word && this.#moments.find(({ start, end }) => start < word.end && word.start < end);
    if (!found) return undefined;
    let length = 1;
    while ((words[index + length]?.start ?? found.end) < found.end) length++;
    return momentReading(found.moment, length);
  }

  #daysAt(index: number): Reading[] | undefined {
    const cursor = this.#cursor;
    const dayAt = (at: number): Match<number[]> | undefined =>
      cursor.form(at).length > 3 || cursor.words[at]?.capitalised ? cursor.match(cursor.language.days, at) : undefined;
    const first = dayAt(index);
    if (!first) return undefined;
    const date = /^,? $/.test(cursor.gap(index + 1)) ? this.#writtenMomentAt(index + 1) : undefined;
    if (date?.figure?.kind === "date")
      return [{ ...date, length: date.length + 1, figure: { ...date.figure, weekday: first.value[0] ?? 0 } }];
    const lastAt = /^\.? ?[-–] ?$/.test(cursor.gap(index + 1))
      ? index + 1
      : cursor.roleLength(index + 1, "to")
        ? index + 2
        : -1;
    const [from = 0] = first.value;
    const to = dayAt(lastAt)?.value[0];
    const days =
      to === undefined ? first.value : Array.from({ length: ((to - from + 7) % 7) + 1 }, (_, n) => (from + n) % 7);
    const length = to === undefined ? first.length : lastAt - index + 1;
    return days.map((day) => ({ length, term: WEEKDAYS[day], tags: WEEKDAY }));
  }

  /** A month alone is one only after a small word: "in May", but not "May we help?". */
  #monthAt(index: number, before: readonly Token[]): Reading[] | undefined {
    const cursor = this.#cursor;
    const previous = before.at(-1);
    if (!previous || previous.term) return undefined;
    const written = cursor.written(index);
    const month = written.length > 3 || /^ma[iy]$/i.test(written) ? monthNamed(written, cursor.language) : undefined;
    const moment = month && !/^(?:may|march)$/.test(written) ? momentOf([{ month }]) : undefined;
    return moment && [momentReading(moment, 1)];
  }

  #rateAt(index: number, before: readonly Token[]): Reading[] | undefined {
    const cursor = this.#cursor;
    const rate = (seconds: number, length: number): Reading[] => [{ length, term: `/${seconds}`, tags: RATE }];
    const word = cursor.match(cursor.language.rates, index);
    if (word) return rate(word.value.size, word.length);
    const lead = cursor.gap(index).trim() === "/" ? 0 : cursor.roleLength(index, "per") || undefined;
    const unit =
      lead === undefined
        ? undefined
        : (cursor.match(cursor.language.units, index + lead) ?? this.#compoundUnitAt(index + lead));
    if (lead === undefined || unit?.value.dimension !== "duration") return undefined;
    const end = index + lead + unit.length;
    // "Im Jahr 2024" is a date, and "a year" is a rate only after a figure.
    if (/^\d{4}$/.test(cursor.form(end)) && cursor.runsOn(end)) return [{ length: lead + unit.length }];
    const isArticle = (["indefinite", "definite", "in"] as const).some((role) =>
      cursor.language.hasRole(cursor.form(index), role),
    );
    const followsFigure = before.slice(-4).some(isQuantity) && !/[,;:]/.test(cursor.gap(index));
    const isSpan = before.at(-1)?.tags.has("in") || before.at(-1)?.tags.has("under") || cursor.gap(end) === "-";
    return !isArticle || (followsFigure && !isSpan) ? rate(unit.value.size, lead + unit.length) : undefined;
  }

  /** A "Steuerjahr" is a year. */
  #compoundUnitAt(index: number): Match<Unit> | undefined {
    const { data, units } = this.#cursor.language;
    const form = this.#cursor.form(index);
    const value =
      data.nounEndings && form.length > 7 ? (units.get([form.slice(-4)]) ?? units.get([form.slice(-5)])) : undefined;
    return value && { value, length: 1 };
  }

  quantityAt(index: number, before: readonly Token[]): Reading[] | undefined {
    const cursor = this.#cursor;
    // A capital makes "5G" and "4K" names, and not grams or thousands.
    const read =
      /^[2-8][GK]$/.test(cursor.written(index)) && !/[$€£]/.test(cursor.gap(index))
        ? undefined
        : readQuantity(cursor, index);
    if (!read) return undefined;
    const length = read.last - index + 1;
    const previous = before.at(-1);
    const isEdition =
      !!previous?.term &&
      cursor.runsOn(index) &&
      /.\p{Lu}/u.test(cursor.written(index - 1)) &&
      !isEverydayName(previous.form);
    if (!isEdition && this.#isYear(read, index, previous))
      return [momentReading({ kind: "date", readings: [cursor.form(index)], implies: [] }, 1)];
    if (this.#isPartOfName(read, index, previous)) return [{ length: 1, term: cursor.form(index), isName: true }];
    if (this.#isNumbering(read, index, previous)) return [{ length: 1 }];
    const { quantity, start, end, suffix } = read;
    if (quantity.value === 0 && isCurrency(quantity.dimension)) return [{ length, start, end, term: ":free" }];
    // "One" is more often a pronoun than a count.
    const isCounting = cursor.runsOn(read.last + 1) && !cursor.match(cursor.language.roles, read.last + 1);
    if (quantity.spelling === "words" && quantity.value === 1 && !quantity.dimension && !isCounting)
      return [{ length }];
    const figure: Quantity = {
      ...quantity,
      bound: (quantity.bound === "over" ? undefined : boundOf(before, cursor.gap(index))) ?? quantity.bound,
    };
    const counted = suffix ? [{ length, term: suffix, stem: suffix }] : [];
    return [{ length, start, end, figure, term: amountKey(figure.value) }, ...counted];
  }

  #isYear({ quantity, last }: ReadQuantity, index: number, previous: Token | undefined): boolean {
    const cursor = this.#cursor;
    if (quantity.dimension || last > index || !/^(?:1[6-9]|20)\d\d$/.test(cursor.form(index))) return false;
    const isCounting = cursor.runsOn(index + 1) && !cursor.match(cursor.language.roles, index + 1);
    const isPlural = /[^s]s$/.test(cursor.form(index + 1)) && !cursor.words[index + 1]?.capitalised;
    const isDated = (["in", "since", "until", "our", "definite"] as const).some((role) => previous?.tags.has(role));
    return isDated || !(isCounting && (isPlural || quantity.value % 100 === 0));
  }

  /** "SAML 2.0", "GPT-4", "Furan 3" and "18 Mill Street". */
  #isPartOfName({ quantity, last, suffix }: ReadQuantity, index: number, previous: Token | undefined): boolean {
    const cursor = this.#cursor;
    if (quantity.spelling !== "digits" || last > index || suffix || /[$€£¥₹]/.test(cursor.gap(index))) return false;
    if (quantity.dimension) return false;
    const { data, meanings } = cursor.language;
    const isStreet = (at: number): boolean => meanings.get([cursor.stem(at)])?.classes.has("street") ?? false;
    const namesStreet = cursor.words[index + 1]?.capitalised
      ? [2, 3].some((ahead) => cursor.words[index + ahead]?.capitalised && isStreet(index + ahead))
      : isStreet(index + 1) && !!cursor.words[index + 2] && !data.rarity;
    const isPostcode =
      /^\d{5}$/.test(cursor.form(index)) &&
      (!cursor.runsOn(index + 1) || !!cursor.words[index + 1]?.capitalised) &&
      /,/.test(cursor.gap(index) + cursor.gap(index - 1));
    if (
      namesStreet ||
      isPostcode ||
      (/^\d+$/.test(cursor.form(index)) &&
        /^\([a-z]\)/.test(cursor.sentence.text.slice((cursor.words[index]?.end ?? 0) - cursor.sentence.start)))
    )
      return true;
    if (cursor.gap(index).endsWith(")(") || (cursor.gap(index) === "." && previous?.isCapitalised)) return true;
    if (!previous?.term || previous.figure || previous.tags.has("weekday") || !cursor.runsOn(index)) return false;
    // The key `iso_27001_certified` has lost its capitals.
    const isInKey =
      previous.form.length <= 4 &&
      [1, 2, 3].some((ahead) => cursor.gap(index + ahead).startsWith(":")) &&
      index <= 3 &&
      !previous.isCapitalised;
    if (isInKey) return true;
    const name = cursor.written(index - 1);
    const isCoined = /.\p{Lu}/u.test(name) && !isEverydayName(previous.form);
    if (isCoined && quantity.value < 100_000 && !/,/.test(cursor.form(index)) && !/[^s]s$/.test(cursor.form(index + 1)))
      return true;
    if (!/^\p{Lu}/u.test(name)) return /^\d+\.\d+$/.test(cursor.form(index)) && previous.tags.has("label");
    if (
      cursor.gap(index) === "-" ||
      ((isCoined || (index > 1 && !data.nounEndings && !isEverydayName(previous.form))) && quantity.value < 10)
    )
      return true;
    const isCounting = cursor.runsOn(index + 1) && !cursor.match(cursor.language.roles, index + 1);
    if (data.nounEndings) return !isCounting && !data.nounEndings.test(previous.form) && quantity.value < 1000;
    const isOrdinaryOpener = index === 1 && (data.rarity?.(previous.form) ?? 1) < 4;
    const isPlural = /[^s]s$/.test(cursor.form(index + 1));
    return (
      !isOrdinaryOpener && !/,/.test(cursor.form(index)) && (!isCounting || !isPlural || /\./.test(cursor.form(index)))
    );
  }

  /** "Step 2", "[3]", "1/6" before a post, and "2." in a list within a line. */
  #isNumbering({ quantity, suffix }: ReadQuantity, index: number, previous: Token | undefined): boolean {
    const cursor = this.#cursor;
    if (quantity.dimension || suffix || quantity.value > 999) return false;
    const gap = cursor.gap(index);
    const after = cursor.gap(index + 1);
    const isCounting = cursor.runsOn(index + 1) && !cursor.match(cursor.language.roles, index + 1);
    if (previous?.tags.has("label") && /^\.? $/.test(gap)) return previous.isCapitalised || !isCounting;
    if (quantity.spelling !== "digits" || quantity.value > 99) return /[#[^]$/.test(gap);
    if (/[#[^]$/.test(gap) || (index === 1 && gap === "/" && !previous?.term)) return true;
    if (index === 0) return /^(?:[.)]\s|\/|\uFE0F?\u20E3|\.$)/.test(after) && cursor.form(1) !== "7";
    return (
      /^[.)] $/.test(after) && !!cursor.words[index + 1] && (after === ". " || !/\($/.test(gap) || quantity.value < 10)
    );
  }
}

function momentReading(figure: Moment, length: number): Reading {
  return { length, figure, term: `@${figure.readings[0] ?? figure.yearsFromNow}` };
}

function boundOf(before: readonly Token[], gap: string): Quantity["bound"] {
  if (/[<≤]\s?[$€£]?$/.test(gap)) return "under";
  if (/[>≥]\s?[$€£]?$/.test(gap)) return "over";
  if (/[~≈]\s?[$€£]?$/.test(gap)) return "about";
  const previous = before.at(is(before.at(-1), "indefinite", "definite") && !is(before.at(-1), "about") ? -2 : -1);
  return /[,;:]/.test(gap) ? undefined : BOUNDS.find((bound) => previous?.tags.has(bound));
}

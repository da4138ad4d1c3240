import { overlapTest, type Span } from "../../formats/spans.ts";
import { gapBefore } from "../text/names.ts";
import type { Sentence } from "../text/sentences.ts";
import { urlsIn } from "../text/urls.ts";
import { isContentWord, stemOf, type Word, wordSet } from "../text/words.ts";
import { type Moment, momentsIn } from "./calendar.ts";
import { mayStartNumeral, type Numeral, readNumeral } from "./numerals.ts";
import { isCurrency, periodNamed, type Unit, unitNamed } from "./units.ts";

/** A quantity, with what it counts. */
export interface Quantity extends Span {
  kind: "quantity";
  /** In the base unit of its dimension. */
  value: number;
  precision: number;
  dimension: string | undefined;
  /** The seconds in the period of a rate, as in "$99 a month". */
  per: number | undefined;
  bound: "over" | "under" | "about" | undefined;
  spelledOut: boolean;
  /** Roots of the words that say what is counted: "12 small ports". */
  counts: string[];
  /** It is the value of a `key: value` pair, which leaves its unit to the key. */
  isField?: boolean;
  /** Roots of the content words around it. */
  context: string[];
  /** The same, less what the figures beside it count. */
  about?: string[];
  /** The index of its first word in the sentence. */
  word: number;
}

/** A year, date, time or version, which is either stated in a source or not. */
export interface Dated extends Omit<Moment, "kind"> {
  kind: Moment["kind"] | "year" | "version";
  context: string[];
  word: number;
}

export type Figure = Quantity | Dated;

const LONG_DIGITS =
  /(?<![\d.,])(?:\+\d|\(\d|\d{3}[ .-]\d{3}[.-]|\d{3}-\d\d+-|\d{4}[ -]\d{4}[ -]\d|0\d{2}|\d{9})[\d ().-]{0,30}\d/g;
const BEFORE_A_YEAR = wordSet(
  "in since from until till by of for during through before after early late mid spring summer autumn fall winter year founded established est circa",
);
const MULTIPLES = new Map(Object.entries({ twice: 2, doubled: 2, tripled: 3, quadrupled: 4, tenfold: 10 }));
const SHARES = new Map(
  Object.entries({ half: 50, halved: 50, third: 100 / 3, thirds: 200 / 3, quarter: 25, quarters: 75 }),
);
const CONTEXT_WORDS = 9;

/** Every figure in a sentence, in any spelling. Telephone and account numbers are not figures. */
export function figuresIn(sentence: Sentence): Figure[] {
  const { words, text, start } = sentence;
  const isImplied = ({ form }: Word): boolean => MULTIPLES.has(form) || SHARES.has(form) || form === "decade";
  if (!words.some((word) => mayStartNumeral(word) || isImplied(word))) return [];
  const shift = <T extends Span>(span: T): T => ({ ...span, start: span.start + start, end: span.end + start });
  const hasDigits = /\d/.test(text);
  const moments = hasDigits ? momentsIn(text).map(shift) : [];
  const codes = hasDigits
    ? [...text.matchAll(LONG_DIGITS)].filter(
        ([code]) => code.replace(/\D/g, "").length >= 9 && !/^0+$/.test(code.slice(0, 3)),
      )
    : [];
  const isCode = overlapTest(
    [
      ...codes.map(({ 0: code, index }) => ({ start: index, end: index + code.length })),
      ...(hasDigits ? urlsIn(text) : []),
    ].map(shift),
  );
  const figures: Figure[] = [];
  let nextMoment = 0;
  for (let index = 0; index < words.length; index++) {
    const word = words[index] as Word;
    const moment = moments[nextMoment];
    if (moment && word.end > moment.start) {
      nextMoment++;
      if (word.kind !== "address") figures.push({ ...moment, context: contextOf(sentence, index, index), word: index });
      while ((words[index + 1]?.start ?? moment.end) < moment.end) index++;
    } else if ((mayStartNumeral(word) || isImplied(word)) && !isCode(word)) {
      const figure = readFigure(sentence, index);
      if (figure) figures.push(figure);
      while (figure && (words[index + 1]?.start ?? figure.end) < figure.end) index++;
    }
  }
  const quantities = shareAcrossRanges(figures, sentence).filter((figure) => figure.kind === "quantity");
  quantities.forEach((quantity, index) => {
    const neighbours = [quantities[index - 1], quantities[index + 1]].flatMap((other) => other?.counts ?? []);
    quantity.about = quantity.context.filter((stem) => !neighbours.includes(stem));
  });
  return figures;
}

function readFigure(sentence: Sentence, index: number): Figure | undefined {
  const { words, text, start } = sentence;
  const word = words[index] as Word;
  const dated = (kind: Dated["kind"]): Dated => {
    return {
      kind,
      start: word.start,
      end: word.end,
      readings: [word.form],
      implies: [],
      context: contextOf(sentence, index, index),
      word: index,
    };
  };
  const numeral = readNumeral(words, index, (from, to) => text.slice(Math.max(0, from - start), to - start));
  if (!numeral) return /^\d+(?:\.\d+){2}$/.test(word.form) ? dated("version") : impliedQuantity(sentence, index);
  // "COVID-19" and "GPT-4" are names.
  if (gapBefore(sentence, index) === "-" && words[index - 1]?.capitalised && !numeral.spelledOut && !numeral.suffix)
    return undefined;
  const quantity = quantityOf(sentence, index, numeral);
  if (!quantity || quantity.dimension || !/^(?:1[6-9]|20)\d\d$/.test(word.form) || numeral.last > index)
    return quantity;
  const countsPlural =
    quantity.counts.length > 0 && /[^s]s$/.test(words[index + 1]?.form ?? "") && !words[index + 1]?.capitalised;
  return BEFORE_A_YEAR.has(words[index - 1]?.form ?? "") || !(countsPlural || quantity.bound)
    ? dated("year")
    : quantity;
}

function quantityOf(sentence: Sentence, index: number, numeral: Numeral): Quantity | undefined {
  const { words } = sentence;
  let { last } = numeral;
  let [start, end] = [words[index]?.start ?? 0, words[last]?.end ?? 0];
  const symbolBefore = /([$€£¥₹]) ?$/.exec(gapBefore(sentence, index).slice(-2));
  const symbolAfter = /^\+? ?([%×€¢])|^\+/.exec(gapBefore(sentence, last + 1).slice(0, 3));
  const codeBefore = unitNamed(words[index - 1]?.form ?? "");
  let unit: Unit | undefined = unitNamed(symbolBefore?.[1] ?? symbolAfter?.[1] ?? numeral.suffix);
  if (!unit && numeral.suffix && !/^[a-z]{1,3}$/.test(numeral.suffix)) return undefined;
  if (/^(?:st|nd|rd|th|s|d|fa)$/.test(numeral.suffix)) return undefined;
  if (
    !unit &&
    isCurrency(codeBefore?.dimension) &&
    /^[a-z]{3}$/.test(words[index - 1]?.form ?? "") &&
    gapBefore(sentence, index) === " "
  )
    unit = codeBefore;
  start -= symbolBefore?.[0].length ?? 0;
  end += symbolAfter?.[0].length ?? 0;
  const next = (ahead: number): string =>
    /^[+%]{0,2}[^\S\n]?$|^-$/.test(gapBefore(sentence, last + ahead)) ? (words[last + ahead]?.form ?? "") : "";
  const isPlus = symbolAfter?.[0].startsWith("+") || next(1) === "plus" || (next(1) === "or" && next(2) === "more");
  const filler = /^(?:plus|business|working|full|consecutive|straight|more|us|per)$/.test(next(1)) ? 1 : 0;
  const named =
    next(1) === "per"
      ? next(2) === "cent"
        ? unitNamed("%")
        : undefined
      : (unitNamed(next(1 + filler)) ?? comparedTimes(next(1), next(2)));
  if (named && (!unit || named.dimension === unit.dimension)) {
    [unit, last] = [named, last + 1 + filler];
    end = words[last]?.end ?? end;
  }
  const size = unit?.size ?? 1;
  const counted = countedAfter(sentence, last);
  const counts = counted.length > 0 || unit ? counted : labelBefore(sentence, index);
  return {
    kind: "quantity",
    start,
    end,
    value: numeral.value * size * (numeral.vague ? 2 : 1),
    precision: numeral.precision * size,
    dimension: unit?.dimension,
    per: periodAfter(sentence, last, isCurrency(unit?.dimension)),
    bound: isPlus || numeral.vague ? "over" : boundBefore(sentence, index),
    spelledOut: numeral.spelledOut,
    isField: counts !== counted,
    counts: numeral.suffix && !unit ? [numeral.suffix, ...counts] : counts,
    context: contextOf(sentence, index, last),
    word: index,
  };
}

/** "Three times faster" multiplies; "three times a day" counts. */
function comparedTimes(word: string, following: string): Unit | undefined {
  return word === "times" && /^(?:as|more|less|the|\w+er)$/.test(following) ? unitNamed("x") : undefined;
}

/** Figures with no numeral: "doubled", "by a third", "a decade". */
function impliedQuantity(sentence: Sentence, index: number): Quantity | undefined {
  const { words } = sentence;
  const { form, start, end } = words[index] as Word;
  const before = words
    .slice(Math.max(0, index - 4), index)
    .map((word) => word.form)
    .join(" ");
  const base = { kind: "quantity", start, end, per: undefined, spelledOut: true, word: index } as const;
  const around = { counts: [], context: contextOf(sentence, index, index), bound: boundBefore(sentence, index) };
  const [multiple, share] = [MULTIPLES.get(form), SHARES.get(form)];
  if (multiple && (form !== "twice" || words[index + 1]?.form === "as"))
    return { ...base, ...around, value: multiple, precision: 1, dimension: "times" };
  if (
    share &&
    (form === "halved" || /\b(?:by|in)(?: (?:over|about|nearly|almost|more than|roughly))?(?: a)?$/.test(before)) &&
    !/^(?:an?|the|party)$/.test(words[index + 1]?.form ?? "")
  ) {
    return { ...base, ...around, value: share, precision: 1, dimension: "percent", bound: around.bound ?? "about" };
  }
  const decade = form === "decade" && /\ba$/.test(before) ? unitNamed(form) : undefined;
  return (
    decade && {
      ...base,
      ...around,
      value: decade.size,
      precision: 1,
      dimension: "duration",
      bound: around.bound ?? "over",
    }
  );
}

function boundBefore(sentence: Sentence, index: number): Quantity["bound"] {
  const at = (sentence.words[index]?.start ?? 0) - sentence.start;
  const before = sentence.text
    .slice(Math.max(0, at - 28), at)
    .toLowerCase()
    .replace(/(?:\ba |[$€£¥₹])$/, "");
  if (/(?:\b(?:no more than|(?:less|fewer) than|under|below|at most|within) |[<≤] ?)$/.test(before)) return "under";
  if (
    /(?:\b(?:over|(?:more|greater) than|at least|upwards of|above|in excess of|north of|exceed\w*) |[>≥] ?)$/.test(
      before,
    )
  )
    return "over";
  return /(?:\b(?:about|around|roughly|approx\w*\.?|nearly|almost|close to|some|estimated) |[~≈] ?)$/.test(before)
    ? "about"
    : undefined;
}

function countedAfter(sentence: Sentence, last: number): string[] {
  const counts: string[] = [];
  for (let at = last + 1; at <= last + 5 && counts.length < 3; at++) {
    const word = sentence.words[at];
    if (!word || !/^[+%]{0,2}[^\S\n]?$|^-$/.test(gapBefore(sentence, at)) || /^\d/.test(word.form)) break;
    if (!isContentWord(word)) {
      if (counts.length === 0 && /^(?:of|our|the|more|other|its)$/.test(word.form)) continue;
      break;
    }
    counts.push(stemOf(word.form));
    // A plural is the noun itself: what follows is its verb.
    if (/[^su]s$|^people$/.test(word.form) && !/[^su]s$/.test(sentence.words[at + 1]?.form ?? "")) break;
  }
  return counts;
}

/** In `berths: 40`, the key says what is counted. */
function labelBefore(sentence: Sentence, index: number): string[] {
  if (!/^: ?$/.test(gapBefore(sentence, index))) return [];
  const label: string[] = [];
  for (let at = index - 1; at >= Math.max(0, index - 5); at--) {
    const word = sentence.words[at] as Word;
    if (isContentWord(word)) label.push(stemOf(word.form));
    if (at > 0 && gapBefore(sentence, at) !== " ") break;
  }
  return label;
}

function periodAfter(sentence: Sentence, last: number, isMoney: boolean): number | undefined {
  for (let at = last + 1; at <= last + 4; at++) {
    const [word, gap] = [sentence.words[at], gapBefore(sentence, at)];
    if (!word || /[,;(]/.test(gap) || /^(?:\d|and$|or$|in$|for$)/.test(word.form)) return undefined;
    const isRate =
      gap.trim() === "/" ||
      /^(?:an?|per|each|every)$/.test(sentence.words[at - 1]?.form ?? "") ||
      (/ly$/.test(word.form) && (isMoney || at > last + 1));
    const period = isRate ? periodNamed(word.form) : undefined;
    if (period) return period;
  }
  return undefined;
}

/** The content words near a figure, within its clause where another figure is close by. */
function contextOf(sentence: Sentence, first: number, last: number): string[] {
  const { words } = sentence;
  const context: string[] = [];
  for (const step of [-1, 1]) {
    let clause: string[] = [];
    let pastClause = false;
    for (let n = 1; n <= CONTEXT_WORDS; n++) {
      const at = (step < 0 ? first : last) + step * n;
      const word = words[at];
      if (!word) break;
      pastClause ||= /^(?:and|but|while)$/.test(word.form) || /[,;]/.test(gapBefore(sentence, step < 0 ? at + 1 : at));
      if (pastClause && mayStartNumeral(word)) {
        clause = [];
        break;
      }
      if (isContentWord(word) && !/^\d/.test(word.form)) (pastClause ? clause : context).push(stemOf(word.form));
    }
    context.push(...clause);
  }
  return context;
}

/** In "5 to 10 days" and "$5-10", both ends have the unit and count the same thing. */
function shareAcrossRanges(figures: Figure[], { text, start }: Sentence): Figure[] {
  figures.forEach((low, index) => {
    const high = figures[index + 1];
    if (low.kind !== "quantity" || high?.kind !== "quantity") return;
    if (!/^(?: ?[-–—/] ?| (?:to|or|and|out of|in) )$/.test(text.slice(low.end - start, high.start - start))) return;
    if (!low.dimension && high.dimension)
      Object.assign(low, {
        dimension: high.dimension,
        value: low.value * sizeOf(high, text, start),
        precision: high.precision,
      });
    if (!high.dimension && isCurrency(low.dimension) && high.counts.length === 0) high.dimension = low.dimension;
    if (low.counts.length === 0) low.counts = high.counts;
    low.per ??= high.per;
  });
  return figures;
}

function sizeOf(quantity: Quantity, text: string, offset: number): number {
  const name = /[a-z]+$/i.exec(text.slice(quantity.start - offset, quantity.end - offset))?.[0] ?? "";
  return unitNamed(name.toLowerCase())?.size ?? 1;
}

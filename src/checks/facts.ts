import type { Source } from "../formats/source/parse.ts";
import { isRival, supportsDate, supportsQuantity } from "./figures/compare.ts";
import { type Dated, type Figure, figuresIn, type Quantity } from "./figures/figures.ts";
import { hoursIn } from "./figures/hours.ts";
import { unitNamed } from "./figures/units.ts";
import { type Flag, flagKeys, flagsIn } from "./grounding/flags.ts";
import { polarityOfHeading } from "./grounding/polarity.ts";
import { passagesOf } from "./passages.ts";
import { abbreviatedPlaces } from "./text/places.ts";
import { runsOf } from "./text/runs.ts";
import { urlsIn } from "./text/urls.ts";
import { stemOf } from "./text/words.ts";
import type { Origin } from "./types.ts";

/** A sentence that claims may rest on. */
export interface Evidence {
  origin: Origin;
  text: string;
  heading: string;
  isHeading: boolean;
}

export interface Document {
  origin: Origin;
  markdown: string;
  /** It was CSV or JSON. */
  isData?: boolean;
}

/** Repetitive text must not make one look-up slow, so a key remembers only this many places. */
const MAX_PER_KEY = 200;
const MAX_CANDIDATES = 8;
const NAME_START = 4;
const WEEK = 604_800;

export function addTo<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const values = map.get(key);
  if (!values) map.set(key, [value]);
  else if (values.length < MAX_PER_KEY && values.at(-1) !== value) values.push(value);
}

export function amountKey({ value }: Quantity): number {
  return Number(value.toPrecision(9));
}

/** What some documents say, indexed for look-up. Build it once and use it for many drafts. */
export class Facts {
  readonly byStem = new Map<string, Evidence[]>();
  readonly runs = new Set<number>();
  readonly pages = new Map<string, Evidence>();
  /** Yes-or-no facts by their last word, and how many different ones start with each first word. */
  readonly flags = new Map<string, [Flag, Evidence][]>();
  readonly flagPrefixes = new Map<string, Set<string>>();
  /** The times of day that are given for each day of the week. */
  readonly hours = new Map<number, Set<string>>();
  /** Whether any of it is a source in sentences. A table has no wording for a draft to follow. */
  hasProseSource = false;
  #hoursEvidence: Evidence | undefined;
  readonly #nameStarts = new Set<string>();
  readonly #quantities = new Map<number | string, [Quantity, Evidence][]>();
  readonly #dates = new Map<string, [Dated, Evidence][]>();

  constructor(documents: readonly Document[]) {
    for (const { origin, markdown, isData } of documents) {
      this.hasProseSource ||= origin.kind !== "section" && !isData;
      for (const { sentence, heading } of passagesOf(markdown)) {
        const evidence = { origin, text: sentence.text, heading, isHeading: sentence.isHeading };
        if (!sentence.isHeading) for (const flag of flagsIn(sentence.text)) this.#addFlag(flag, evidence);
        for (const form of [...sentence.words.map((word) => word.form), ...abbreviatedPlaces(sentence.text)]) {
          if (form.length >= NAME_START) this.#nameStarts.add(form.slice(0, NAME_START));
        }
        for (const word of sentence.words) addTo(this.byStem, stemOf(word.form), evidence);
        for (const { days, times } of hoursIn(sentence.text)) {
          this.#hoursEvidence ??= evidence;
          for (const day of days)
            this.hours.set(day, new Set([...(this.hours.get(day) ?? []), ...times.flat()].slice(0, MAX_PER_KEY)));
        }
        for (const run of runsOf(sentence.words)) this.runs.add(run.hash);
        for (const figure of figuresIn(sentence)) {
          const isDenied = /\b(?:not|never) (?:yet )?(?:have |reached |serve )?$/i.test(
            sentence.text.slice(0, figure.start - sentence.start).slice(-24),
          );
          if (!isDenied && polarityOfHeading(heading) !== "denied") this.#addFigure(figure, evidence);
        }
        for (const { page, host } of urlsIn(sentence.text)) {
          this.pages.set(page, evidence);
          if (!this.pages.has(host)) this.pages.set(host, evidence);
        }
      }
    }
  }

  #addFlag(flag: Flag, evidence: Evidence): void {
    const [first = ""] = flag.forms;
    for (const key of flagKeys(flag)) {
      const isRepeat = this.flags
        .get(key)
        ?.some(([known]) => known.polarity === flag.polarity && known.forms.join() === flag.forms.join());
      if (!isRepeat) addTo(this.flags, key, [flag, evidence]);
    }
    if (flag.isField)
      this.flagPrefixes.set(first, (this.flagPrefixes.get(first) ?? new Set<string>()).add(flag.forms.join()));
  }

  /** "Norwegian" is as good as known where "Norway" is. */
  hasNameLike(form: string): boolean {
    return this.#nameStarts.has(form.slice(0, NAME_START));
  }

  #addFigure(figure: Figure, evidence: Evidence): void {
    if (figure.kind === "quantity") {
      for (const key of keysOf(figure)) addTo(this.#quantities, key, [figure, evidence]);
    } else {
      for (const key of [...figure.readings, ...figure.implies]) addTo(this.#dates, key, [figure, evidence]);
    }
  }

  /** The sentence that makes a figure true. */
  supportFor(claim: Figure): Evidence | undefined {
    if (claim.kind !== "quantity") {
      return claim.readings
        .flatMap((key) => this.#dates.get(key) ?? [])
        .find(([fact]) => supportsDate(fact, claim))?.[1];
    }
    const isDaysAWeek = claim.per === WEEK && claim.dimension === "duration";
    // Opening hours list the days without counting them.
    if (isDaysAWeek && this.hours.size === claim.value / (WEEK / 7)) return this.#hoursEvidence;
    for (const key of keysOf(claim)) {
      const peers = this.#quantities.get(`unit ${claim.dimension}`) ?? [];
      const candidates = (this.#quantities.get(key) ?? [])
        .filter(([fact]) => supportsQuantity(fact, claim))
        .slice(0, MAX_CANDIDATES);
      const found = candidates.find(([fact]) => !peers.some(([other]) => isRival(other, fact, claim)));
      if (found) return found[1];
    }
    return undefined;
  }
}

/** An exact amount is found by its value; a rounded or bounded one by its unit or by what it counts. */
function keysOf(quantity: Quantity): (number | string)[] {
  const keyUnits = quantity.isField ? quantity.counts.flatMap((stem) => unitNamed(stem)?.dimension ?? []) : [];
  return [
    amountKey(quantity),
    ...quantity.counts,
    ...[quantity.dimension, ...keyUnits].map((dimension) => `unit ${dimension}`),
  ];
}

export function documentOfSource(origin: Origin, { format, markdown }: Source): Document {
  return { origin, markdown, isData: format === "csv" || format === "json" };
}

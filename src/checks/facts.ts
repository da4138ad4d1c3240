import { supportsDate, supportsQuantity } from "./figures/compare.ts";
import { type Dated, type Figure, figuresIn, type Quantity } from "./figures/figures.ts";
import { passagesOf } from "./passages.ts";
import { runsOf } from "./text/runs.ts";
import { urlsIn } from "./text/urls.ts";
import { stemOf } from "./text/words.ts";
import type { Origin } from "./types.ts";

/** A sentence that claims may rest on. */
export interface Evidence {
  origin: Origin;
  text: string;
  heading: string;
}

export interface Document {
  origin: Origin;
  markdown: string;
}

/** Repetitive text must not make one look-up slow, so a key remembers only this many places. */
const MAX_PER_KEY = 200;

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
  readonly #quantities = new Map<number | string, [Quantity, Evidence][]>();
  readonly #dates = new Map<string, [Dated, Evidence][]>();

  constructor(documents: readonly Document[]) {
    for (const { origin, markdown } of documents) {
      for (const { sentence, heading } of passagesOf(markdown)) {
        const evidence = { origin, text: sentence.text, heading };
        for (const word of sentence.words) addTo(this.byStem, stemOf(word.form), evidence);
        for (const run of runsOf(sentence.words)) this.runs.add(run.hash);
        for (const figure of figuresIn(sentence)) this.#addFigure(figure, evidence);
        for (const { page, host } of urlsIn(sentence.text)) {
          this.pages.set(page, evidence);
          if (!this.pages.has(host)) this.pages.set(host, evidence);
        }
      }
    }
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
    for (const key of keysOf(claim)) {
      const found = this.#quantities.get(key)?.find(([fact]) => supportsQuantity(fact, claim));
      if (found) return found[1];
    }
    return undefined;
  }
}

/** An exact amount is found by its value; a rounded or bounded one by its unit or by what it counts. */
function keysOf(quantity: Quantity): (number | string)[] {
  return [amountKey(quantity), ...quantity.counts, `unit ${quantity.dimension}`];
}

import type { Setting } from "../statements/passages.ts";
import type { Objection } from "./candidate.ts";

/** What stands between a figure and its companion in brackets: "$2,750 (+46%)", "69k visitors (+151%)". */
const BEFORE_COMPANION = /^[^\s(.]{0,12}(?: \p{L}{1,20})? \([+\-−~]?$/u;
const MAX_GAP = 40;

/** Gathers a draft's objections in order, so that one fault is one finding. */
export class Faults {
  readonly all: Objection[] = [];
  readonly #text: string;
  #lastSetting: Setting | undefined;

  constructor(plainText: string) {
    this.#text = plainText;
  }

  add(objection: Objection, setting: Setting): void {
    const last = this.all.at(-1);
    const end = last && this.#endIfJoined(last, objection, setting);
    if (last && end) last.end = end;
    else this.all.push({ ...objection });
    this.#lastSetting = setting;
  }

  /** A quotation of several sentences is one fault. So are unsourced figures side by side, in a row or in brackets. */
  #endIfJoined(first: Objection, second: Objection, { quotation, kind, block }: Setting): number | undefined {
    const { start, end } = second;
    if (first.rule === "quote" && second.rule === "quote") return quotation && quotation.start < 0 ? end : undefined;
    const areUnsourced = [first, second].every(({ rule, fact }) => rule === "number" && !fact);
    if (!areUnsourced || start <= first.end || start - first.end > MAX_GAP) return undefined;
    const between = this.#text.slice(first.end, start);
    if (BEFORE_COMPANION.test(between)) return this.#text[end] === ")" ? end + 1 : undefined;
    const isSameRow = kind === "cell" && this.#lastSetting?.block === block;
    return isSameRow && !/\d/.test(between) ? end : undefined;
  }
}

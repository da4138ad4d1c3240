import { type Block, blocksOf } from "../blocks.ts";
import { Runs } from "../runs.ts";
import type { Attributes } from "../xml.ts";
import { applyProperty, type Formatting, type Styles } from "./styles.ts";

/** A longer paragraph in a heading's style is body text that its author wanted large. */
const MAX_HEADING_LENGTH = 160;

/** One paragraph as it is read, with the run that is open in it. */
export class Paragraph {
  readonly runs: Runs;
  /** Its end is a tracked deletion, so that it runs on into the next. */
  runsOn = false;
  hasPlainText = false;
  readonly #styles: Styles;
  #formatting: Formatting;
  #run: Formatting = {};

  constructor(styles: Styles, runs = new Runs()) {
    this.#styles = styles;
    this.runs = runs;
    this.#formatting = { ...styles.formatting() };
  }

  get isRunShown(): boolean {
    const { isStruck, isDoubleStruck, isHidden, isBoilerplate } = this.#run;
    return !(isStruck || isDoubleStruck || isHidden || isBoilerplate);
  }

  setProperty(name: string, attributes: Attributes): void {
    if (name === "pStyle") this.#formatting = { ...this.#styles.formatting(attributes.val) };
    else applyProperty(this.#formatting, name, attributes);
  }

  startRun(): void {
    this.#run = { ...this.#formatting };
  }

  setRunProperty(name: string, attributes: Attributes): void {
    if (name === "rStyle") Object.assign(this.#run, this.#styles.formatting(attributes.val ?? ""));
    else applyProperty(this.#run, name, attributes);
  }

  add(text: string, link: string | undefined, font = this.#run.font): void {
    if (!this.isRunShown) return;
    const isSpace = text.trim() === "";
    this.runs.add(text, { isRaised: this.#run.isRaised && !isSpace, link, font });
    this.hasPlainText ||= !this.#run.isBold && !isSpace;
  }

  blocks(): Block[] {
    if (this.#styles.isToDo(this.#formatting)) return [];
    const { outline = 9, list = "0", depth = 0 } = this.#formatting;
    const text = this.runs.text();
    if (outline >= 0 && outline < 9 && text.length <= MAX_HEADING_LENGTH) return blocksOf(text, "heading", outline + 1);
    return blocksOf(text, list === "0" ? "prose" : "item", depth);
  }
}

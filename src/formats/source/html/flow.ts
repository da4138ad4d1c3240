import { singleSpaced, TextBuilder } from "../long-text.ts";
import { withoutUnticked } from "../text/checkboxes.ts";
import { RAISED_END, RAISED_START, withSuperscriptsRead } from "../text/superscripts.ts";

import { withoutDotLeaders } from "../text/tables.ts";
import { isCaptionOf, isLoneFigure } from "../text/wrapping.ts";

const MAX_HELD = 8192;
const TAIL = 80;
const BADGE =
  /^\W{0,3}(?:(?:our )?(?:most )?popular(?: choice| plan)?|best[- ]?(?:value|seller|selling|deal)|recommended|featured|new|sold out|coming soon|limited (?:offer|edition)|save \d{1,2}%|\d{1,2}% off)\W{0,3}$/i;

/** The Markdown of a page or of one table cell, written a line at a time. */
export class Flow {
  blocks = 0;
  /** It has a heading or a table in it. */
  hasStructure = false;
  /** The end of the line so far. */
  tail = "";
  readonly #out = new TextBuilder();
  #line = "";
  #prefix = "";
  /** Part of the line is written already. */
  #isContinued = false;
  #wasItem = false;
  /** The last line, if it was a figure alone. */
  #figure = "";
  #badge = "";
  #isAfterCard = false;
  #edge: "closed" | "opened" | "between" | undefined;
  #hasLineBreak = false;

  get length(): number {
    return this.#out.length + this.#line.length + this.#badge.length;
  }

  text(written: string): void {
    let text = singleSpaced(written.replace(/[\u00AD\u200B\uFEFF]|\u034F|(?<=\s)\u200C/g, ""));
    if (this.#hasLineBreak) {
      if (text.trim() === "") return;
      if (/^ ?\p{Ll}/u.test(text)) text = ` ${text.trimStart()}`;
      else this.endLine();
      this.#hasLineBreak = false;
    }
    if (this.tail === "" || this.tail.endsWith(" ")) text = text.trimStart();
    if (text === "") return;
    this.append(this.#edge ? gapBetween(this.tail.slice(-4), text, this.#edge === "between") + text : text);
  }

  /** Adds to the line as it stands, with no gap. */
  append(text: string): void {
    if (this.#line.length > MAX_HELD && (text.startsWith(" ") || this.#line.length > 2 * MAX_HELD))
      this.#write(this.#line);
    this.#line += text;
    this.tail = (this.tail + text).slice(-TAIL);
    this.#edge = undefined;
  }

  /** An inline element opens or closes here. */
  edge(side: "opened" | "closed"): void {
    const followsSibling = this.#edge === "between" || (this.#edge === "closed" && side === "opened");
    this.#edge = followsSibling ? "between" : side;
  }

  /** A `<br>`, which ends the line unless the sentence carries on after it. */
  lineBreak(): void {
    if (this.#hasLineBreak) this.endLine();
    else this.#hasLineBreak = this.tail !== "";
  }

  /** The marker of a heading or item waits for its text, which may be in a block further in. */
  startLine(prefix: string): void {
    this.endLine();
    this.#prefix = prefix;
  }

  endLine(): void {
    if (this.#line !== "") this.#write(this.#line.trimEnd());
    this.tail = "";
    this.#isContinued = false;
    this.#hasLineBreak = false;
  }

  /** An element with a heading in it has closed. */
  endCard(): void {
    this.endLine();
    this.#writeBadge();
    this.#isAfterCard = true;
  }

  /** Adds finished Markdown. */
  block(markdown: string, separator = "\n\n"): void {
    this.endLine();
    this.#writeBadge();
    this.#out.addAfter(separator, markdown);
    this.#wasItem = false;
    this.#figure = "";
    this.blocks++;
  }

  toString(): string {
    this.endLine();
    this.#writeBadge();
    return this.#out.toString();
  }

  #writeBadge(): void {
    if (this.#badge) this.#out.addAfter("\n\n", this.#badge);
    this.#badge = "";
  }

  #write(line: string): void {
    const text = withoutUnticked(withSuperscriptsRead(withoutDotLeaders(line))).replace(/ {2,}/g, " ");
    this.#line = "";
    if (this.#isContinued) this.#out.add(text);
    else if (text.trim() !== "") {
      this.#open(text.trimStart());
    }
  }

  /** A card's badge stands above its heading, where it would be read as the last line of the card before. */
  #open(text: string): void {
    if (!this.#prefix.startsWith("#")) this.#writeBadge();
    const isBadge = this.#isAfterCard && this.#prefix === "" && BADGE.test(text);
    this.#isAfterCard = false;
    if (isBadge) this.#badge = text;
    else {
      this.#openLine(text);
      this.#writeBadge();
    }
  }

  #openLine(text: string): void {
    const isItem = this.#prefix.endsWith("- ");
    const isFigure = isLoneFigure(text);
    const line = isFigure && !isItem ? text : this.#prefix + text;
    if (this.#figure && isCaptionOf(this.#figure, line)) this.#out.add(` ${line}`);
    else {
      this.#out.addAfter(isItem && this.#wasItem ? "\n" : "\n\n", line);
      this.blocks++;
    }
    this.hasStructure ||= line.startsWith("#");
    this.#figure = isFigure ? text : "";
    this.#wasItem = isItem;
    this.#prefix = "";
    this.#isContinued = true;
  }
}

/** Styles set elements apart with no space between them in the markup. */
function gapBetween(tail: string, text: string, areSiblings: boolean): string {
  if (tail.endsWith(RAISED_START) || tail.endsWith(RAISED_END)) return "";
  if (/\d$/.test(tail) && /^\d/.test(text)) {
    const isOneGroup = /\d,\d{3}(?!\d)/.test(tail.slice(-4) + text.slice(0, 3)) && /,\d\d?$/.test(tail);
    if (isOneGroup) return "";
    // After a space alone, three digits would read as thousands.
    return /^\d{3}(?!\d)/.test(text) ? ", " : " ";
  }
  if (/[\d%]$/.test(tail) && /^(?:\p{Sc}\d|\d|\p{L}{3})/u.test(text)) return " ";
  if (/\p{L}{3}$/u.test(tail) && /^(?:\p{Sc}|\d)/u.test(text) && (areSiblings || /\p{Ll}$/u.test(tail))) return " ";
  return areSiblings && /[\p{Ll}.:!?)]$/u.test(tail) && /^\p{Lu}/u.test(text) ? " " : "";
}

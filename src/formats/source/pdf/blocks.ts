import { withScales } from "../table/units.ts";
import { withoutUnticked } from "../text/checkboxes.ts";
import { tableHead, tableRow } from "../text/tables.ts";
import { endsSentence, isCaptionOf, isLoneFigure, joinWrapped, runsOn } from "../text/wrapping.ts";
import { type Extent, extentOf, median, overlap, type Row, type Run } from "./geometry.ts";
import { LIST_MARKER } from "./runs.ts";

export interface Paragraph {
  kind: "paragraph";
  text: string;
  size: number;
  isBold: boolean;
  isItem: boolean;
  lines: number;
  /** Its last line reaches the edge of its column. */
  endsFull: boolean;
}

export interface Table {
  kind: "table";
  /** Empty if it has no header. */
  names: string[];
  rows: string[][];
  columns: Extent[];
}

export type Block = Paragraph | Table;

const MAX_HEADING_LENGTH = 120;
const FIELD = /^\p{Lu}[\p{L} ]{1,24}: /u;
/** A price, a quotation, or a figure such as "2,115 customers". */
const STATES_IN_LARGE_TYPE = /^(?:[\p{Sc}“"]|\d[\d,.]*[%+]? \p{Ll})/u;
const TICKED_ITEM = /^[☐☑☒✓✔✗✘] /;

export function lineOf({ runs, y }: Row): Run {
  const main = runs.reduce((longest, run) => (run.text.length > longest.text.length ? run : longest));
  const text = runs.map((run) => run.text).join(" ");
  return { ...extentOf(runs), text, y, size: main.size, isBold: runs.every(({ isBold }) => isBold) };
}

/** The lines of one column as paragraphs and list items. */
export function paragraphsOf(rows: readonly Row[]): Paragraph[] {
  const lines = rows.map(lineOf);
  const pitches = lines.slice(1).map((line, index) => (line.y - (lines[index]?.y ?? 0)) / line.size);
  const usualPitch = median(
    pitches
      .filter((pitch) => pitch > 0.9)
      .sort((a, b) => a - b)
      .slice(0, pitches.length / 2 + 1),
  );
  const paragraphs: Paragraph[] = [];
  for (const [index, line] of lines.entries()) {
    const above = lines[index - 1];
    const paragraph = paragraphs.at(-1);
    const near = extentOf(lines.slice(Math.max(0, index - 4), index + 4).filter((other) => isSameSize(other, line)));
    const endsFull = line.right > near.right - 0.15 * (near.right - near.left) && line.text.length > 25;
    if (above && paragraph && continues(above, line, near, usualPitch)) {
      paragraph.text = paragraph.text.slice(0, -60) + joinWrapped(paragraph.text.slice(-60), line.text);
      Object.assign(paragraph, { lines: paragraph.lines + 1, endsFull, isBold: paragraph.isBold && line.isBold });
    } else {
      const { text, size, isBold } = line;
      paragraphs.push({ kind: "paragraph", text, size, isBold, isItem: startsItem(text), lines: 1, endsFull });
    }
  }
  return paragraphs;
}

export function startsItem(text: string): boolean {
  return LIST_MARKER.test(text) || TICKED_ITEM.test(text);
}

function isSameSize(a: { size: number }, b: { size: number }): boolean {
  return Math.abs(a.size - b.size) < 0.08 * Math.max(a.size, b.size);
}

function continues(above: Run, line: Run, column: Extent, usualPitch: number): boolean {
  const pitch = (line.y - above.y) / line.size;
  if (!isSameSize(above, line) || overlap(above, line) < 0) return false;
  // A raised mark pushes its line down.
  const isMidSentence = /^\p{Ll}/u.test(line.text) || (/^\d\S* \p{Ll}/u.test(line.text) && !endsSentence(above.text));
  if (pitch > Math.min(Math.max(usualPitch, 1.1) * 1.22, 2.6) && !(pitch < 1.8 && isMidSentence)) return false;
  const isOpen = !endsSentence(above.text) && runsOn(above.text, line.text);
  // A wrapped line may start with a dash or with a number and its stop.
  if (startsItem(line.text) && !(/^[\d–]/.test(line.text) && runsOn(above.text, "") && !startsItem(above.text)))
    return false;
  if (isOpen) return true;
  if (above.isBold !== line.isBold || FIELD.test(line.text) || pitch > 2.1) return false;
  const firstWord = ((line.right - line.left) * (line.text.search(/ |$/) + 1)) / line.text.length;
  const isFull = above.right + firstWord + line.size > column.right;
  const isNarrow = above.text.length < 28 && line.size < 15;
  return isFull && !isNarrow && (!endsSentence(above.text) || Math.abs(line.left - above.left) < line.size / 2);
}

/** Whether a paragraph that starts a column or a page is the rest of the one that ended the last. */
export function carriesOn(ended: Paragraph, started: Paragraph): boolean {
  if (!isSameSize(ended, started) || started.isItem || endsSentence(ended.text)) return false;
  if (ended.isBold !== started.isBold || ended.text.length < 25) return false;
  const opensWithFigure = !ended.isItem && /^\p{Sc}?\d[^.]*\.(?: |$)|^\p{Sc}?\d+\.\d/u.test(started.text.slice(0, 300));
  return runsOn(ended.text, started.text) || opensWithFigure || (ended.endsFull && ended.lines > 1);
}

export function markdownOf(blocks: readonly Block[], bodySize: number): string {
  const pieces: string[] = [];
  let followsItem = false;
  for (const block of blocks) {
    const text = block.kind === "table" ? tableMarkdown(block) : paragraphMarkdown(block, bodySize);
    if (text === "") continue;
    const isItem = text.startsWith("- ");
    const above = pieces.at(-1) ?? "";
    if (isLoneFigure(above) && isCaptionOf(above, text)) pieces.push(" ", text);
    else pieces.push(isItem && followsItem ? "\n" : "\n\n", text);
    followsItem = isItem;
  }
  return pieces.slice(1).join("");
}

function tableMarkdown({ names, rows, columns }: Table): string {
  const facts = rows.filter(([label = ""]) => !/^☐./.test(label)).map((row) => row.map(withoutUnticked));
  const lines = facts.map((row) => tableRow(withScales(row, names)));
  return [tableHead(names, columns.length), ...lines].join("\n");
}

function paragraphMarkdown({ text: written, size, isBold, isItem, lines }: Paragraph, bodySize: number): string {
  const text = withoutUnticked(written).replaceAll("\u00AD", "").trim();
  if (text === "" || isLoneFigure(text)) return text;
  const scale = size / bodySize;
  const isTitle = text.length <= MAX_HEADING_LENGTH && !/[.,;]["”]?$/.test(text) && !STATES_IN_LARGE_TYPE.test(text);
  if (isTitle && scale >= 1.14) return `${scale >= 1.7 ? "#" : scale >= 1.3 ? "##" : "###"} ${text}`;
  if (isTitle && isBold && lines === 1 && scale > 0.95 && !isItem && !/\d|:/.test(text)) return `#### ${text}`;
  return isItem ? `- ${text.replace(LIST_MARKER, "").trim()}` : text.replace(/^(?=#+ |>)/, "\\");
}

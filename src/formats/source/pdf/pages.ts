import { refuseLongText } from "../long-text.ts";
import type { SourcePart } from "../source.ts";
import { isValue, namesColumns } from "../text/tables.ts";
import { endsSentence, joinWrapped, runsOn } from "../text/wrapping.ts";
import { type Block, carriesOn, markdownOf, type Paragraph, paragraphsOf, type Table } from "./blocks.ts";
import { overlap, type Run, rowsOf } from "./geometry.ts";
import { blocksOf } from "./layout.ts";
import { NO_RULES, type Rules } from "./lines.ts";
import { Margins, withoutPageNumber } from "./margins.ts";
import { joinCell } from "./records.ts";

export interface PageText {
  number: number;
  top: number;
  height: number;
  runs: Run[];
  /** Text that is turned against the rest. */
  sideways: Run[][];
  rules: Rules;
}

interface LaidOut {
  number: number;
  blocks: Block[];
  /** Running headers and sideways text, which come after the page's own so that they interrupt nothing. */
  asides: Block[];
}

/** Left and right pages may have different headers. */
const LOOKAHEAD = 2;

/** Turns pages into parts as they come, holding only the few that it needs to compare. */
export class Pages {
  readonly #parts: SourcePart[] = [];
  readonly #margins: Margins;
  readonly #waiting: { page: PageText; marginal: Run[] }[] = [];
  readonly #charactersBySize = new Map<number, number>();
  #previous: LaidOut | undefined;
  #length = 0;

  constructor(pageCount: number) {
    this.#margins = new Margins(pageCount);
  }

  add(page: PageText): void {
    for (const { size, text } of page.runs) {
      const rounded = Math.round(size * 2) / 2;
      this.#charactersBySize.set(rounded, (this.#charactersBySize.get(rounded) ?? 0) + text.length);
    }
    this.#waiting.push({ page, marginal: this.#margins.note(page.runs, page.number, page.top, page.height) });
    if (this.#waiting.length > LOOKAHEAD) this.#layOutNext();
  }

  finish(): SourcePart[] {
    while (this.#waiting.length > 0) this.#layOutNext();
    this.#writePrevious();
    return this.#parts;
  }

  get #bodySize(): number {
    return [...this.#charactersBySize].reduce((most, entry) => (entry[1] > most[1] ? entry : most), [10, 0])[0];
  }

  #layOutNext(): void {
    const next = this.#waiting.shift();
    if (!next) return;
    const { number, runs, sideways, rules } = next.page;
    const bodySize = this.#bodySize;
    const roles = new Map(next.marginal.map((run) => [run, this.#margins.roleOf(run, number, bodySize)]));
    const body = runs.filter((run) => (roles.get(run) ?? "body") === "body");
    const running = runs
      .filter((run) => roles.get(run) === "first")
      .flatMap((run) =>
        paragraphsOf(rowsOf([{ ...run, text: withoutPageNumber(run.text), isBold: false, size: bodySize }])),
      );
    const blocks = blocksOf(body, rules);
    if (this.#previous) carryOver(this.#previous.blocks, blocks);
    this.#writePrevious();
    this.#previous = {
      number,
      blocks,
      asides: [...running, ...sideways.flatMap((turned) => blocksOf(turned, NO_RULES))],
    };
  }

  #writePrevious(): void {
    if (!this.#previous) return;
    const { number, blocks, asides } = this.#previous;
    const markdown = markdownOf([...blocks, ...asides], this.#bodySize);
    this.#length += markdown.length + 2;
    refuseLongText(this.#length);
    this.#parts.push({ place: `page ${number}`, markdown });
  }
}

/** Gives a page the rest of its last sentence, and the next page the column names of a table that runs on to it. */
function carryOver(before: readonly Block[], after: Block[]): void {
  const [first] = after;
  if (first?.kind === "table") {
    const last = before.slice(-2).findLast((block) => block.kind === "table");
    if (last) continueTable(last, first);
    return;
  }
  // Footnotes come between.
  const last = first && before.findLast((block) => block.kind === "table" || block.size > 0.92 * first.size);
  if (first && last?.kind === "table") continueCell(last, first);
  if (!first || last?.kind !== "paragraph" || !carriesOn(last, first)) return;
  const length = /[.!?]["”’)]?(?= \p{Lu})|$/u.exec(first.text);
  const end = (length?.index ?? 0) + (length?.[0].length ?? 0);
  last.text = joinWrapped(last.text, first.text.slice(0, end));
  first.text = first.text.slice(end).trim();
}

function continueCell({ rows }: Table, rest: Paragraph): void {
  const row = rows.at(-1) ?? [];
  const cell = row.at(-1) ?? "";
  if (cell.length < 25 || endsSentence(cell) || !runsOn(cell, rest.text)) return;
  row[row.length - 1] = joinWrapped(cell, rest.text);
  rest.text = "";
}

function continueTable(ended: Table, started: Table): void {
  const [only = []] = ended.rows;
  // A header may be left alone at the foot of a page.
  if (ended.names.length === 0 && ended.rows.length === 1 && namesColumns(only))
    Object.assign(ended, { names: only, rows: [] });
  const isAligned = started.columns.every((column, index) => overlap(column, ended.columns[index] ?? column) > -20);
  if (ended.columns.length !== started.columns.length || !isAligned || ended.names.length === 0) return;
  if (started.names.join() === ended.names.join()) return;
  // A full first row of words is a header of its own if the rows under it are unlike it.
  const isFull = started.names.length > 0 && started.names.slice(1).every(Boolean);
  if (isFull && started.rows[0]?.some(isValue) && !started.names.some(isValue)) return;
  if (started.names.length > 0) started.rows.unshift(started.names);
  started.names = ended.names;
  const [rest = []] = started.rows;
  const broken = ended.rows.at(-1);
  if (!broken || rest.some(isValue) || !rest.includes("") || rest.slice(1).join("") === "") return;
  ended.rows[ended.rows.length - 1] = broken.map((cell, column) => joinCell(cell, rest[column] ?? ""));
  started.rows.shift();
}

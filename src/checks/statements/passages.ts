import type { PlainText } from "../../formats/reading/plain-text.ts";
import { lastAtOrBefore, type Span, spanAt } from "../../formats/spans.ts";
import type { Sentence } from "../text/sentences.ts";
import { type Quotation, quotationsIn } from "./quotations.ts";

/** Where a sentence stands in its document. */
export interface Setting {
  /** The headings above it, outermost first. */
  headings: readonly string[];
  /** The line that introduces its list, the title that opens its paragraph, or the other words in its table row. */
  lead: string;
  /** Whom or what it is about: the name of its table row, or the `name` among its fields. */
  subject: string;
  column: string;
  /** The same for the sentences of one paragraph, list item or table row. */
  block: number;
  kind: "heading" | "item" | "cell" | "prose";
  /** How many items or rows its list or table has. */
  listLength: number;
  /** How many items the list just below it has. */
  listBelow: number;
  /** The quotation that it is part of, in positions within the sentence. */
  quotation: Quotation | undefined;
}

export const PLAIN_SETTING: Setting = {
  headings: [],
  lead: "",
  subject: "",
  column: "",
  block: 0,
  kind: "prose",
  listLength: 0,
  listBelow: 0,
  quotation: undefined,
};

export interface Passage {
  sentence: Sentence;
  setting: Setting;
}

const MAX_CONTEXT_LENGTH = 200;
const MAX_TITLE_WORDS = 6;
const NAME_FIELD = /^(?:full[ _])?name: (.{1,80})$/i;

interface Cell extends Span {
  setting: Pick<Setting, "lead" | "subject" | "column" | "listLength">;
  rowStart: number;
}

/** What a row says of each of its cells. Its first cell names it, and its other short words describe it. */
export function cellSettings(
  row: readonly string[],
  columns: readonly string[],
): Pick<Setting, "lead" | "subject" | "column">[] {
  const [label = ""] = row;
  const describing = row.slice(1, 5).filter((cell) => cell.length <= 30 && !/\d/.test(cell));
  const lead = [columns[0], ...describing].join("; ");
  return row.map((_, index) => ({
    lead: index === 0 ? "" : lead,
    subject: index === 0 || label.length > 80 ? "" : label,
    column: (columns[index] ?? "").slice(0, 80),
  }));
}

function cellsOf({ tables, text }: PlainText): Cell[] {
  const textOf = ({ start, end }: Span): string => text.slice(start, end).trim();
  return tables
    .flatMap(([head = [], ...rows]) => {
      const columns = head.map(textOf);
      return rows.flatMap((row) => {
        const settings = cellSettings(row.map(textOf), columns);
        return row.map((cell, index) => ({
          ...cell,
          rowStart: row[0]?.start ?? 0,
          setting: { lead: "", subject: "", column: "", ...settings[index], listLength: rows.length },
        }));
      });
    })
    .sort((a, b) => a.start - b.start);
}

/** The length of the list that each item is in. */
function listLengths({ items }: PlainText): Map<Span, number> {
  const lists: (typeof items)[] = [];
  items.forEach((item, index) => {
    if (item.start > (items[index - 1]?.end ?? -9) + 1) lists.push([]);
    lists.at(-1)?.push(item);
  });
  return new Map(
    lists.flatMap((list) => {
      const length = list.filter(({ depth }) => depth === list[0]?.depth).length;
      return list.map((item) => [item, length] as const);
    }),
  );
}

function quotationOver({ start, end }: Sentence, quotations: readonly Quotation[]): Quotation | undefined {
  const found = quotations[lastAtOrBefore(quotations, end - 1, (quotation) => quotation.start)];
  return found && found.end > start ? { ...found, start: found.start - start, end: found.end - start } : undefined;
}

/** Each sentence of a draft or a document with its surroundings. Both are read by this, so that they can be compared. */
export function* passagesOf(plain: PlainText, sentences: Iterable<Sentence>): Generator<Passage> {
  const outline = new Outline(plain);
  const quotations = quotationsIn(plain.text);
  let block = 0;
  let previousEnd = 0;
  for (const sentence of sentences) {
    if (plain.text.slice(previousEnd, sentence.start).includes("\n")) block = sentence.start;
    previousEnd = sentence.end;
    const setting = { ...PLAIN_SETTING, block, quotation: quotationOver(sentence, quotations) };
    outline.place(sentence, setting);
    yield { sentence, setting };
  }
}

/** Follows a document's headings, lists and tables as its sentences come. */
class Outline {
  readonly #plain: PlainText;
  readonly #cells: Cell[];
  readonly #columnNames: Span[];
  readonly #listLengths: Map<Span, number>;
  #levels: number[] = [];
  #headings: string[] = [];
  #parents: { depth: number; text: string }[] = [];
  /** The line that may lead into a list. */
  #introduction = "";
  /** The `name` among the fields under this heading. */
  #name = "";
  /** The title that opens this paragraph: "Salt Road. Main House, 5 to 27 February." */
  #runInTitle = "";

  constructor(plain: PlainText) {
    this.#plain = plain;
    this.#cells = cellsOf(plain);
    this.#columnNames = plain.tables
      .flatMap((rows) => (rows.length > 1 ? (rows[0] ?? []) : []))
      .sort((a, b) => a.start - b.start);
    this.#listLengths = listLengths(plain);
  }

  /** Fills in where the next sentence stands. */
  place(sentence: Sentence, setting: Setting): void {
    const text = sentence.text.slice(0, MAX_CONTEXT_LENGTH);
    const heading = spanAt(this.#plain.headings, sentence.start);
    const cell = spanAt(this.#cells, sentence.start);
    const item = spanAt(this.#plain.items, sentence.start);
    setting.headings = this.#headings;
    if (heading) this.#placeHeading(text, heading.level, setting);
    else if (cell) Object.assign(setting, cell.setting, { block: cell.rowStart, kind: "cell" });
    else if (spanAt(this.#columnNames, sentence.start)) setting.kind = "heading";
    else if (item) this.#placeItem(text, item, setting);
    else this.#placeProse(text, sentence, setting);
  }

  #placeProse(text: string, { start, end, words }: Sentence, setting: Setting): void {
    const below = spanAt(this.#plain.items, end + 1);
    setting.listBelow = (below && this.#listLengths.get(below)) ?? 0;
    this.#introduction = /[.!?]$/.test(text) && words.length > 4 ? "" : text;
    this.#parents = [];
    if (start !== setting.block) setting.lead = this.#runInTitle;
    else
      this.#runInTitle =
        text.endsWith(".") && words.length <= MAX_TITLE_WORDS && words.every(({ capitalised }) => capitalised)
          ? text
          : "";
  }

  #placeHeading(text: string, level: number, setting: Setting): void {
    const depth = this.#levels.filter((above) => above < level).length;
    setting.kind = "heading";
    setting.headings = this.#headings.slice(0, depth);
    this.#levels = [...this.#levels.slice(0, depth), level];
    this.#headings = [...setting.headings, text];
    this.#introduction = "";
    this.#name = "";
  }

  #placeItem(text: string, item: Span & { depth: number }, setting: Setting): void {
    this.#parents = this.#parents.filter(({ depth }) => depth < item.depth);
    setting.kind = "item";
    setting.lead = this.#parents.at(-1)?.text ?? this.#introduction;
    setting.subject = /^[^:]{1,40}:/.test(text) ? this.#name : "";
    setting.listLength = this.#listLengths.get(item) ?? 0;
    this.#name = NAME_FIELD.exec(text)?.[1] ?? this.#name;
    this.#parents.push({ depth: item.depth, text });
  }
}

/** Whether a fact is about what its heading names: one branch or plan among several. */
export function isUnderItsSubject({ subject, headings, kind }: Setting): boolean {
  return kind !== "cell" && subject !== "" && subject === headings.at(-1);
}

import type { Block } from "../blocks.ts";
import { refuseTooLarge } from "../errors.ts";
import { withFiguresJoined } from "../figures.ts";
import { graphicBlocks } from "../graphics.ts";
import { type GridCell, type GridRow, newCell, spanOf, tableBlocks } from "../grid.ts";
import { type OfficeFile, PIECE_SIZE } from "../office-file.ts";
import type { Relationships } from "../relationships.ts";
import type { Runs } from "../runs.ts";
import { type Attributes, isOn, isTrue, type XmlHandler } from "../xml.ts";
import { Fields } from "./fields.ts";
import { Paragraph } from "./paragraph.ts";
import type { Styles } from "./styles.ts";

export interface StoryContext {
  file: OfficeFile;
  styles: Styles;
  links: Relationships;
  /** By `footnote 2` or `endnote 2`. Each is taken out when it is referred to. */
  notes: Map<string, Block[]>;
}

/** Earlier formatting, text that is not shown in the line, and equations, whose digits would run together. */
const UNREAD = /^(?:\w+PrChange|tblGridChange|rt|oMath|delText|delInstrText|sdtEndPr)$/;
const MAX_OPEN_PARAGRAPHS = 6;
const CHARACTERS = new Map(Object.entries({ tab: "\t", ptab: "\t", br: "\n", cr: "\n", noBreakHyphen: "-" }));

/** Reads a flow of paragraphs and tables: a document's body, a header, a footer or its notes. */
export class Story implements XmlHandler {
  readonly #context: StoryContext;
  readonly #write: (block: Block) => void;
  readonly #fields = new Fields();
  // These nest, through text boxes and tables in tables.
  readonly #paragraphs: Paragraph[] = [];
  readonly #tables: (GridRow & { isGone?: boolean })[][] = [];
  readonly #containers: GridCell[] = [];
  readonly #controls: { isUnread: boolean }[] = [];
  /** Notes, text boxes and charts, which wait for the end of the paragraph, list or table that they are in. */
  #asides: Block[] = [];
  #unfinished: Runs | undefined;
  #link: string | undefined;
  #isInRun = false;
  #isTicked = false;

  constructor(context: StoryContext, write: (block: Block) => void) {
    this.#context = context;
    this.#write = write;
  }

  open(name: string, attributes: Attributes, parent: string): "skip" | undefined {
    if (UNREAD.test(name)) return "skip";
    if (name === "del" || name === "moveFrom") {
      this.#markDeleted(parent);
      return "skip";
    }
    if (name === "sdtContent" && this.#controls.at(-1)?.isUnread) return "skip";
    if (parent === "rPr") {
      if (this.#isInRun) this.#paragraphs.at(-1)?.setRunProperty(name, attributes);
    } else if (parent === "pPr" || parent === "numPr") {
      this.#paragraphs.at(-1)?.setProperty(name, attributes);
    } else if (parent === "tcPr" || parent === "trPr") {
      this.#setTableProperty(name, attributes);
    } else {
      this.#openStructure(name, attributes);
      this.#openInline(name, attributes, parent);
    }
    return undefined;
  }

  close(name: string, text: string): void {
    if (name === "t") this.#add(text.replace(/[\r\n]/g, " "));
    else if (name === "r") this.#isInRun = false;
    else if (name === "p") this.#closeParagraph();
    else if (name === "instrText") this.#fields.addCode(text);
    else if (name === "fldSimple") this.#fields.mark("end");
    else if (name === "hyperlink") this.#link = undefined;
    else if (name === "checkBox") this.#paragraphs.at(-1)?.add(this.#isTicked ? "☒" : "☐", undefined, "");
    else if (name === "sdt") this.#controls.pop();
    else if (name === "tc") this.#containers.pop();
    else if (name === "txbxContent") this.#setAside(withFiguresJoined(this.#containers.pop()?.blocks ?? []));
    else if (name === "tbl") this.#closeTable();
  }

  /** Writes what is still waiting. */
  flush(): void {
    for (const block of this.#asides.splice(0)) this.#write(block);
  }

  #openStructure(name: string, { val }: Attributes): void {
    const control = this.#controls.at(-1);
    if (name === "p") {
      if (this.#paragraphs.length >= MAX_OPEN_PARAGRAPHS) refuseTooLarge("its text boxes are nested too deeply");
      this.#paragraphs.push(new Paragraph(this.#context.styles, this.#unfinished));
      this.#unfinished = undefined;
      this.#isInRun = false;
    } else if (name === "tbl") this.#tables.push([]);
    else if (name === "tr") {
      this.#context.file.held.spend(PIECE_SIZE);
      this.#tables.at(-1)?.push({ cells: [], isHeader: false });
    } else if (name === "tc" || name === "txbxContent") {
      this.#context.file.held.spend(PIECE_SIZE);
      const cell = newCell();
      this.#containers.push(cell);
      if (name === "tc") this.#tables.at(-1)?.at(-1)?.cells.push(cell);
    } else if (name === "sdt") this.#controls.push({ isUnread: false });
    else if (control && name === "showingPlcHdr") control.isUnread = isOn(val);
    else if (control && name === "docPartGallery")
      control.isUnread ||= /^(?:Table of Contents|Watermarks)/.test(val ?? "");
  }

  #openInline(name: string, attributes: Attributes, parent: string): void {
    const { file, links, notes } = this.#context;
    const character = parent === "r" ? CHARACTERS.get(name) : undefined;
    if (character) this.#add(character);
    else if (name === "r") {
      this.#isInRun = true;
      this.#paragraphs.at(-1)?.startRun();
    } else if (name === "sym" || name === "symEx") {
      const code = Number.parseInt(attributes.char ?? "", 16);
      if (code > 0 && code <= 0x10ffff) this.#add(String.fromCodePoint(code), attributes.font);
    } else if (name === "hyperlink") this.#link = links.address(attributes.id, attributes.anchor);
    else if (name === "fldChar") this.#fields.mark(attributes.fldCharType);
    else if (name === "fldSimple") {
      this.#fields.mark("begin");
      this.#fields.addCode(attributes.instr ?? "");
      this.#fields.mark("separate");
    } else if (name === "checkBox") this.#isTicked = false;
    else if (parent === "checkBox" && (name === "default" || name === "checked")) this.#isTicked = isOn(attributes.val);
    else if (name === "footnoteReference" || name === "endnoteReference") {
      const key = `${name.replace("Reference", "")} ${attributes.id}`;
      if (this.#setAside(notes.get(key) ?? [])) notes.delete(key);
      if (isTrue(attributes.customMarkFollows)) this.#paragraphs.at(-1)?.setRunProperty("vanish", {});
    } else if (parent === "graphicData") this.#setAside(graphicBlocks(file, links, name, attributes));
  }

  #setTableProperty(name: string, { val }: Attributes): void {
    const row = this.#tables.at(-1)?.at(-1);
    const cell = row?.cells.at(-1);
    if (!row) return;
    if (name === "tblHeader") row.isHeader = isOn(val);
    if (name === "hidden") row.isGone = isOn(val);
    if (name === "gridBefore" && Number(val) > 0 && !cell) row.cells.push({ ...newCell(), span: spanOf(val) });
    if (cell && name === "gridSpan") cell.span = spanOf(val);
    if (cell && name === "vMerge") cell.continuesAbove = val !== "restart";
  }

  #markDeleted(parent: string): void {
    const row = this.#tables.at(-1)?.at(-1);
    const paragraph = this.#paragraphs.at(-1);
    if (parent === "trPr" && row) row.isGone = true;
    if (parent === "rPr" && !this.#isInRun && paragraph && this.#containers.length === 0) paragraph.runsOn = true;
  }

  #add(text: string, font?: string): void {
    if (!this.#fields.hidesText) this.#paragraphs.at(-1)?.add(text, this.#link ?? this.#fields.link, font);
  }

  /** Returns whether they are shown: an aside is hidden or struck out with the run that holds it. */
  #setAside(blocks: readonly Block[]): boolean {
    if (!this.#paragraphs.at(-1)?.isRunShown) return false;
    for (const block of blocks) this.#asides.push(block);
    return true;
  }

  #closeParagraph(): void {
    const paragraph = this.#paragraphs.pop();
    const container = this.#containers.at(-1);
    if (!paragraph) return;
    if (container) container.hasPlainText ||= paragraph.hasPlainText;
    const blocks = paragraph.runsOn ? [] : paragraph.blocks();
    if (paragraph.runsOn) this.#unfinished = paragraph.runs;
    this.#emit(blocks);
  }

  #closeTable(): void {
    const rows = (this.#tables.pop() ?? []).filter(({ isGone }) => !isGone);
    this.#emit(tableBlocks(rows, this.#context.file.held));
  }

  #emit(blocks: readonly Block[]): void {
    const container = this.#containers.at(-1);
    // An aside stays under the heading that it was written under.
    if (!container && blocks[0]?.kind === "heading") this.flush();
    for (const block of blocks) {
      if (container) {
        this.#context.file.held.spend(PIECE_SIZE / 2 + block.text.length);
        container.blocks.push(block);
      } else this.#write(block);
    }
    if (!container && blocks.at(-1)?.kind !== "item") this.flush();
  }
}

import type { Block } from "../blocks.ts";
import { DrawingText } from "../drawing-text.ts";
import { graphicBlocks } from "../graphics.ts";
import { type GridRow, newCell, spanOf, tableBlocks } from "../grid.ts";
import { type OfficeFile, PIECE_SIZE } from "../office-file.ts";
import type { Relationships } from "../relationships.ts";
import { type Attributes, isOn, isTrue, type XmlHandler } from "../xml.ts";

/** In English Metric Units, of which an inch has 914,400. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Shape {
  blocks: Block[];
  /** Left out, it is where the slide's layout puts its placeholder. */
  box?: Box | undefined;
  placeholder?: { type: string; index: string };
  link?: string | undefined;
}

/** A shape or group that is open. `inner` is the frame that a group's members are placed in. */
interface Frame extends Shape {
  inner?: Box;
  isHidden?: boolean;
}

const SHAPE = /^(?:sp|grpSp|graphicFrame|pic|cxnSp)$/;
const NO_BOX: Box = { x: 0, y: 0, width: 0, height: 0 };

function placedIn(box: Box, { box: outer, inner }: Frame): Box {
  if (!outer || !inner?.width || !inner.height) return box;
  const across = outer.width / inner.width;
  const down = outer.height / inner.height;
  return {
    x: outer.x + (box.x - inner.x) * across,
    y: outer.y + (box.y - inner.y) * down,
    width: box.width * across,
    height: box.height * down,
  };
}

/** Gathers the shapes of a slide or a layout that hold text, in the order that a screen reader gives them. */
export class Shapes implements XmlHandler {
  readonly all: Shape[] = [];
  isSlideShown = true;
  readonly #file: OfficeFile;
  readonly #links: Relationships;
  readonly #text: DrawingText;
  readonly #open: Frame[] = [];
  #rows: GridRow[] = [];
  #hasHeaderRow = false;

  constructor(file: OfficeFile, links: Relationships) {
    this.#file = file;
    this.#links = links;
    this.#text = new DrawingText(file, links);
  }

  open(name: string, attributes: Attributes, parent: string): "skip" | undefined {
    if (name === "sld") this.isSlideShown = isOn(attributes.show);
    if (!this.isSlideShown || name === "timing" || name === "oleObj") return "skip";
    if (SHAPE.test(name)) {
      this.#open.push({ blocks: [] });
      this.#text.hasBullets = false;
    }
    const shape = this.#open.at(-1);
    if (!shape) return undefined;
    if (name === "cNvPr") shape.isHidden = isTrue(attributes.hidden);
    if (name === "hlinkClick" && parent === "cNvPr") shape.link = this.#links.address(attributes.id);
    if (name === "ph") {
      shape.placeholder = { type: attributes.type?.slice(0, 12) ?? "obj", index: attributes.idx?.slice(0, 12) ?? "0" };
      this.#text.hasBullets = /^(?:body|obj)$/.test(shape.placeholder.type);
    }
    if (parent === "xfrm") setPosition(shape, name, attributes);
    if (parent === "graphicData") shape.blocks = graphicBlocks(this.#file, this.#links, name, attributes);
    return this.#openInTable(name, attributes) ?? this.#text.open(name, attributes, parent);
  }

  close(name: string, text: string, parent: string): void {
    const shape = this.#open.at(-1);
    if (!shape) return;
    this.#text.close(name, text, parent);
    if (name === "txBody")
      Object.assign((parent === "tc" && this.#rows.at(-1)?.cells.at(-1)) || shape, this.#text.take());
    if (name === "tbl") shape.blocks = tableBlocks(this.#rows.splice(0), this.#file.held);
    if (!SHAPE.test(name)) return;
    const isHidden = this.#open.some((frame) => frame.isHidden);
    this.#open.pop();
    if (isHidden || (shape.blocks.length === 0 && !shape.placeholder)) return;
    this.#file.held.spend(PIECE_SIZE + (shape.link?.length ?? 0));
    this.all.push({ ...shape, box: shape.box && this.#open.reduceRight(placedIn, shape.box) });
  }

  #openInTable(name: string, { firstRow, gridSpan, hMerge, vMerge }: Attributes): "skip" | undefined {
    if (name === "tblPr") this.#hasHeaderRow = isTrue(firstRow);
    if (name !== "tr" && name !== "tc") return undefined;
    this.#file.held.spend(PIECE_SIZE);
    this.#text.hasBullets = false;
    if (name === "tr") this.#rows.push({ cells: [], isHeader: this.#hasHeaderRow && this.#rows.length === 0 });
    // The cell to its left already covers it.
    else if (isTrue(hMerge)) return "skip";
    else this.#rows.at(-1)?.cells.push({ ...newCell(), span: spanOf(gridSpan), continuesAbove: isTrue(vMerge) });
    return undefined;
  }
}

function setPosition(frame: Frame, name: string, { x, y, cx, cy }: Attributes): void {
  const key = name.startsWith("ch") ? "inner" : "box";
  const given = /off$/i.test(name) ? { x: Number(x), y: Number(y) } : { width: Number(cx), height: Number(cy) };
  frame[key] = { ...NO_BOX, ...frame[key], ...given };
}

import type { Reading, SourcePart } from "../../source.ts";
import { TextBuffer } from "../../table/text-buffer.ts";
import { type Block, BlockWriter, joinLines, prose } from "../blocks.ts";
import { refuseDamaged } from "../errors.ts";
import { isFigure, withFiguresJoined } from "../figures.ts";
import { type OfficeFile, PIECE_SIZE } from "../office-file.ts";
import { Relationships } from "../relationships.ts";
import { readXml } from "../xml.ts";
import { withCaptionsJoined } from "./captions.ts";
import { type Box, type Shape, Shapes } from "./shapes.ts";

/** Bounds a presentation at about 3,000 slides. */
const SLIDE_SIZE = 50 * PIECE_SIZE;
const PROMPT = /^Click (?:to (?:add|edit)|icon to add) /;

function readShapes(file: OfficeFile, part: string, links: Relationships): Shape[] {
  const shapes = new Shapes(file, links);
  readXml(file.zip, part, shapes);
  return shapes.all;
}

function isTitle({ placeholder, blocks }: Shape): boolean {
  return /^(?:title|ctrTitle)$/.test(placeholder?.type ?? "") && !isFigure(blocks[0]?.text ?? "");
}

function blocksOfShape({ blocks, link }: Shape): Block[] {
  const [first] = blocks;
  // A placeholder of one paragraph is no list.
  const joined = first?.kind === "item" && blocks.length === 1 ? [prose(first.text)] : withFiguresJoined(blocks);
  return joined.map((block, index) =>
    link && index === joined.length - 1 && block.kind !== "row" ? { ...block, text: `${block.text} (${link})` } : block,
  );
}

/** Reads slides one after another, and remembers what they share. */
class Deck {
  readonly #file: OfficeFile;
  readonly #size: { width: number; height: number };
  readonly #layouts = new Map<string, Map<string | undefined, Box | undefined>>();
  readonly #footers = new Set<string>();

  constructor(file: OfficeFile, size: { width: number; height: number }) {
    this.#file = file;
    this.#size = size;
  }

  markdownOf(part: string): string {
    const links = new Relationships(this.#file.zip, part);
    const shapes = readShapes(this.#file, part, links)
      .map((shape) => ({ ...shape, box: shape.box ?? this.#boxInLayout(shape, links) }))
      .filter((shape) => this.#isShown(shape));
    const buffer = new TextBuffer(this.#file.text);
    const writer = new BlockWriter(buffer);
    for (const { blocks } of shapes.filter(isTitle)) {
      const lines = blocks.map(({ text }) => text);
      writer.add({ kind: "heading", text: joinLines(lines, " "), level: 1 });
    }
    for (const shape of withCaptionsJoined(shapes.filter((shape) => !isTitle(shape)))) {
      for (const block of blocksOfShape(shape)) writer.add(block);
    }
    return buffer.text();
  }

  #boxInLayout({ placeholder }: Shape, links: Relationships): Box | undefined {
    const [layout] = placeholder ? links.parts("slideLayout") : [];
    if (!layout) return undefined;
    if (!this.#layouts.has(layout)) {
      const shapes = readShapes(this.#file, layout, new Relationships(this.#file.zip, layout));
      this.#layouts.set(layout, new Map(shapes.map((shape) => [shape.placeholder?.index, shape.box])));
    }
    return this.#layouts.get(layout)?.get(placeholder?.index);
  }

  #isShown({ blocks, box, placeholder }: Shape): boolean {
    const text = blocks[0]?.text;
    if (!text || PROMPT.test(text) || placeholder?.type === "sldNum" || placeholder?.type === "dt") return false;
    if (placeholder?.type === "ftr") {
      if (this.#footers.has(text)) return false;
      this.#footers.add(text);
    }
    // People park old text beside the slide, where no audience sees it.
    const { width, height } = this.#size;
    return !(box && (box.x >= width || box.y >= height || box.x + box.width < 0 || box.y + box.height < 0));
  }
}

export function readPresentation(file: OfficeFile, part: string): Reading {
  const links = new Relationships(file.zip, part);
  const slides: (string | undefined)[] = [];
  const size = { width: Infinity, height: Infinity };
  readXml(file.zip, part, {
    open(name, { id, cx, cy }): undefined {
      if (name === "sldSz") Object.assign(size, { width: Number(cx) || Infinity, height: Number(cy) || Infinity });
      if (name !== "sldId") return;
      file.held.spend(SLIDE_SIZE);
      slides.push(links.part(id));
    },
  });
  const deck = new Deck(file, size);
  const parts = slides.map((slide, index): SourcePart => {
    const place = `slide ${index + 1}`;
    return { place, markdown: deck.markdownOf(slide ?? refuseDamaged(`${place} is missing`)) };
  });
  return { parts: parts.filter(({ markdown }) => markdown !== ""), warnings: [] };
}

import { type Block, blocksOf } from "./blocks.ts";
import { type OfficeFile, PIECE_SIZE } from "./office-file.ts";
import type { Relationships } from "./relationships.ts";
import { type RunStyle, Runs } from "./runs.ts";
import { type Attributes, isTrue, type XmlHandler } from "./xml.ts";

/** Reads the paragraphs of a slide's shapes and tables, and of SmartArt. */
export class DrawingText implements XmlHandler {
  /** Whether a paragraph that does not say has a bullet. */
  hasBullets = false;
  readonly #file: OfficeFile;
  readonly #links: Relationships | undefined;
  #blocks: Block[] = [];
  #hasPlainText = false;
  #runs = new Runs();
  #run: RunStyle & { isStruck?: boolean; isBold?: boolean; symbolFont?: string | undefined } = {};
  #bullet: string | undefined;
  #level = 0;

  constructor(file: OfficeFile, links?: Relationships) {
    this.#file = file;
    this.#links = links;
  }

  /** What was read since the last call. */
  take(): { blocks: Block[]; hasPlainText: boolean } {
    const taken = { blocks: this.#blocks, hasPlainText: this.#hasPlainText };
    this.#blocks = [];
    this.#hasPlainText = false;
    return taken;
  }

  open(name: string, attributes: Attributes, parent: string): "skip" | undefined {
    if (name === "lstStyle" || name === "endParaRPr" || name === "oMath") return "skip";
    if (name === "fld" && /^(?:slidenum|datetime)/.test(attributes.type ?? "")) return "skip";
    if (name === "p") {
      this.#runs = new Runs();
      this.#bullet = this.hasBullets ? "•" : undefined;
      this.#level = 0;
    }
    if (name === "pPr") this.#level = Number(attributes.lvl) || 0;
    if (name === "buNone") this.#bullet = undefined;
    if (name === "buChar" || name === "buAutoNum" || name === "buBlip") this.#bullet = attributes.char ?? "•";
    if (name === "br") this.#runs.add("\n");
    if (name === "r" || name === "fld") this.#run = {};
    if (name === "rPr") {
      const isStruck = /^(?:sng|dbl)Strike$/.test(attributes.strike ?? "");
      this.#run = {
        isStruck,
        isRaised: Number.parseFloat(attributes.baseline ?? "") > 0,
        isBold: isTrue(attributes.b),
      };
    }
    if (name === "latin" && parent === "rPr") this.#run.font = attributes.typeface;
    if (name === "sym" && parent === "rPr") this.#run.symbolFont = attributes.typeface;
    if (name === "hlinkClick" && parent === "rPr") this.#run.link = this.#links?.address(attributes.id);
    return undefined;
  }

  close(name: string, text: string, parent: string): void {
    if (name === "t" && (parent === "r" || parent === "fld") && !this.#run.isStruck) {
      // The symbol font draws only the characters of the private use area.
      const font = /^[\uF020-\uF0FF\s]+$/.test(text) ? (this.#run.symbolFont ?? this.#run.font) : this.#run.font;
      this.#runs.add(text.replaceAll("_x000B_", "\n"), { ...this.#run, font });
      this.#hasPlainText ||= !this.#run.isBold && text.trim() !== "";
    }
    if (name !== "p" || this.#bullet === "☐") return;
    for (const block of blocksOf(this.#runs.text(), this.#bullet ? "item" : "prose", this.#level)) {
      this.#file.held.spend(PIECE_SIZE + block.text.length);
      this.#blocks.push(block);
    }
  }
}

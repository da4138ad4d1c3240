import { TextBuffer, textAllowance } from "../../table/text-buffer.ts";
import type { OfficeFile } from "../office-file.ts";
import { Runs } from "../runs.ts";
import { type Attributes, readXml, type XmlHandler } from "../xml.ts";
import { applyFontProperty, type Font } from "./styles.ts";

/** A cell's text. A run that has no font of its own takes the cell's, which a shared string cannot know. */
export interface CellText {
  text: string;
  /** What is left of it when the cell is struck out. */
  whenStruck: string;
}

/** Excel writes control characters as `_x000D_`. */
function unescaped(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/gi, (_, hex: string) => {
    const code = Number.parseInt(hex, 16);
    return code < 32 ? " " : String.fromCharCode(code);
  });
}

/** Reads one shared or inline string after another. */
export class RichText implements XmlHandler {
  #all = new Runs();
  #withOwnFont: Runs | undefined;
  #font: Font | undefined;

  open(name: string, attributes: Attributes, parent: string): "skip" | undefined {
    if (name === "r") this.#font = undefined;
    if (name === "rPr") this.#font = {};
    if (parent === "rPr" && this.#font) applyFontProperty(this.#font, name, attributes);
    // A guide to pronunciation.
    return name === "rPh" ? "skip" : undefined;
  }

  close(name: string, text: string): void {
    if (name !== "t" || this.#font?.isStruck) return;
    const style = { isRaised: this.#font?.isRaised, font: this.#font?.name };
    this.#all.add(unescaped(text), style);
    if (!this.#font) return;
    this.#withOwnFont ??= new Runs();
    this.#withOwnFont.add(unescaped(text), style);
  }

  take(): CellText {
    const taken = { text: this.#all.text(), whenStruck: this.#withOwnFont?.text() ?? "" };
    this.#all = new Runs();
    this.#withOwnFont = undefined;
    this.#font = undefined;
    return taken;
  }
}

/** The strings that a workbook's cells refer to by number. */
export class SharedStrings {
  readonly #buffer = new TextBuffer(textAllowance());
  /** Where each string ends in the buffer. */
  readonly #ends: number[] = [];
  readonly #whenStruck = new Map<number, string>();

  constructor({ zip, held }: OfficeFile, part: string | undefined) {
    if (!part) return;
    const rich = new RichText();
    readXml(zip, part, {
      open: (name, attributes, parent) => rich.open(name, attributes, parent),
      close: (name, text) => {
        rich.close(name, text);
        if (name !== "si") return;
        const string = rich.take();
        held.spend(string.whenStruck ? 64 + string.whenStruck.length : 12);
        if (string.whenStruck) this.#whenStruck.set(this.#ends.length, string.whenStruck);
        this.#buffer.add(string.text);
        this.#ends.push(this.#buffer.size);
      },
    });
  }

  at(index: number): CellText {
    const end = this.#ends[index];
    const text = end === undefined ? "" : this.#buffer.text(this.#ends[index - 1] ?? 0, end);
    return { text, whenStruck: this.#whenStruck.get(index) ?? "" };
  }
}

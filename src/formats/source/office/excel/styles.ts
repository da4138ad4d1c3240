import { builtInPattern, type NumberWriter, numberWriter } from "../number-format.ts";
import { type OfficeFile, PIECE_SIZE } from "../office-file.ts";
import { type Attributes, isOn, readXml } from "../xml.ts";

export interface Font {
  isStruck?: boolean;
  isBold?: boolean;
  isRaised?: boolean;
  name?: string | undefined;
}

export interface CellStyle {
  font: Font;
  writeNumber: NumberWriter;
  /** Its format is `;;;`, which shows nothing. */
  isBlanked: boolean;
}

/** Records one child of a font, or of a run's properties. */
export function applyFontProperty(font: Font, name: string, { val }: Attributes): void {
  if (name === "strike") font.isStruck = isOn(val);
  if (name === "b") font.isBold = isOn(val);
  if (name === "vertAlign") font.isRaised = val === "superscript";
  if (name === "name" || name === "rFont") font.name = val?.slice(0, 12);
}

/** A workbook's cell formats. Each is compiled when a cell first uses it. */
export class CellStyles {
  readonly #patterns = new Map<number, string>();
  readonly #fonts: Font[] = [];
  readonly #formats: { patternId: number; fontId: number; style?: CellStyle }[] = [];
  readonly #writers = new Map<string, NumberWriter>();
  readonly #file: OfficeFile;
  readonly #isFrom1904: boolean;

  constructor(file: OfficeFile, part: string | undefined, isFrom1904: boolean) {
    this.#file = file;
    this.#isFrom1904 = isFrom1904;
    if (part) readXml(file.zip, part, { open: (name, attributes, parent) => this.#open(name, attributes, parent) });
    if (this.#formats.length === 0) this.#formats.push({ patternId: 0, fontId: 0 });
  }

  at(index: number): CellStyle {
    const format = this.#formats[index];
    if (!format) return this.at(0);
    if (format.style) return format.style;
    const pattern = this.#patterns.get(format.patternId) ?? builtInPattern(format.patternId);
    // The formatter keeps every pattern that it has parsed.
    if (!this.#writers.has(pattern)) this.#file.held.spend(100 * PIECE_SIZE);
    const writeNumber = this.#writers.get(pattern) ?? numberWriter(pattern, this.#isFrom1904);
    this.#writers.set(pattern, writeNumber);
    format.style = { font: this.#fonts[format.fontId] ?? {}, writeNumber, isBlanked: pattern === ";;;" };
    return format.style;
  }

  #open(name: string, attributes: Attributes, parent: string): "skip" | undefined {
    if (name === "dxfs" || name === "cellStyleXfs" || name === "cellStyles") return "skip";
    const { numFmtId, fontId, formatCode = "" } = attributes;
    if (name === "numFmt" || name === "font" || name === "xf") this.#file.held.spend(PIECE_SIZE + formatCode.length);
    if (name === "numFmt") this.#patterns.set(Number(numFmtId), formatCode);
    if (name === "font") this.#fonts.push({});
    if (parent === "font") applyFontProperty(this.#fonts.at(-1) ?? {}, name, attributes);
    if (name === "xf") this.#formats.push({ patternId: Number(numFmtId ?? 0), fontId: Number(fontId ?? 0) });
    return undefined;
  }
}

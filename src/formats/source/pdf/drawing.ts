import { OPS, type PDFPageProxy } from "unpdf/pdfjs";
import { apply, IDENTITY, type Matrix, matrixOf, multiply, type Run } from "./geometry.ts";
import { Lines } from "./lines.ts";
import { refuseCrowdedPage } from "./streams.ts";

/** A glyph, placed as if the page were turned so that it reads from left to right. */
export interface Glyph extends Run {
  /** Quarter turns, clockwise. */
  turns: number;
}

interface Font {
  name?: string;
  bold?: boolean;
  black?: boolean;
  fontMatrix?: number[];
}

interface State extends Record<"size" | "charSpace" | "wordSpace" | "scale" | "leading" | "rise", number> {
  matrix: Matrix;
  font: Font;
}

type Shown = number | { unicode: string; width: number; isSpace: boolean };
type Operations = ReadableStream<{ fnArray: number[]; argsArray: (unknown[] | null)[] }>;

const MAX_GLYPHS = 60_000;
const MAX_SAVED_STATES = 10_000;
const MAX_OPERATIONS = 1_000_000;
/** PDF.js's flags for an operator list, to display, without annotations. */
const LIST_INTENT = 0x100 | 0x02 | 0x40;
const MIN_PICTURE_AREA = 100_000;

export function turned(turns: number): Matrix {
  const [cos = 1, sin = 0] =
    [
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ][turns] ?? [];
  return [cos, -sin, sin, cos, 0, 0];
}

/** What a page draws: its glyphs one by one, since a stroke or a link may cover part of a line, and its rules. */
export class Drawing {
  readonly glyphs: Glyph[] = [];
  readonly lines = new Lines();
  readonly view: { transform: Matrix; width: number; height: number };
  operations = 0;
  hasPicture = false;
  #state: State = { matrix: IDENTITY, font: {}, size: 0, charSpace: 0, wordSpace: 0, scale: 1, leading: 0, rise: 0 };
  readonly #saved: State[] = [];
  #textMatrix = IDENTITY;
  #lineMatrix = IDENTITY;

  private constructor(page: PDFPageProxy) {
    const { transform, width, height } = page.getViewport({ scale: 1 });
    this.view = { transform: matrixOf(transform), width, height };
    this.#state.matrix = this.view.transform;
  }

  static async of(page: PDFPageProxy): Promise<Drawing> {
    const drawing = new Drawing(page);
    // `getOperatorList` holds a whole page, however large. The stream under it can be read a little at a time.
    const pageIndex = page.pageNumber - 1;
    const request = { pageId: pageIndex, pageIndex, pageProxyId: page._id, intent: LIST_INTENT, cacheKey: "text" };
    const operations: Operations = page._transport.messageHandler.sendWithStream("GetOperatorList", request);
    const reader = operations.getReader();
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      for (const [index, operator] of chunk.value.fnArray.entries()) {
        const operands = chunk.value.argsArray[index] ?? [];
        const font = fontSetBy(operator, operands);
        if (font) {
          drawing.#state.font = await new Promise((resolve) => page.commonObjs.get(font[0], resolve));
          drawing.#state.size = font[1];
        } else drawing.#draw(operator, operands);
      }
      drawing.operations += chunk.value.fnArray.length;
      if (drawing.operations > MAX_OPERATIONS || drawing.#saved.length > MAX_SAVED_STATES) refuseCrowdedPage();
    }
    return drawing;
  }

  #draw(operator: number, operands: unknown[]): void {
    const state = this.#state;
    const [first = 0, second = 0] = operands as number[];
    if (operator === OPS.save || operator === OPS.paintFormXObjectBegin) this.#saved.push({ ...state });
    switch (operator) {
      case OPS.restore:
      case OPS.paintFormXObjectEnd:
        this.#state = this.#saved.pop() ?? state;
        break;
      case OPS.paintFormXObjectBegin:
        state.matrix = multiply(state.matrix, matrixOf((operands[0] as number[] | null) ?? IDENTITY));
        break;
      case OPS.transform: {
        state.matrix = multiply(state.matrix, matrixOf(operands as number[]));
        // Pictures are not loaded. Each is one unit square, so nothing else is drawn at such a scale.
        const [a, b, c, d] = state.matrix;
        this.hasPicture ||= Math.abs(a * d - b * c) > MIN_PICTURE_AREA;
        break;
      }
      case OPS.constructPath:
        this.lines.addPath(first, (operands[1] as (Float32Array | null)[])[0] ?? [], state.matrix);
        break;
      case OPS.showText:
        this.#show(operands[0] as Shown[]);
        break;
      default:
        this.#setText(operator, operands, first, second);
    }
  }

  #setText(operator: number, operands: unknown[], first: number, second: number): void {
    const state = this.#state;
    const moved = (x: number, y: number): Matrix => multiply(this.#lineMatrix, [1, 0, 0, 1, x, y]);
    if (operator === OPS.setCharSpacing) state.charSpace = first;
    else if (operator === OPS.setWordSpacing) state.wordSpace = first;
    else if (operator === OPS.setHScale) state.scale = first / 100;
    else if (operator === OPS.setLeading) state.leading = first;
    else if (operator === OPS.setTextRise) state.rise = first;
    else if (operator === OPS.beginText) this.#startLine(IDENTITY);
    else if (operator === OPS.setTextMatrix) this.#startLine(matrixOf(operands[0] as number[]));
    else if (operator === OPS.nextLine) this.#startLine(moved(0, -state.leading));
    else if (operator === OPS.moveText || operator === OPS.setLeadingMoveText) this.#startLine(moved(first, second));
    if (operator === OPS.setLeadingMoveText) state.leading = -second;
  }

  #startLine(matrix: Matrix): void {
    this.#lineMatrix = matrix;
    this.#textMatrix = matrix;
  }

  /** Moves the pen as section 9.4.4 of ISO 32000 says. */
  #show(shown: readonly Shown[]): void {
    const { font, size: fontSize, charSpace, wordSpace, scale, rise } = this.#state;
    const onPage = multiply(this.#state.matrix, this.#textMatrix);
    const quarters = Math.atan2(onPage[1] * fontSize, onPage[0] * fontSize) / (Math.PI / 2);
    const turns = (Math.round(quarters) + 4) % 4;
    // Slanting text is a watermark or a stamp.
    const isSlanting = Math.abs(quarters - Math.round(quarters)) > 0.2;
    const upright = multiply(turned(turns), onPage);
    const unit = font.fontMatrix?.[0] ?? 0.001;
    const isBold = Boolean(font.bold || font.black) || /bold|black|heavy|demi|CMBX/i.test(font.name ?? "");
    const size = Math.abs(upright[3] * fontSize) * emOf(unit, shown);
    let pen = 0;
    for (const glyph of shown) {
      if (typeof glyph === "number") {
        pen -= (glyph / 1000) * fontSize * scale;
        continue;
      }
      const width = glyph.width * unit * fontSize * scale;
      const [x, y] = apply(onPage, pen, rise);
      const [left, baseline] = apply(upright, pen, rise);
      const isOnPage = x > -size && y > 0 && x < this.view.width + size && y < this.view.height + size;
      // Letter-spacing belongs to its letter, unless it is wide enough to be the gap between two cells.
      const tracking = Math.abs(charSpace) < 0.4 * Math.abs(fontSize) ? charSpace * scale : 0;
      const right = left + (width + tracking) * upright[0];
      // A font may map its full stop to " .", which would split every decimal.
      const text = glyph.unicode.trim() || glyph.unicode;
      if (isOnPage && !isSlanting && size > 0.5)
        this.glyphs.push({ text, left, right, y: baseline, size, isBold, turns });
      if (this.glyphs.length > MAX_GLYPHS) refuseCrowdedPage();
      pen += width + (charSpace + (glyph.isSpace ? wordSpace : 0)) * scale;
    }
    this.#textMatrix = multiply(this.#textMatrix, [1, 0, 0, 1, pen, 0]);
  }
}

function fontSetBy(operator: number, operands: unknown[]): [name: string, size: number] | undefined {
  if (operator === OPS.setFont) return operands as [string, number];
  if (operator !== OPS.setGState) return undefined;
  return (operands[0] as [string, [string, number]][]).find(([key]) => key === "Font")?.[1];
}

/** A bitmap font may be drawn at any scale, so its size is judged from its widths. */
function emOf(unit: number, shown: readonly Shown[]): number {
  if (Math.abs(unit) < 0.005) return 1;
  const widest = shown.reduce<number>((most, glyph) => Math.max(most, typeof glyph === "number" ? 0 : glyph.width), 0);
  return widest * unit > 3 ? widest * unit * 1.5 : 1;
}

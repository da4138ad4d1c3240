import { CROSS, TICK, UNTICKED_BOX } from "../text/checkboxes.ts";
import { linkTarget } from "../text/links.ts";
import type { Glyph } from "./drawing.ts";
import { apply, type Box, between, extentOf, type Matrix, type Rule } from "./geometry.ts";

/** What PDF.js tells of an annotation, as far as it is used. */
export interface Annotation {
  subtype?: string;
  rect?: number[];
  quadPoints?: ArrayLike<number> | null;
  url?: string;
  hidden?: boolean;
  password?: boolean;
  checkBox?: boolean;
  radioButton?: boolean;
  exportValue?: string;
  buttonValue?: string;
  fieldValue?: string | string[] | null;
  options?: { exportValue: string; displayValue: string }[];
}

/** Takes the place of a struck glyph, so that the words on either side of it stay in one line. */
export const STRUCK = "\uFDD4";
const MAX_ANNOTATIONS = 2000;
const MAX_FIELD_LENGTH = 10_000;

/** Marks a page's glyphs with what is drawn over them. */
export class Markings {
  readonly #lines: { y: number; size: number; glyphs: Glyph[] }[];
  readonly #transform: Matrix;

  constructor(glyphs: readonly Glyph[], transform: Matrix) {
    this.#transform = transform;
    this.#lines = [...Map.groupBy(glyphs, ({ y }) => Math.round(y))]
      .map(([y, line]) => ({ y, size: line[0]?.size ?? 0, glyphs: line.sort((a, b) => a.left - b.left) }))
      .sort((a, b) => a.y - b.y);
  }

  /** A line strikes text if it runs through the middle of it and ends where the text does. A grid line runs on. */
  strikeUnder(rules: readonly Rule[]): void {
    for (const { at, from, to } of rules) {
      const crossed = this.#near({ left: from, right: to, top: at, bottom: at + 30 }).filter(
        ({ y, size }) => y - at > 0.15 * size && y - at < 0.5 * size,
      );
      const { left, right } = extentOf(crossed);
      const slack = 0.7 * (crossed[0]?.size ?? 0);
      const inked = crossed.reduce((sum, glyph) => sum + glyph.right - glyph.left, 0);
      if (left - from > slack || to - right > slack || inked < 0.5 * (to - from)) continue;
      for (const glyph of crossed) glyph.text = STRUCK;
    }
  }

  /** Applies strike-outs and links, and gives the values of form fields. Comments are passed over. */
  annotate(annotations: readonly Annotation[]): Glyph[] {
    const shown = annotations.slice(0, MAX_ANNOTATIONS).filter(({ hidden }) => !hidden);
    const ofKind = (kind: string): Annotation[] => shown.filter(({ subtype }) => subtype === kind);
    for (const annotation of ofKind("StrikeOut")) for (const glyph of this.#under(annotation)) glyph.text = STRUCK;
    // A link that wraps has an annotation for each line.
    const links = ofKind("Link");
    let label = "";
    for (const [index, link] of links.entries()) {
      const glyphs = this.#under(link).filter(({ text }) => text.trim() !== "" && text !== STRUCK);
      label += glyphs.map(({ text }) => text).join("");
      const last = glyphs.findLast(({ text }) => !/^[.,;:]$/.test(text));
      const next = links[index + 1];
      if (next && next.url === link.url && this.#under(next).length > 0) continue;
      const target = linkTarget(link.url);
      if (last && target && !label.includes(target.replace(/\/$/, ""))) last.text += ` (${target})`;
      label = "";
    }
    return ofKind("Widget").flatMap((field) => this.#valueOf(field));
  }

  #valueOf(field: Annotation): Glyph[] {
    const { left, right, top, bottom } = this.#boxOf(field.rect ?? []);
    const text = fieldText(field).slice(0, MAX_FIELD_LENGTH).replace(/\s+/g, " ").trim();
    if (text === "") return [];
    const beside = this.#near({ left: left - 200, right: right + 200, top: top + 3, bottom: bottom + 1 })[0];
    const size = beside?.size ?? 10;
    const y = beside?.y ?? Math.min(bottom - 2, top + 12);
    const end = Math.min(right, left + text.length * size * 0.5);
    return [{ text: ` ${text} `, left, right: end, y, size, isBold: false, turns: 0 }];
  }

  #under({ quadPoints, rect = [] }: Annotation): Glyph[] {
    const corners = Array.from(quadPoints ?? []).slice(0, 8 * 200);
    const quads = Array.from({ length: corners.length / 8 }, (_, index) => corners.slice(8 * index, 8 * index + 8));
    return (quads.length > 0 ? quads : [rect]).flatMap((quad) => {
      const box = this.#boxOf(quad);
      return this.#near({ ...box, bottom: box.bottom + 10 }).filter(({ y, size }) => {
        const middle = y - 0.3 * size;
        return middle > box.top && middle < box.bottom;
      });
    });
  }

  /** The glyphs whose baseline and centre are in a box. */
  #near({ left, right, top, bottom }: Box): Glyph[] {
    return between(this.#lines, ({ y }) => y, top, bottom).flatMap(({ glyphs }) =>
      between(glyphs, (glyph) => (glyph.left + glyph.right) / 2, left, right),
    );
  }

  #boxOf(coordinates: readonly number[]): Box {
    const points = coordinates.flatMap((x, index) =>
      index % 2 === 0 ? [apply(this.#transform, x, coordinates[index + 1] ?? 0)] : [],
    );
    const xs = points.map(([x]) => x);
    const ys = points.map(([, y]) => y);
    return { left: Math.min(...xs), right: Math.max(...xs), top: Math.min(...ys), bottom: Math.max(...ys) };
  }
}

function fieldText({ fieldValue, options, ...field }: Annotation): string {
  if (field.checkBox || field.radioButton)
    return fieldValue && fieldValue === (field.exportValue ?? field.buttonValue) ? "☑" : UNTICKED_BOX;
  if (field.password) return "";
  const values = [fieldValue ?? []].flat().filter((value) => typeof value === "string");
  return values
    .map((value) => options?.find((option) => option.exportValue === value)?.displayValue ?? value)
    .join(", ");
}

/** Word writes its symbols as private characters of Wingdings and Symbol. */
export const SYMBOLS: Readonly<Record<string, string>> = {
  "\uF0FC": TICK,
  "\uF0FB": CROSS,
  "\uF0FE": "☑",
  "\uF0FD": "☒",
  "\uF0A8": UNTICKED_BOX,
  "\uF06F": UNTICKED_BOX,
  "\uF0B7": "•",
  "\uF0A7": "•",
  "\uF0D8": "•",
  "\uF076": "•",
  "\uF00C": TICK,
  "\uF00D": CROSS,
};

import { OPS } from "unpdf/pdfjs";
import { apply, type Matrix, type Rule } from "./geometry.ts";

type Point = [x: number, y: number];

export interface Rules {
  /** Each list is sorted by `at`. */
  level: Rule[];
  upright: Rule[];
  /** The level rules that are strokes or thin bars, and not the edges of a shape. */
  thin: Rule[];
}

export const NO_RULES: Rules = { level: [], upright: [], thin: [] };

/** How many numbers follow each of PDF.js's path commands: move, line, curve, quadratic curve and close. */
const OPERAND_COUNTS = [2, 2, 6, 4, 0];
const MAX_LINES = 20_000;
const MAX_THICKNESS = 3.2;
const MIN_LENGTH = 2;

/** The straight lines that a page paints. */
export class Lines {
  shapes = 0;
  readonly #lines: { from: Point; to: Point; isThin: boolean }[] = [];

  addPath(paint: number, path: ArrayLike<number>, matrix: Matrix): void {
    if (paint === OPS.endPath) return;
    let edges: [Point, Point][] = [];
    let start: Point = [0, 0];
    let pen = start;
    for (let index = 0; index < path.length && this.#lines.length < MAX_LINES; ) {
      const command = path[index] ?? 0;
      const count = OPERAND_COUNTS[command] ?? 0;
      index += count + 1;
      const point = count === 0 ? start : apply(matrix, path[index - 2] ?? 0, path[index - 1] ?? 0);
      if (command === 0) {
        this.#addShape(edges);
        edges = [];
        start = point;
      } else if (count <= 2 && edges.length < 100) edges.push([pen, point]);
      pen = point;
    }
    this.#addShape(edges);
  }

  /** The rules of the page once it is turned. */
  rules(turn: Matrix): Rules {
    const rules: Rules = { level: [], upright: [], thin: [] };
    for (const { from, to, isThin } of this.#lines) {
      const [x1, y1] = apply(turn, ...from);
      const [x2, y2] = apply(turn, ...to);
      if (Math.abs(x1 - x2) < 0.5) rules.upright.push({ at: x1, from: Math.min(y1, y2), to: Math.max(y1, y2) });
      else if (Math.abs(y1 - y2) < 0.5) {
        const rule = { at: y1, from: Math.min(x1, x2), to: Math.max(x1, x2) };
        rules.level.push(rule);
        if (isThin) rules.thin.push(rule);
      }
    }
    for (const list of Object.values(rules) as Rule[][]) list.sort((a, b) => a.at - b.at);
    return rules;
  }

  #addShape(edges: readonly [Point, Point][]): void {
    if (edges.length === 0) return;
    this.shapes++;
    const points = edges.flat();
    const [left, right] = rangeOf(points.map(([x]) => x));
    const [top, bottom] = rangeOf(points.map(([, y]) => y));
    const [x, y] = [(left + right) / 2, (top + bottom) / 2];
    if (Math.max(right - left, bottom - top) < MIN_LENGTH) return;
    if (bottom - top < Math.min(MAX_THICKNESS, (right - left) / 2))
      this.#lines.push({ from: [left, y], to: [right, y], isThin: true });
    else if (right - left < MAX_THICKNESS) this.#lines.push({ from: [x, top], to: [x, bottom], isThin: true });
    else {
      for (const [from, to] of edges) {
        const sides = [Math.abs(from[0] - to[0]), Math.abs(from[1] - to[1])];
        if (Math.min(...sides) < 0.5 && Math.max(...sides) > 4 * MIN_LENGTH)
          this.#lines.push({ from, to, isThin: false });
      }
    }
  }
}

function rangeOf(values: readonly number[]): [number, number] {
  return [Math.min(...values), Math.max(...values)];
}

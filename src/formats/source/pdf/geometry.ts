/** Positions are in points from the top left of the page as it is read. `y` is the baseline. */
export interface Run {
  text: string;
  left: number;
  right: number;
  y: number;
  size: number;
  isBold: boolean;
  /** A row of dots leads from it to the next. */
  hasLeader?: boolean | undefined;
}

/** A straight line that is level or upright: a table's border, or a stroke through text. */
export interface Rule {
  /** Its `y` if it is level, and its `x` if it is upright. */
  at: number;
  from: number;
  to: number;
}

export interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** Runs on one baseline, from left to right. */
export interface Row<T extends Run = Run> {
  y: number;
  size: number;
  runs: T[];
}

export type Extent = Pick<Run, "left" | "right">;
export type Matrix = readonly [number, number, number, number, number, number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

export function matrixOf(values: ArrayLike<number>): Matrix {
  const [a = 1, b = 0, c = 0, d = 1, e = 0, f = 0] = Array.from(values);
  return [a, b, c, d, e, f];
}

/** The transformation that applies `inner` first. */
export function multiply(outer: Matrix, inner: Matrix): Matrix {
  const [a, b, c, d] = outer;
  return [
    a * inner[0] + c * inner[1],
    b * inner[0] + d * inner[1],
    a * inner[2] + c * inner[3],
    b * inner[2] + d * inner[3],
    ...apply(outer, inner[4], inner[5]),
  ];
}

export function apply(matrix: Matrix, x: number, y: number): [number, number] {
  return [matrix[0] * x + matrix[2] * y + matrix[4], matrix[1] * x + matrix[3] * y + matrix[5]];
}

export function overlap(a: Extent, b: Extent): number {
  return Math.min(a.right, b.right) - Math.max(a.left, b.left);
}

export function extentOf(extents: readonly Extent[]): Extent {
  const whole = { left: Number.POSITIVE_INFINITY, right: Number.NEGATIVE_INFINITY };
  for (const { left, right } of extents) {
    whole.left = Math.min(whole.left, left);
    whole.right = Math.max(whole.right, right);
  }
  return whole;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) / 2)] ?? 0;
}

export function rowsOf<T extends Run>(runs: readonly T[]): Row<T>[] {
  const rows: Row<T>[] = [];
  for (const run of runs.toSorted((a, b) => a.y - b.y)) {
    const row = rows.at(-1);
    if (row && run.y - row.y < 0.3 * Math.min(row.size, run.size)) {
      row.runs.push(run);
      row.size = Math.max(row.size, run.size);
    } else rows.push({ y: run.y, size: run.size, runs: [run] });
  }
  for (const row of rows) row.runs.sort((a, b) => a.left - b.left);
  return rows;
}

/** The stretches of the page's width that some text covers, from left to right. */
export function coverOf(extents: readonly Extent[], minGap: number): Extent[] {
  const cover: Extent[] = [];
  for (const { left, right } of extents.toSorted((a, b) => a.left - b.left)) {
    const last = cover.at(-1);
    if (last && left - last.right < minGap) last.right = Math.max(last.right, right);
    else cover.push({ left, right });
  }
  return cover;
}

/** The items of a list sorted by `key` whose keys lie between two values. No real page has many. */
export function between<T>(sorted: readonly T[], key: (item: T) => number, low: number, high: number): T[] {
  const firstFrom = (value: number): number => {
    let start = 0;
    for (let end = sorted.length; start < end; ) {
      const middle = (start + end) >> 1;
      if (key(sorted[middle] as T) < value) start = middle + 1;
      else end = middle;
    }
    return start;
  };
  const start = firstFrom(low);
  return sorted.slice(start, Math.min(firstFrom(high), start + 400));
}

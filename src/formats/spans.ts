export interface Span {
  start: number;
  end: number;
}

/** The index of the last item at or before `position` in a sorted list, or -1. */
export function lastAtOrBefore<T>(items: ArrayLike<T>, position: number, positionOf: (item: T) => number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (positionOf(items[middle] as T) <= position) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** A test of whether a span overlaps any of the given ones, in logarithmic time. */
export function overlapTest(spans: readonly Span[]): (span: Span) => boolean {
  const merged = mergeSpans(spans);
  return ({ start, end }) => (merged[lastAtOrBefore(merged, end - 1, (span) => span.start)]?.end ?? 0) > start;
}

export function mergeSpans(spans: readonly Span[]): Span[] {
  const merged: Span[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && start < last.end) last.end = Math.max(last.end, end);
    else merged.push({ start, end });
  }
  return merged;
}

/** The one of some sorted spans that holds a position. */
export function spanAt<Item extends Span>(items: readonly Item[], position: number): Item | undefined {
  if (items.length === 0) return undefined;
  const item = items[lastAtOrBefore(items, position, ({ start }) => start)];
  return item && position < item.end ? item : undefined;
}

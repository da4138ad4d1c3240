import { type Row, type Run, rowsOf } from "./geometry.ts";

/** The share of a page's height, at each end, in which a running header or footer may be. */
const MARGIN = 0.14;
const MAX_MARGIN_ROWS = 3;
const PAGE_NUMBER =
  /(?:^|(?<=[\s|·•–—-]))(?:page|p\.|seite|página|pagina|side|sida) ?\d{1,4}(?: ?(?:of|von|sur|de|di|van|av|\/) ?\d{1,4})?$/i;
const BARE_NUMBER = /^[-–—[( ]*(\d{1,4}|[ivx]{1,5})(?: ?(?:of|\/|\|) ?\d{1,4})?[-–—\]) ]*$/;

/** Finds the text that is repeated at the top or foot of pages. It is kept where it first appears. */
export class Margins {
  readonly #pagesOfKey = new Map<string, Set<number>>();
  readonly #pageCount: number;

  constructor(pageCount: number) {
    this.#pageCount = pageCount;
  }

  /** Notes and gives the runs that stand apart at the top and the foot of a page. */
  note(runs: readonly Run[], page: number, top: number, height: number): Run[] {
    const rows = rowsOf(runs);
    const head = apartRows(rows, ({ y }) => y < top + MARGIN * height);
    const foot = apartRows(rows.slice(head.length).reverse(), ({ y }) => y > top + (1 - MARGIN) * height);
    const marginal = [...head, ...foot].flatMap((row) => (row.runs.length <= 4 ? row.runs : []));
    for (const key of marginal.flatMap((run) => keysOf(run, page)))
      this.#pagesOfKey.set(key, (this.#pagesOfKey.get(key) ?? new Set()).add(page));
    return marginal;
  }

  /** What a marginal run is, once the pages near it have been noted. A repeated title is larger than the body. */
  roleOf(run: Run, page: number, bodySize: number): "body" | "first" | "dropped" {
    const pages = keysOf(run, page)
      .map((key) => this.#pagesOfKey.get(key))
      .find((found) => found && found.size > 1);
    const bare = BARE_NUMBER.exec(run.text)?.[1];
    const isNumber =
      bare !== undefined && (pages !== undefined || Math.abs(Number(bare) - page) <= Math.min(2, this.#pageCount - 1));
    if (isNumber || withoutPageNumber(run.text) === "") return "dropped";
    if (!pages || run.size > 1.25 * bodySize) return "body";
    return pages.values().next().value === page ? "first" : "dropped";
  }
}

export function withoutPageNumber(text: string): string {
  return text.replace(PAGE_NUMBER, "").replace(/[ |·•–—-]{1,8}$/, "");
}

/** The rows from one end up to the last gap in the margin that is wider than the lines beyond it have. */
function apartRows(rows: readonly Row[], isInMargin: (row: Row) => boolean): Row[] {
  const gapAfter = (index: number): number =>
    Math.abs((rows[index + 1]?.y ?? Number.POSITIVE_INFINITY) - (rows[index]?.y ?? 0));
  const last = rows.slice(0, MAX_MARGIN_ROWS).findLastIndex((row, index) => {
    const next = rows[index + 1];
    const isTableRow = row.runs.length > 1 && next?.runs.length === row.runs.length && gapAfter(index) < 3.2 * row.size;
    return isInMargin(row) && gapAfter(index) > 1.7 * row.size && !isTableRow;
  });
  return rows.slice(0, last + 1);
}

/** A run's text and height, with a number at either end also given as its distance from the page's number. */
function keysOf({ text, y }: Run, page: number): string[] {
  const relative = (digits: string): string => `#${Number(digits) - page}`;
  const forms = [withoutPageNumber(text), text.replace(/^\d{1,4}\b/, relative), text.replace(/\b\d{1,4}$/, relative)];
  return [...new Set(forms)].map((form) => `${Math.round(y / 6)} ${form.slice(0, 200)}`);
}

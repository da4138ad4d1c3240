import { isValue } from "../text/tables.ts";
import { type Block, paragraphsOf } from "./blocks.ts";
import { type Extent, extentOf, type Run, rowsOf } from "./geometry.ts";
import { isProse } from "./gutters.ts";

const MAX_CARDS = 6;
const PRICE = /\p{Sc} ?\d|\d ?\p{Sc}|\b(?:USD|EUR|GBP|CHF)\b/u;

/** Cards are alike from the first on, where a table's first column holds labels. */
export function areCards(columns: readonly Run[][]): boolean {
  if (columns.length < 2 || columns.length > MAX_CARDS || columns.some((column) => column.length < 2)) return false;
  const hasLargeType = (column: readonly Run[]): boolean => {
    const sizes = column.map(({ size }) => size);
    return Math.max(...sizes.slice(0, 3)) > 1.25 * Math.min(...sizes.slice(0, 6));
  };
  const hasFigure = (column: readonly Run[]): boolean => column.slice(0, 4).some(({ text }) => isValue(text));
  const hasOnePrice = (column: readonly Run[]): boolean => {
    const prices = column.filter(({ text }) => PRICE.test(text) || /^(?:free|custom)$/i.test(text));
    return prices.length > 0 && prices.length <= column.length / 2 && column.indexOf(prices[0] as Run) <= 3;
  };
  if (columns.some((column) => column.length > 30)) return false;
  if (columns.every(hasOnePrice) && !columns.some(isProse)) return true;
  const [first = []] = columns;
  const isOneSize = columns.every((column) => Math.abs((column[0]?.size ?? 0) - (first[0]?.size ?? 0)) < 6);
  return (
    isOneSize &&
    columns.every(hasLargeType) &&
    columns.filter(hasFigure).length > columns.length / 2 &&
    (hasFigure(first) || hasOnePrice(first))
  );
}

/** Each card as a row that its name opens, or as one statement if it is a figure over its caption. */
export function cardsOf(columns: readonly Run[][], extents: readonly Extent[]): Block[] {
  const cards = columns.map((column) => {
    const paragraphs = paragraphsOf(rowsOf(column));
    const texts: string[] = [];
    for (const { text, isItem } of paragraphs) {
      const isCaption = /^[\p{Ll}/]/u.test(text) && texts.length > 0;
      texts.push(isCaption ? `${texts.pop()} ${text}` : isItem ? text.replace(/^[^\p{L}\d✗✘☐] /u, "") : text);
    }
    return { paragraphs, texts };
  });
  if (cards.some(({ texts }) => /^\W?\d/.test(texts[0] ?? ""))) {
    const size = Math.min(...columns.flat().map((run) => run.size));
    return cards.flatMap(({ paragraphs: [first], texts }) =>
      first ? [{ ...first, text: texts.join(" "), size, isBold: false, isItem: true }] : [],
    );
  }
  const rows = cards.map(({ texts }) =>
    /popular|best value|recommended/i.test(texts[0] ?? "") ? [...texts.slice(1), ...texts.slice(0, 1)] : texts,
  );
  const width = Math.max(...rows.map((row) => row.length));
  return [{ kind: "table", names: [], rows, columns: Array.from({ length: width }, () => extentOf(extents)) }];
}

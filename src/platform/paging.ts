import { z } from "zod";
import { invalidField } from "./errors.ts";

export interface Page<T> {
  items: T[];
  next_cursor: string | null;
}

type PositionOf<Row> = (row: Row) => string | number;

export const pageInput = {
  limit: z.int().min(1).max(200).default(50),
  cursor: z.string().max(400).optional(),
};

export function pageOf<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; next_cursor: z.ZodNullable<z.ZodString> }> {
  return z.object({ items: z.array(item), next_cursor: z.string().nullable() });
}

export function writeCursor(position: string | number): string {
  return Buffer.from(`v1:${position}`).toString("base64");
}

export function readCursor(cursor: string | undefined): string | undefined {
  if (!cursor) return undefined;
  const text = Buffer.from(cursor.replaceAll(" ", "+"), "base64").toString();
  if (!text.startsWith("v1:")) throw invalidField("cursor", "Pass the next_cursor of an earlier reply, unchanged.");
  return text.slice(3);
}

/** Makes a page from rows that were read with `LIMIT limit + 1`. Without `itemOf`, the rows are its items. */
export function toPage<Row>(rows: readonly Row[], limit: number, positionOf: PositionOf<Row>): Page<Row>;
export function toPage<Row, Item>(
  rows: readonly Row[],
  limit: number,
  positionOf: PositionOf<Row>,
  itemOf: (row: Row) => Item,
): Page<Item>;
export function toPage<Row>(
  rows: readonly Row[],
  limit: number,
  positionOf: PositionOf<Row>,
  itemOf: (row: Row) => unknown = (row) => row,
): Page<unknown> {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return { items: rows.slice(0, limit).map(itemOf), next_cursor: last ? writeCursor(positionOf(last)) : null };
}

import { z } from "zod";

/** A column that holds JSON of this shape. */
export function jsonColumn<Value>(shape: z.ZodType<Value>): z.ZodType<Value> {
  return z.preprocess((text) => (typeof text === "string" ? JSON.parse(text) : text), shape);
}

/** A column that reads as undefined when it is NULL. */
export function optionalColumn<Value>(shape: z.ZodType<Value>): z.ZodType<Value | undefined> {
  return shape.nullish().transform((value) => value ?? undefined);
}

/** SQLite keeps a boolean as 0 or 1. */
export const FlagColumn = z.number().transform((flag) => flag !== 0);

export const IdRow = z.object({ id: z.string() });
export const JsonObject = z.record(z.string(), z.unknown());

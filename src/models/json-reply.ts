import type { z } from "zod";

/** The JSON in a reply, with or without a fence or chat around it. */
export function jsonIn<Schema extends z.ZodType>(
  reply: string | undefined,
  schema: Schema,
): z.output<Schema> | undefined {
  const text = reply ?? "";
  try {
    return schema.parse(
      JSON.parse(text.slice(text.search(/[[{]/), Math.max(text.lastIndexOf("}"), text.lastIndexOf("]")) + 1)),
    );
  } catch {
    return undefined;
  }
}

import { z } from "zod";
import { AppError, type InputProblem } from "./errors.ts";

/** Parses a caller's input, or throws an error that names each field at fault. `at` is the path of a nested input. */
export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  raw: unknown,
  at: readonly string[] = [],
): z.output<Schema> {
  const result = schema.safeParse(withoutNulls(schema, raw), { reportInput: true });
  if (result.success) return result.data;
  const issues = result.error.issues.slice(0, 20);
  const errors = issues.flatMap((issue) => problemsOf(issue, schema, at));
  const isTooLarge = issues.some((issue) => issue.code === "custom" && issue.params?.tooLarge === true);
  const message = errors.map(({ field, message }) => (field ? `${field}: ${message}` : message)).join(" ");
  throw new AppError(isTooLarge ? "too_large" : "invalid_input", message, { errors });
}

/** Models often send null for an argument that they mean to leave out. */
function withoutNulls(schema: z.ZodType, raw: unknown): unknown {
  if (!(schema instanceof z.ZodObject) || !isRecord(raw) || !Object.values(raw).includes(null)) return raw;
  const acceptsNull = (key: string): boolean =>
    Object.hasOwn(schema.shape, key) && z.safeParse(schema.shape[key], null).success;
  return Object.fromEntries(Object.entries(raw).filter(([key, value]) => value !== null || acceptsNull(key)));
}

function problemsOf(issue: z.core.$ZodIssue, schema: z.ZodType, at: readonly string[]): InputProblem[] {
  const path = [...at, ...issue.path.map(String)];
  if (issue.code === "unrecognized_keys") {
    const known =
      issue.path.length === 0 && schema instanceof z.ZodObject
        ? ` The fields are: ${Object.keys(schema.shape).join(", ") || "none"}.`
        : "";
    return issue.keys
      .slice(0, 5)
      .map((key) => ({ field: [...path, key.slice(0, 80)].join("."), message: `Unknown field.${known}` }));
  }
  const received = issue.input === undefined ? "nothing" : JSON.stringify(issue.input).slice(0, 40);
  const message = issue.code === "invalid_value" ? `${issue.message}, received ${received}` : issue.message;
  return [
    { ...(path.length > 0 && { field: path.join(".") }), message: message.endsWith(".") ? message : `${message}.` },
  ];
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Text of at most `maxBytes` in UTF-8. More is answered with 413 rather than 422. */
export function boundedText(maxBytes: number): z.ZodString {
  const message = `Too large: the limit is ${Math.round(maxBytes / 1024)} KiB.`;
  return z.string().refine((text) => Buffer.byteLength(text) <= maxBytes, { message, params: { tooLarge: true } });
}

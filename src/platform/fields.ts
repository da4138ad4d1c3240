import { z } from "zod";

const numberAsText = (value: unknown): unknown => (typeof value === "number" ? String(value) : value);

/** A reference to a record. A number is accepted for one. */
export const Id = z.preprocess(numberAsText, z.string().min(1).max(128));

/** An id that its owner chooses, and that appears in URLs. */
export const Slug = z.preprocess(
  numberAsText,
  z.string().regex(/^[a-z0-9][a-z0-9_-]{0,63}$/, "Use at most 64 lower-case letters, digits, hyphens and underscores."),
);

export const Name = z.string().trim().min(1).max(200);

/** A date or a moment, as an ISO time in UTC. */
export const Moment = z
  .string()
  .refine(
    (value) =>
      z.iso.date().safeParse(value).success ||
      z.iso.datetime({ offset: true }).safeParse(value.replace(/(?<=T\d\d:\d\d)(?=[Z+-])/, ":00")).success,
    "Use an ISO date, or a time with its zone, such as 2027-01-31T09:00:00Z.",
  )
  .transform((value) => new Date(value).toISOString());

export const Bytes = z.custom<Uint8Array>(
  (value) => value instanceof Uint8Array,
  "Send the file as the request's body.",
);

export const Deleted = z.object({ id: z.string(), deleted: z.literal(true) });

/** A credential that will be sent in a header. */
export const Token = z
  .string()
  .trim()
  .max(8000)
  .regex(/^[ -~]+$/, "Use printable ASCII on one line.");

/** What policies can test of a caller. */
export const Tags = z
  .record(
    z.string().regex(/^[A-Za-z][\w:.-]{0,63}$/),
    z.union([z.string().max(256), z.number(), z.boolean()]).transform((value) => String(value).toWellFormed()),
  )
  .refine((tags) => Object.keys(tags).length <= 50, "Use at most 50 tags.");

/** The name of one entry in a table of declarations. */
export function keyOf<Key extends string>(table: Readonly<Record<Key, unknown>>): z.ZodEnum<{ [Name in Key]: Name }> {
  return z.enum(Object.keys(table) as Key[]);
}

import type { z } from "zod";
import type { Env } from "./env.ts";

export type SqlValue = string | number | boolean | null | undefined | Sql;

/** A statement or a part of one. Values are always bound, never spliced into the text. */
export class Sql {
  readonly text: string;
  readonly values: readonly (string | number | null)[];

  constructor(text: string, values: readonly (string | number | null)[] = []) {
    this.text = text;
    this.values = values;
  }

  on({ DB }: Env): D1PreparedStatement {
    return DB.prepare(this.text).bind(...this.values);
  }

  /** The statement as a read, each of whose rows must have this shape. */
  as<Row>(shape: z.ZodType<Row>): Query<Row> {
    return new Query(this, shape);
  }

  /** Whether this condition holds now. */
  async isTrue(env: Env): Promise<boolean> {
    return (await sql`SELECT 1 WHERE ${this}`.on(env).first()) !== null;
  }

  /** Returns how many rows changed. */
  async run(env: Env): Promise<number> {
    return (await this.on(env).run()).meta.changes;
  }
}

/** A read whose rows are checked, so that a column which the code and the database disagree on fails where it is read. */
export class Query<Row> {
  readonly statement: Sql;
  readonly shape: z.ZodType<Row>;

  constructor(statement: Sql, shape: z.ZodType<Row>) {
    this.statement = statement;
    this.shape = shape;
  }

  async first(env: Env): Promise<Row | undefined> {
    const row = await this.statement.on(env).first();
    return row === null ? undefined : this.shape.parse(row);
  }

  async all(env: Env): Promise<Row[]> {
    const { results } = await this.statement.on(env).all();
    return results.map((row) => this.shape.parse(row));
  }
}

export function sql(strings: TemplateStringsArray, ...parts: SqlValue[]): Sql {
  const text = strings.reduce((joined, string, index) => {
    const part = parts[index - 1];
    return joined + (part instanceof Sql ? part.text : "?") + string;
  });
  const values = parts.flatMap((part) =>
    part instanceof Sql ? part.values : [typeof part === "boolean" ? Number(part) : (part ?? null)],
  );
  return new Sql(text, values);
}

const NOTHING = new Sql("");

/** A part of a statement that is there only if a filter was given. */
export function when(condition: unknown, part: Sql): Sql {
  return condition === undefined || condition === null || condition === false ? NOTHING : part;
}

/** For `IN`: one bound value however long the list, since D1 allows only 100. */
export function oneOf(values: readonly string[]): Sql {
  return sql`(SELECT value FROM json_each(${JSON.stringify(values)}))`;
}

/** Table and column names come from the code; only the values are bound. */
export function insert(table: string, row: Readonly<Record<string, SqlValue>>): Sql {
  const values = Object.values(row).map((value) => sql`${value}`);
  const text = `INSERT INTO ${table} (${Object.keys(row).join(", ")}) VALUES (${values.map((value) => value.text).join(", ")})`;
  return new Sql(
    text,
    values.flatMap((value) => value.values),
  );
}

/** Several reads in one round trip. */
export async function readTogether<Rows extends unknown[]>(
  env: Env,
  ...queries: { [I in keyof Rows]: Query<Rows[I]> }
): Promise<{ [I in keyof Rows]: Rows[I][] }> {
  const results = await env.DB.batch(queries.map(({ statement }) => statement.on(env)));
  const rows = queries.map(({ shape }, index) => results[index]?.results.map((row) => shape.parse(row)));
  // Each list has been checked. TypeScript only loses which is at which place.
  return rows as { [I in keyof Rows]: Rows[I][] };
}

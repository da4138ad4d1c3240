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

  async first<Row>(env: Env): Promise<Row | undefined> {
    return (await this.on(env).first<Row>()) ?? undefined;
  }

  async all<Row>(env: Env): Promise<Row[]> {
    return (await this.on(env).all<Row>()).results;
  }

  /** Returns how many rows changed. */
  async run(env: Env): Promise<number> {
    return (await this.on(env).run()).meta.changes;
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
  ...queries: { [I in keyof Rows]: Sql }
): Promise<{ [I in keyof Rows]: Rows[I][] }> {
  const results = await env.DB.batch(queries.map((query) => query.on(env)));
  return results.map((result) => result.results) as { [I in keyof Rows]: Rows[I][] };
}

import { createReadStream, existsSync } from "node:fs";
import { open, rename } from "node:fs/promises";
import { createInterface } from "node:readline";
import { ApiClient, type ConnectionOptions } from "./api-client.ts";
import { Failure } from "./failure.ts";
import { printJson } from "./report.ts";

type Row = Record<string, string | number | null>;
type Line = {
  format?: string;
  workspace?: { id: string; slug: string };
  table?: string;
  rows?: Row[];
  file?: string;
  base64?: string;
  end?: boolean;
};
type Options = ConnectionOptions & { json?: boolean; slug?: string };

const FORMAT = "briefgate-export-1";
const MAX_LINE_BYTES = 2 * 1024 * 1024;

/** Writes a workspace as JSON lines. The last line marks it as whole. */
export async function exportWorkspace(path: string, options: Options): Promise<void> {
  if (existsSync(path)) throw new Failure(`${path} already exists.`);
  const api = ApiClient.connect(options);
  const { id, slug } = await api.call<{ id: string; slug: string }>("GET", "/api/v1/workspace");
  const page = (query: Record<string, string>): Promise<{ items: Row[]; next_cursor: string | null }> =>
    api.call("GET", `/api/v1/export/rows?${new URLSearchParams(query)}`);
  const out = await open(`${path}.part`, "w", 0o600).catch((error: Error) =>
    Promise.reject(new Failure(`Cannot write ${path}: ${error.message}`)),
  );
  const write = (line: Line): Promise<void> => out.writeFile(`${JSON.stringify(line)}\n`);
  const files = new Set<string>();
  await write({ format: FORMAT, workspace: { id, slug } });
  for (const table of (await page({})).items.map(({ name }) => String(name))) {
    for (let cursor: string | null = ""; cursor !== null; ) {
      const { items, next_cursor } = await page({ table, cursor });
      for (const { file } of items) if (file) files.add(String(file));
      for (const rows of Buffer.byteLength(JSON.stringify(items)) > MAX_LINE_BYTES
        ? items.map((row) => [row])
        : [items])
        if (rows.length > 0) await write({ table, rows });
      cursor = next_cursor;
    }
  }
  for (const file of files)
    await write({
      file,
      ...(await api.call<{ base64: string }>("GET", `/api/v1/export/file?${new URLSearchParams({ key: file })}`)),
    });
  await write({ end: true });
  await out.close();
  await rename(`${path}.part`, path);
  if (options.json) printJson({ workspace: slug, path });
  else
    console.log(
      `Wrote "${slug}" to ${path}. It holds private sections. It has no channels, webhooks, targets, passwords, memory or joint plans.`,
    );
}

async function* linesOf(path: string): AsyncGenerator<Line> {
  try {
    for await (const text of createInterface({ input: createReadStream(path), crlfDelay: Number.POSITIVE_INFINITY }))
      if (text.trim()) yield JSON.parse(text.trim()) as Line;
  } catch (error) {
    throw new Failure(`${path} is not a whole Briefgate export: ${(error as Error).message}`);
  }
}

export async function importWorkspace(path: string, options: Options): Promise<void> {
  if (!existsSync(path)) throw new Failure(`There is no file ${path}.`);
  let first: Line | undefined;
  let last: Line | undefined;
  for await (const line of linesOf(path)) {
    first ??= line;
    last = line;
  }
  if (first?.format !== FORMAT || !first.workspace || !last?.end)
    throw new Failure(`${path} is not a whole Briefgate export.`);
  const api = ApiClient.connect(options);
  const { id: workspace_id, slug } = first.workspace;
  for await (const { table, rows, file, base64 = "" } of linesOf(path)) {
    if (table) await api.call("POST", "/api/v1/import/rows", { workspace_id, table, rows });
    if (file)
      await api.call("PUT", `/api/v1/import/file?${new URLSearchParams({ key: file })}`, Buffer.from(base64, "base64"));
  }
  const made = await api.call<{ slug: string; key: string }>("POST", "/api/v1/import/finish", {
    workspace_id,
    slug: options.slug ?? slug,
  });
  if (options.json) printJson(made);
  else console.log(`Imported as "${made.slug}". Its keys still work, and here is a new owner key: ${made.key}`);
}

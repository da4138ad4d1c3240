import { basename } from "node:path";
import { ownIdOf, parseBrief } from "../formats/brief/parse.ts";
import { FormatError } from "../formats/notes.ts";
import type { Scope } from "../formats/scope.ts";
import { isTextFile } from "../formats/source/draft.ts";
import { idFromName } from "../formats/templates.ts";
import { ApiClient, ApiError, type ConnectionOptions } from "./api-client.ts";
import { type Kind, kindOf } from "./documents.ts";
import { EXIT_FINDINGS, Failure, readInput } from "./failure.ts";
import { type Located, located, printJson } from "./report.ts";

export interface PushOptions extends ConnectionOptions {
  id?: string;
  kind?: Kind;
  scope?: Scope;
  brand?: string;
  json?: boolean;
}

const SOURCE_FILE = /\.(?:csv|tsv|jsonl?|html?|pdf|docx?|xlsx?|pptx?|eml)$/i;

interface Stored {
  id: string;
  version: number;
  url?: string;
  warnings: Located[];
}

function idOf(file: string, kind: Kind, bytes: Uint8Array): string {
  if (kind !== "brief") {
    const name = basename(file)
      .replace(/\.[^.]*$/, "")
      .replace(/[._-]?audience$/i, "");
    if (!name || file === "-")
      throw new Failure(`Give ${file} an id with --id. An audience with a brief's id is that brief's default.`);
    return idFromName(name);
  }
  return ownIdOf(parseBrief(bytes));
}

/** A file that does not even start as a brief was most likely meant as a source. */
function withKindHint(error: Located): Located {
  const isNoBrief = error.message.startsWith("A brief starts with");
  return isNoBrief ? { ...error, message: `${error.message} If this is a source of facts, add --kind source.` } : error;
}

async function pushOne(api: ApiClient, file: string, options: PushOptions): Promise<Stored | { errors: Located[] }> {
  const bytes = readInput(file);
  try {
    const isSource = options.brand !== undefined || SOURCE_FILE.test(file) || !isTextFile(bytes);
    const kind = options.kind ?? (isSource ? "source" : kindOf(file, bytes));
    const query = new URLSearchParams({
      scope: options.scope ?? "",
      brand_voice_id: options.brand ?? "",
      format: /\.[ct]sv$/i.test(file) ? "csv" : "",
    });
    return await api.call<Stored>(
      "PUT",
      `/api/v1/${kind}s/${encodeURIComponent(options.id ?? idOf(file, kind, bytes))}?${query}`,
      bytes,
    );
  } catch (error) {
    if (error instanceof FormatError) return { errors: options.kind ? error.errors : error.errors.map(withKindHint) };
    if (!(error instanceof ApiError) || !["invalid_document", "too_large"].includes(error.problem.code)) throw error;
    return { errors: error.problem.errors ?? [{ message: error.problem.detail }] };
  }
}

export async function push(files: string[], options: PushOptions): Promise<void> {
  if (options.id && files.length > 1) throw new Failure("--id names one document. Push one file with it.");
  if (options.brand && (options.kind ?? "source") !== "source") throw new Failure("--brand is for sources.");
  const api = ApiClient.connect(options);
  const results = [];
  for (const file of files) {
    const result = await pushOne(api, file, options);
    results.push({ file, ...result });
    if ("errors" in result) process.exitCode = EXIT_FINDINGS;
    if (options.json) continue;
    for (const problem of "errors" in result ? result.errors : result.warnings)
      console.error(located(file, "errors" in result ? "error" : "warning", problem));
    if ("id" in result)
      console.log(`Stored ${result.id} as version ${result.version}${result.url ? `: ${result.url}` : ""}`);
  }
  if (options.json) printJson(results.length === 1 ? results[0] : results);
}

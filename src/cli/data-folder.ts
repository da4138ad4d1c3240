import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Failure } from "./failure.ts";

export const DEFAULT_DATA_FOLDER = ".briefgate";

/** What `serve` keeps beside the data, so that it can print the keys again and other commands can find the server. */
export interface LocalState {
  secret?: string;
  owner_key?: string;
  ai_key?: string;
  url?: string;
  demo_loaded?: boolean;
}

export function readLocalState(folder: string): LocalState {
  const path = join(folder, "secrets.json");
  try {
    return existsSync(path) ? (JSON.parse(readFileSync(path, "utf8")) as LocalState) : {};
  } catch (error) {
    throw new Failure(
      `Cannot read ${path}: ${(error as Error).message}. Restore it from a backup: stored secrets need it.`,
    );
  }
}

export function updateLocalState(folder: string, changes: LocalState): LocalState {
  const state = { ...readLocalState(folder), ...changes };
  const path = join(folder, "secrets.json");
  writeFileSync(`${path}.new`, `${JSON.stringify(state, null, 2)}\n`, { mode: 0o600, flush: true });
  renameSync(`${path}.new`, path);
  return state;
}

export function prepareDataFolder(folder: string): void {
  try {
    const isNew = mkdirSync(folder, { recursive: true, mode: 0o700 }) !== undefined;
    if (isNew) writeFileSync(join(folder, ".gitignore"), "*\n");
  } catch (error) {
    throw new Failure(`Cannot use ${folder} for data: ${(error as Error).message}`);
  }
}

export function randomSecret(prefix = ""): string {
  return prefix + randomBytes(32).toString("base64url");
}

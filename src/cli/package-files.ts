import { readFileSync } from "node:fs";
import { join } from "node:path";

/** This file is two folders below the package's root as source, and three when built. */
export const PACKAGE_ROOT = join(import.meta.dirname, import.meta.filename.endsWith(".ts") ? "../.." : "../../..");

export function packagePath(...parts: string[]): string {
  return join(PACKAGE_ROOT, ...parts);
}

export const VERSION = (JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string }).version;

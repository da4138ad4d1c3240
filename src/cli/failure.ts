import { readFileSync } from "node:fs";

export const EXIT_FINDINGS = 1;
export const EXIT_MISUSE = 2;

/** Stops the command with a message for the user and no stack trace. */
export class Failure extends Error {
  readonly exitCode: number;

  constructor(message: string, exitCode = EXIT_MISUSE) {
    super(message);
    this.exitCode = exitCode;
  }
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

/** A file's bytes, or standard input's for `-`. */
export function readInput(path: string): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(readFileSync(path === "-" ? 0 : path));
  } catch (error) {
    throw new Failure(`Cannot read ${path}: ${REASONS[(error as NodeJS.ErrnoException).code ?? ""] ?? String(error)}.`);
  }
}

import { MAX_NESTING } from "../limits.ts";
import { refuse } from "../notes.ts";
import { spokenKey } from "./csv.ts";

/** The value of a JSON document, or of JSON Lines as a list. Otherwise, the line where it goes wrong. */
export function readJson(text: string): { value: unknown } | { line: number } {
  try {
    return { value: JSON.parse(text) };
  } catch (error) {
    try {
      return {
        value: text
          .split(/\r\n?|\n/)
          .filter((line) => line.trim() !== "")
          .map((line): unknown => JSON.parse(line)),
      };
    } catch {
      const position = Number(/position (\d+)/.exec(String(error))?.[1] ?? text.length);
      return { line: text.slice(0, position).split("\n").length };
    }
  }
}

const isScalar = (value: unknown): boolean => typeof value !== "object" || value === null;
const spoken = (value: unknown): string =>
  String(value ?? "")
    .replace(/\s+/g, " ")
    .trim();

/** One `key: value` line for each value, under a heading that gives its path. False and null are kept: they deny. */
export function jsonToMarkdown(root: unknown): string {
  const lines: string[] = [];
  const write = (value: unknown, path: readonly string[], depth: number): void => {
    if (depth > MAX_NESTING) refuse("json", 1, `The JSON is nested more than ${MAX_NESTING} levels deep.`);
    if (isScalar(value)) return void lines.push(`- ${spoken(value)}`);
    if (Array.isArray(value)) {
      for (const item of value) write(item, path, depth + 1);
      return;
    }
    const entries = Object.entries(value as object).map(([key, child]): [string, unknown] => [spokenKey(key), child]);
    const isInline = ([, child]: [string, unknown]): boolean =>
      isScalar(child) || (Array.isArray(child) && child.length <= 20 && child.every(isScalar));
    if (entries.some(isInline)) lines.push(`\n## ${path.slice(-3).join(" ") || "Facts"}`);
    for (const [key, child] of entries.filter(isInline))
      lines.push(`- ${key}: ${[child].flat().map(spoken).join(", ")}`.trimEnd());
    for (const [key, child] of entries.filter((entry) => !isInline(entry))) write(child, [...path, key], depth + 1);
  };
  write(root, [], 0);
  return lines.join("\n").trim();
}

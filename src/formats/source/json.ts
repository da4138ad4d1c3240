import { lineAt } from "../decode.ts";
import { MAX_NESTING } from "../limits.ts";
import { refuse } from "../notes.ts";
import { spokenKey } from "./csv.ts";
import { linesOf, singleSpaced, TextBuilder } from "./long-text.ts";

/** A parsed value takes up to a hundred bytes, however short it was written. */
const MAX_VALUES = 300_000;

function refuseTooManyValues(text: string): void {
  let values = 0;
  let isInString = false;
  let depth = 0;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') isInString = !isInString;
    else if (isInString) index += character === "\\" ? 1 : 0;
    else if (character === "]" || character === "}") depth--;
    else if (character === "[" || character === "{") {
      depth++;
      values++;
    } else if (character === "," || (depth <= 0 && (character === "\n" || character === "\r"))) values++;
  }
  if (values > MAX_VALUES)
    refuse(
      "too_large",
      1,
      `The JSON has more than ${MAX_VALUES.toLocaleString("en")} values. Drop fields or split it.`,
    );
}

/** The value of a JSON document, or of JSON Lines as a list. Otherwise, the line where it goes wrong. */
export function readJson(text: string): { value: unknown } | { line: number } {
  refuseTooManyValues(text);
  try {
    return { value: JSON.parse(text) };
  } catch (error) {
    try {
      const values: unknown[] = [];
      for (const line of linesOf(text)) if (line.trim() !== "") values.push(JSON.parse(line));
      return { value: values };
    } catch {
      return { line: lineAt(text, Number(/position (\d+)/.exec(String(error))?.[1] ?? text.length)) };
    }
  }
}

const isScalar = (value: unknown): boolean => typeof value !== "object" || value === null;
const isInline = (value: unknown): boolean =>
  isScalar(value) || (Array.isArray(value) && value.length <= 20 && value.every(isScalar));
const spoken = (value: unknown): string => singleSpaced(String(value ?? "")).trim();

/** One `key: value` line for each value, under a heading that gives its path. False and null are kept: they deny. */
export function jsonToMarkdown(root: unknown): string {
  const out = new TextBuilder();
  const write = (value: unknown, path: readonly string[], depth: number): void => {
    if (depth > MAX_NESTING) refuse("json", 1, `The JSON is nested more than ${MAX_NESTING} levels deep.`);
    if (isScalar(value)) {
      out.addAfter("\n", `- ${spoken(value)}`);
    } else if (Array.isArray(value)) {
      for (const item of value) write(item, path, depth + 1);
    } else {
      const fields = value as Record<string, unknown>;
      const keys = Object.keys(fields);
      const inlineKeys = keys.filter((key) => isInline(fields[key]));
      if (inlineKeys.length > 0) out.addAfter("\n\n", `## ${path.slice(-3).join(" ") || "Facts"}`);
      for (const key of inlineKeys)
        out.addAfter("\n", `- ${spokenKey(key)}: ${[fields[key]].flat().map(spoken).join(", ")}`.trimEnd());
      for (const key of keys) if (!isInline(fields[key])) write(fields[key], [...path, spokenKey(key)], depth + 1);
    }
  };
  write(root, [], 0);
  return out.toString();
}

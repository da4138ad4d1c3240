import { CST, type Document, isMap, isScalar, LineCounter, type Node, Parser, parseDocument, visit } from "yaml";
import { MAX_FRONT_MATTER_CHARACTERS, MAX_NESTING, MAX_YAML_ALIASES } from "./limits.ts";
import type { Line } from "./lines.ts";
import { quoted, refuse } from "./notes.ts";

/** Scalars stay as written: `1.10` is not `1.1`, and a date is not a `Date`. */
export type YamlValue = string | YamlValue[] | { [key: string]: YamlValue };

export interface YamlEntry {
  key: string;
  value: YamlValue;
  line: number;
  lastLine: number;
  column: number;
  children: YamlEntry[];
}

export interface FrontMatter {
  entries: YamlEntry[];
  /** Both `---` lines and all between them. */
  lines: Line[];
}

/** Word processors turn three hyphens into dashes. */
const DELIMITER = /^ {0,3}(?:-{3,}|[—–]-?)$/;

/** Reads the YAML block that opens a document. Undefined when there is none; refuses one that is broken. */
export function readFrontMatter(lines: readonly Line[]): FrontMatter | undefined {
  const [first] = lines;
  if (!first) return undefined;
  const language = /^--- ?([a-z]+)$/i.exec(first.text)?.[1];
  if (language && !/^ya?ml$/i.test(language)) {
    refuse("front_matter_language", first.number, `Front matter must be YAML. Change ${quoted(first.text)} to "---".`);
  }
  if (!language && !DELIMITER.test(first.text)) return undefined;
  const close = lines.findIndex((line, index) => index > 0 && (DELIMITER.test(line.text) || line.text === "..."));
  if (close < 0)
    refuse("front_matter_unclosed", first.number, 'The front matter never ends. Add a "---" line after it.');
  return { entries: readEntries(lines.slice(1, close), first.number), lines: lines.slice(0, close + 1) };
}

function readEntries(lines: readonly Line[], lineBefore: number): YamlEntry[] {
  const source = lines.map((line) => line.text.replace(/^\t+/, (tabs) => "  ".repeat(tabs.length))).join("\n");
  if (source.length > MAX_FRONT_MATTER_CHARACTERS) {
    refuse(
      "front_matter_size",
      lineBefore,
      `The front matter is longer than ${MAX_FRONT_MATTER_CHARACTERS} characters.`,
    );
  }
  refuseDeepNesting(source, lineBefore);
  const lineCounter = new LineCounter();
  // The library's own duplicate-key check takes quadratic time.
  const options = { schema: "failsafe", uniqueKeys: false, prettyErrors: false, logLevel: "error" } as const;
  const document = parseDocument(source, { ...options, lineCounter });
  const place = (offset: number): { line: number; column: number } => {
    const { line, col } = lineCounter.linePos(offset);
    return { line: line + lineBefore, column: col };
  };
  const [error] = document.errors;
  if (error) {
    const { line, column } = place(error.pos[0]);
    refuse("yaml", line, `The front matter is not valid YAML: ${error.message}.`, column);
  }
  if (document.contents === null) return [];
  if (!isMap(document.contents)) refuse("yaml", lineBefore + 1, 'The front matter must be "key: value" lines.');
  let aliases = 0;
  visit(document, {
    Alias: (_, node, ancestors) => {
      const { line } = place(node.range?.[0] ?? 0);
      if (++aliases > MAX_YAML_ALIASES) refuse("yaml", line, `Use at most ${MAX_YAML_ALIASES} YAML aliases.`);
      if (ancestors.includes(node.resolve(document) as Node)) refuse("yaml", line, "A YAML alias contains itself.");
    },
  });
  return entriesOf(document.contents, plainValue(document, lineBefore), place);
}

function refuseDeepNesting(source: string, lineBefore: number): void {
  const pending: [CST.Token | null | undefined, number][] = [...new Parser().parse(source)].map((token) => [token, 0]);
  for (const [token, depth] of pending) {
    if (token?.type === "document") pending.push([token.value, depth]);
    if (!CST.isCollection(token)) continue;
    if (depth >= MAX_NESTING) {
      const line = lineBefore + source.slice(0, token.offset).split("\n").length;
      refuse("yaml", line, `The front matter is nested more than ${MAX_NESTING} levels deep.`);
    }
    for (const item of token.items) pending.push([item.key, depth + 1], [item.value, depth + 1]);
  }
}

function plainValue(document: Document, lineBefore: number): YamlValue {
  try {
    const value: unknown = document.toJS({ maxAliasCount: MAX_YAML_ALIASES * 2 });
    const json = JSON.stringify(value, (_, item: unknown) => item ?? "");
    if (json.length > MAX_FRONT_MATTER_CHARACTERS * 4) throw new Error("they expand to too much text");
    return JSON.parse(json) as YamlValue;
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    return refuse("yaml", lineBefore + 1, `The front matter's aliases cannot be expanded: ${cause}.`);
  }
}

function entriesOf(
  node: unknown,
  values: YamlValue,
  place: (offset: number) => { line: number; column: number },
): YamlEntry[] {
  if (!isMap<Node, Node | null>(node) || typeof values === "string" || Array.isArray(values)) return [];
  const firstLines = new Map<string, number>();
  return node.items.map((pair) => {
    const { line, column } = place(pair.key?.range?.[0] ?? 0);
    if (!isScalar(pair.key)) refuse("yaml", line, "A front matter key must be plain text.", column);
    const key = String(pair.key.value ?? "");
    const earlier = firstLines.get(key);
    if (earlier) refuse("duplicate_key", line, `${quoted(key)} is also on line ${earlier}. Keep one.`, column);
    firstLines.set(key, line);
    const value = (Object.hasOwn(values, key) && values[key]) || "";
    const lastLine = Math.max(line, place((pair.value?.range?.[1] ?? 1) - 1).line);
    return { key, value, line, lastLine, column, children: entriesOf(pair.value, value, place) };
  });
}

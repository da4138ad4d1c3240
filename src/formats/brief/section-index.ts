import type { FrontMatter, YamlEntry, YamlValue } from "../front-matter.ts";
import { fieldKeyOf, isSlipOf, matchFormOf } from "../names.ts";
import { type Note, note, quoted } from "../notes.ts";
import { parseScope, SCOPES } from "../scope.ts";
import { scopeHintedAt, scopeLabelled } from "./hiding-words.ts";
import type { IndexEntry, SectionIndex } from "./types.ts";

const SHAPE = 'Under "sections:", write one indented "section-name: scope" line for each section.';

/** Reads `sections:`, and refuses front matter that tries to hide something in any other way. */
export function readSectionIndex(frontMatter: FrontMatter, errors: Note[]): SectionIndex {
  const index = frontMatter.entries.find((entry) => fieldKeyOf(entry.key) === "sections");
  const others = frontMatter.entries.filter((entry) => entry !== index);
  const stray = others.flatMap(strayScopes);
  errors.push(...stray, ...scopesInComments(frontMatter));
  if (!index) {
    const line = frontMatter.lines[0]?.number ?? 1;
    if (stray.length === 0) errors.push(note("missing_field", line, `The front matter has no "sections:". ${SHAPE}`));
    return { entries: [], line, lastLine: line, isBlock: true };
  }
  const isEmpty = index.value === "" || JSON.stringify(index.value) === "{}";
  if (index.children.length === 0 && !isEmpty) errors.push(note("invalid_index", index.line, SHAPE));
  const entries = readEntries(index.children, errors);
  const opening = frontMatter.lines.filter(({ number }) => number >= index.line && number <= (entries[0]?.line ?? 0));
  const isBlock = !opening.some((line) => /^[^#]*\{/.test(line.text));
  return { entries, line: index.line, lastLine: index.lastLine, isBlock };
}

function readEntries(children: readonly YamlEntry[], errors: Note[]): IndexEntry[] {
  const firstLines = new Map<string, number>();
  return children.flatMap(({ key, value, line, lastLine, column }) => {
    const earlier = firstLines.get(matchFormOf(key));
    if (earlier)
      errors.push(note("duplicate_key", line, `${quoted(key)} is also on line ${earlier}. Keep one.`, column));
    firstLines.set(matchFormOf(key), line);
    const scope = typeof value === "string" ? parseScope(value) : undefined;
    if (scope) return [{ name: key, scope, line, lastLine }];
    const found = typeof value === "string" && value ? `has the unknown scope ${quoted(value)}` : "has no scope";
    errors.push(note("unknown_scope", line, `${quoted(key)} ${found}. Use one of ${SCOPES.join(", ")}.`, column));
    return [];
  });
}

function strayScopes({ key, value, line }: YamlEntry): Note[] {
  if (isSlipOf(fieldKeyOf(key), "sections")) {
    return [note("misplaced_scope", line, `${quoted(key)} is not the section index. Name it "sections", once.`)];
  }
  if (!asksToHide(key, value)) return [];
  const message = `${quoted(key)} seems meant to hide something, but would be published and hide nothing. ${SHAPE}`;
  return [note("misplaced_scope", line, message)];
}

function asksToHide(key: string, value: YamlValue): boolean {
  const name = fieldKeyOf(key);
  const isOff = typeof value === "string" && /^(?:false|no|off|0)?$/i.test(value);
  if (/^(?:is_)?(?:public|published?|visible)$/.test(name)) return isOff && value !== "";
  if (!isOff && scopeLabelled(name.replace(/^is_|_(?:sections|fields|keys)$/g, ""))) return true;
  if (typeof value === "string") {
    // A lone word in a list, such as a category, has no key to hide.
    const [, label = key ? value : ""] = /^[^:]+: ?([^:/]+)$/.exec(value) ?? [];
    return scopeLabelled(label) !== undefined;
  }
  if (Array.isArray(value)) return value.some((item) => asksToHide("", item));
  return Object.entries(value).some(([childKey, child]) => asksToHide(childKey, child));
}

function scopesInComments(frontMatter: FrontMatter): Note[] {
  return frontMatter.lines.flatMap(({ text, number }) => {
    const hash = text.search(/(?:^|\s)#/);
    if (hash < 0) return [];
    const code = text.slice(0, hash);
    const comment = text.slice(hash);
    const isLegend = /\bpublic\b/i.test(comment) && /pitch/i.test(comment);
    const isSwitchedOffEntry = code.trim() === "" && scopeLabelled(/:([^:]+)$/.exec(comment)?.[1] ?? "x");
    const contradictsEntry = parseScope(code.slice(code.indexOf(":") + 1)) === "public" && scopeHintedAt(comment);
    if (isLegend || !(isSwitchedOffEntry || contradictsEntry)) return [];
    const message = `The comment ${quoted(comment)} hides nothing. Put the scope in the entry, or delete the comment.`;
    return [note("misplaced_scope", number, message, hash + 1)];
  });
}

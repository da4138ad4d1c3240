import { fieldOf } from "../blocks.ts";
import type { Line } from "../lines.ts";
import { matchFormOf } from "../names.ts";
import { type Note, note, quoted } from "../notes.ts";
import { type Outline, plainHeading } from "../outline.ts";
import { canRead, parseScope, type Scope } from "../scope.ts";
import { readHeading, scopeHintedAt, scopeLabelled } from "./hiding-words.ts";
import type { SourceSection } from "./types.ts";

const SCOPE_FIELD = /^(?:scope|visibility|access|privacy|classification|sharing|confidentiality|sensitivity)$/;
const PRIVATE_LABEL = /^(?:private|confidential|internal_(?:use_)?only|off_the_record)(?:_notes?)?$/;
const REQUEST =
  /\b(?:this (?:section|part) is (?:strictly )?(?:private|confidential|internal|not public)|keep this (?:section |part )?(?:private|confidential|hidden)|(?:do not|don['’]t|never) (?:publish|share) this (?:section|part))\b/i;
const ADVICE = 'Only a whole section can be hidden: give it its own "## Heading" and a scope under "sections:".';

/** Finds attempts to hide text that would not work, such as a tag on a bullet or a hidden section's heading as an H3. */
export function misplacedSigns(
  opening: readonly Line[],
  sections: readonly SourceSection[],
  errors: Note[],
  warnings: Note[],
): void {
  const scopes = new Map(sections.map(({ title, scope }) => [matchFormOf(title), scope]));
  // The preamble speaks of private sections by design.
  const outsidePreamble = opening.filter(({ text }) => !/^\s*>(?!\s*#)/.test(text));
  const parts = [
    { scope: "public" as Scope, lines: outsidePreamble, all: opening },
    ...sections.map(({ scope, lines }) => ({ scope, lines: lines.slice(1), all: lines })),
  ];
  for (const { scope, lines, all } of parts.filter((part) => part.scope !== "private")) {
    for (const { text, number } of lines) {
      const wanted = text ? scopeWanted(text, scopes) : undefined;
      if (!wanted || canRead(scope, wanted)) continue;
      const message = `${quoted(text)} seems meant to be ${wanted}, but here it would be ${scope}. ${ADVICE}`;
      errors.push(note("misplaced_scope", number, message));
    }
    checkComments(all, scope, errors, warnings);
  }
}

/** With a fence unclosed, every fence before it may be paired wrongly, and a hidden section may have ended too soon. */
export function unbalancedFence(body: readonly Line[], outline: Outline, sections: readonly SourceSection[]): Note[] {
  const line = body[outline.unclosedFence ?? -1]?.number;
  const isAtRisk = sections
    .slice(0, -1)
    .some(({ scope, markdown }) => scope !== "public" && /^\s*(?:```|~~~)/m.test(markdown));
  const message = "This code fence never closes, so it is not certain where a hidden section above it ends. Close it.";
  return line && isAtRisk ? [note("unclosed_fence", line, message)] : [];
}

function scopeWanted(line: string, scopes: ReadonlyMap<string, Scope>): Scope | undefined {
  if (REQUEST.test(line)) return "private";
  // Signs stand at a line's ends, and skipping the middle of a long one keeps the time linear.
  const text = (line.length > 400 ? `${line.slice(0, 200)} ${line.slice(-200)}` : line).trim();
  const isBullet = /^(?:[-*+•]|\d+[.)])\s/.test(text);
  const content = text.replace(/^(?:(?:[-*+•]|\d+[.)])\s+|>\s*)+/, "");
  return scopeOfHeadingLike(content, isBullet, scopes) ?? scopeOfField(content, scopes) ?? scopeOfTag(content);
}

function scopeOfHeadingLike(text: string, isBullet: boolean, scopes: ReadonlyMap<string, Scope>): Scope | undefined {
  const hashed = /(?:^#+|[^\w#`]#{2,}|[\w.]#{2,} |^\\#[\\#]*|^＃+)(.*)$/s.exec(text)?.[1];
  const isSetOff = /^(?:(\*\*|__|<(?:h\d|summary|b|strong|details)\b).*(?:\1|>):?|\[!\w+\])$/i.test(text);
  // A plain bullet of one word, such as a banned "confidential", is content.
  if (hashed === undefined && !isSetOff && (isBullet || text.length > 80)) return undefined;
  const { title, tag } = readHeading(hashed ?? text);
  const named = title ? scopes.get(matchFormOf(title)) : undefined;
  if (named && named !== "public") return named;
  if (hashed === undefined && !isSetOff) return /^[([<]/.test(text) && !title ? tag : scopeLabelled(text);
  return tag ?? scopeLabelled(title);
}

function scopeOfField(text: string, scopes: ReadonlyMap<string, Scope>): Scope | undefined {
  const field = fieldOf(text);
  if (!field) return undefined;
  if (PRIVATE_LABEL.test(field.key) && !/^(?:no|false)$/i.test(field.value)) return "private";
  if (field.key === "public" && /^(?:no|false)$/i.test(field.value)) return "private";
  if (SCOPE_FIELD.test(field.key)) return scopeLabelled(field.value);
  return scopes.has(matchFormOf(field.key)) ? parseScope(field.value) : undefined;
}

function scopeOfTag(text: string): Scope | undefined {
  const plain = plainHeading(
    text
      .replace(/`[^`]*`/g, "code")
      .replace(/<\/?([a-z-]+)>/gi, (tag, name: string) => (scopeLabelled(name) ? `[${name}]` : tag)),
  );
  if (/^[🔒🔐🔏]$/u.test(plain)) return "private";
  for (const { 0: whole, 1: label = "", index } of plain.matchAll(/[[({]([^[\](){}]{3,40})[\])}]/g)) {
    const before = plain.slice(0, index);
    const isAtAnEnd = before === "" || /^[\s.]*$/.test(plain.slice(index + whole.length));
    const isMention = /\b(?:marked|tagged|labell?ed|scoped?|as|or|and) $/i.test(before);
    const scope = (isAtAnEnd || whole.startsWith("[")) && !isMention ? scopeLabelled(label) : undefined;
    if (scope) return scope;
  }
  return undefined;
}

/** A comment is invisible in a Markdown preview, but it is served like any other text. */
function checkComments(lines: readonly Line[], scope: Scope, errors: Note[], warnings: Note[]): void {
  lines.forEach(({ text, number }, index) => {
    const start = text.replace(/`[^`]*`/g, (code) => " ".repeat(code.length)).search(/<!--|^%%|^\[(?:\/\/|comment)\]:/);
    if (start < 0) return;
    const rest = [text.slice(start + 2), ...lines.slice(index + 1, index + 20).map((line) => line.text.slice(0, 500))];
    const end = text.startsWith("[") ? (rest[0] ?? "").length : rest.join("\n").search(/-->|%%/);
    const comment = rest.join("\n").slice(0, end < 0 ? undefined : end);
    const isOpenEnded = end < 0 && lines.length - index <= 20;
    const wanted = isOpenEnded || /^(?:--)?\s*#{1,6} /m.test(comment) ? "private" : scopeHintedAt(comment);
    if (wanted && !canRead(scope, wanted)) {
      const message = `This comment seems meant to hide text, but comments are served too. ${ADVICE}`;
      errors.push(note("misplaced_scope", number, message, start + 1));
    } else {
      warnings.push(note("comment_served", number, `This comment is served with the rest of its ${scope} text.`));
    }
  });
}

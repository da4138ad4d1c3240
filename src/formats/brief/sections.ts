import { joinText, type Line } from "../lines.ts";
import { matchFormOf, slipsOf, slugOf } from "../names.ts";
import { type Note, note, quoted } from "../notes.ts";
import type { Heading, Outline } from "../outline.ts";
import { type Scope, stricter } from "../scope.ts";
import { readHeading, scopeHintedAt, scopeLabelled } from "./hiding-words.ts";
import type { IndexEntry, SourceSection } from "./types.ts";

interface Candidate {
  heading: Heading;
  line: number;
  title: string;
  form: string;
  tag: Scope | undefined;
  unknownTag: string | undefined;
  entry: IndexEntry | undefined;
}

const CANONICAL = new Set(["identity", "credentials", "voicerules", "publiclinks", "submissionassets"]);

/**
 * Splits the body at its H2 headings and gives each section its scope.
 * Doubt always falls on the side of hiding: a doubtful heading can start a hidden section but cannot end one.
 */
export function readSections(
  body: readonly Line[],
  outline: Outline,
  entries: readonly IndexEntry[],
  errors: Note[],
  warnings: Note[],
): SourceSection[] {
  const candidates = candidatesOf(body, outline, entries);
  const declared = declaredScopes(candidates, warnings);
  const resembles = lookalikeFinder(candidates.filter(({ form }) => (declared.get(form) ?? "public") !== "public"));
  const enclosed = enclosedLines(body);
  const forms = candidates.map(({ form }) => form).sort();
  const repeated = new Set(forms.filter((form, index) => form === forms[index - 1]));
  const starts: (Candidate & { scope: Scope })[] = [];
  for (const candidate of candidates) {
    const { heading, form, title, line, unknownTag } = candidate;
    const current = starts.at(-1)?.scope ?? "public";
    let scope = declared.get(form);
    if (!scope) {
      const twin = resembles(title);
      const inferred = twin ? declared.get(twin.form) : (scopeHintedAt(title) ?? scopeLabelled(title));
      const why = twin ? `it resembles ${quoted(twin.title)}` : "its heading says so";
      const advice = `Add "${slugOf(title)}: public" under "sections:" to publish it.`;
      if (inferred)
        warnings.push(note("scope_inferred", line, `${quoted(title)} is ${inferred}, as ${why}. ${advice}`));
      scope = inferred;
    }
    const isNamed = declared.has(form) || CANONICAL.has(form);
    // A repeated title may be a quotation of the real one, let out by a fence that was left open further up.
    const isDoubtful =
      enclosed.has(heading.start) ||
      repeated.has(form) ||
      (!isNamed && (heading.underlined || !!heading.container || !form));
    if (isDoubtful && stricter(current, scope ?? "public") !== (scope ?? "public")) {
      const message = `${quoted(title)} may not be a heading, so the ${current} section above it goes on.`;
      warnings.push(
        note("heading_in_doubt", line, `${message} Write it once, as "## Title", and list it under "sections:".`),
      );
      continue;
    }
    if (unknownTag && !scope) {
      errors.push(
        note("unknown_scope", line, `${unknownTag} is not a scope. Use [public], [pitch-shareable] or [private].`),
      );
    } else if (!scope) {
      warnings.push(note("section_not_indexed", line, `${quoted(title)} is not under "sections:", so it is public.`));
    }
    starts.push({ ...candidate, scope: scope ?? "public" });
  }
  return starts.map(({ heading, title, scope }, index) => {
    const end = starts[index + 1]?.heading.start;
    const markdown = joinText(body.slice(heading.end, end));
    return { key: slugOf(title) || "untitled", title, scope, markdown, lines: body.slice(heading.start, end) };
  });
}

function candidatesOf(body: readonly Line[], outline: Outline, entries: readonly IndexEntry[]): Candidate[] {
  const entryByForm = new Map(entries.map((entry) => [matchFormOf(entry.name), entry]));
  return outline.headings
    .filter(({ depth, container, start }) => {
      // A heading indented under a list is a slip; one behind a bullet or in a quotation is content.
      return depth === 2 && (!container || /^\s*#/.test(body[start]?.text ?? ""));
    })
    .map((heading) => {
      const { title, tag, unknownTag } = readHeading(heading.text);
      const form = matchFormOf(title);
      const entry = entryByForm.get(form) ?? entryByForm.get(matchFormOf(heading.text));
      return { heading, line: body[heading.start]?.number ?? 1, title, form, tag, unknownTag, entry };
    });
}

/** The strictest scope that the index or a tag gives to each title, so that repeated headings share it. */
function declaredScopes(candidates: readonly Candidate[], warnings: Note[]): Map<string, Scope> {
  const scopes = new Map<string, Scope>();
  for (const { form, tag, entry, title, line } of candidates) {
    if (!tag && !entry) continue;
    const scope = stricter(tag ?? "public", entry?.scope ?? "public");
    if (tag && entry && tag !== entry.scope) {
      const message = `${quoted(title)} is tagged ${tag} but indexed as ${entry.scope}. The stricter, ${scope}, applies.`;
      warnings.push(note("scope_conflict", line, message));
    }
    scopes.set(form, stricter(scopes.get(form) ?? "public", scope));
  }
  return scopes;
}

/** Finds the hidden section that a title repeats with a slip or with more words, as in "Notes (continued)". */
function lookalikeFinder(hidden: readonly Candidate[]): (title: string) => Candidate | undefined {
  const bySlip = new Map(hidden.flatMap((candidate) => slipsOf(candidate.form).map((slip) => [slip, candidate])));
  const byForm = new Map(hidden.map((candidate) => [candidate.form, candidate]));
  return (title) => {
    const words = slugOf(title).split("-").slice(0, 12);
    const runs = words.flatMap((_, from) => words.slice(from).map((_, n) => words.slice(from, from + n + 1).join("-")));
    const matches = [
      ...slipsOf(matchFormOf(title)).map((slip) => bySlip.get(slip)),
      ...runs.map((run) => byForm.get(matchFormOf(run))),
    ];
    return matches.find((match) => match !== undefined);
  };
}

/** Lines that an author would take to be inside a comment, `<pre>` or a fence, though CommonMark may not. */
function enclosedLines(body: readonly Line[]): Set<number> {
  const enclosed = new Set<number>();
  let closer: RegExp | undefined;
  let pending: number[] = [];
  body.forEach(({ text }, index) => {
    if (closer?.test(text)) {
      for (const line of pending) enclosed.add(line);
      closer = undefined;
      pending = [];
    } else if (closer) {
      pending.push(index);
    } else {
      const fence = /^\s*(?:[-*+] +)?(`{3,}(?!.*`)|~{3,})/.exec(text)?.[1];
      if (fence) closer = new RegExp(`^\\s*${fence[0]}{${fence.length},}$`);
      else if (text.lastIndexOf("<!--") > text.lastIndexOf("-->")) closer = /-->/;
      else if (text.lastIndexOf("<pre") > text.lastIndexOf("</pre>")) closer = /<\/pre>/;
    }
  });
  return enclosed;
}

import { joinLines, linesOf, mapSlices } from "./long-text.ts";
import { withoutUnticked } from "./text/checkboxes.ts";
import { withLinkTargets } from "./text/links.ts";
import { withoutRetractions } from "./text/retractions.ts";
import { raised, withSuperscriptsRead } from "./text/superscripts.ts";
import { withoutDotLeaders } from "./text/tables.ts";
import { unwrapped } from "./text/wrapping.ts";

/** Obsidian marks a cancelled task with a dash, one under way with a slash, and one put off with an arrow. */
const OPEN_TASK =
  /^[ \t>]*(?:(?:[-*+•]|\d{1,3}[.)])\s+\\?\[[ \u00A0/>-]?\\?\]|\[ \]|(?:[-*+•]\s+)?[☐⬜](?!.*[☑☒]))(?:\s|(?<!\]))/;
const DONE_TASK = /^([ \t]*(?:[-*+]|\d{1,3}[.)]) )\s*\\?\[[xX✓]\\?\]\s+/;
const MAY_HAVE_MARKS = /[[<^⁰¹²³⁴-⁹☐☑☒\uFDD0\uFDD1]|:\/\/|\. ?\.|……/;

/** The facts of a Markdown or text file, as Markdown. */
export function readWriting(text: string, format: "markdown" | "text"): string {
  const lines = factsOfLines(linesOf(withoutRetractions(text)));
  return joinLines(format === "text" ? unwrapped(lines) : lines);
}

/** Lines without the tasks that are still open, and with no mark that could join a figure. */
export function* factsOfLines(lines: Iterable<string>): Generator<string> {
  let openTaskIndent: number | undefined;
  for (const line of lines) {
    const indent = line.search(/\S/);
    const isUnderOpenTask = openTaskIndent !== undefined && (indent < 0 || indent > openTaskIndent);
    if (OPEN_TASK.test(line)) {
      if (!isUnderOpenTask) openTaskIndent = indent;
    } else if (!isUnderOpenTask || indent < 0 || DONE_TASK.test(line)) {
      if (!isUnderOpenTask) openTaskIndent = undefined;
      yield MAY_HAVE_MARKS.test(line) ? mapSlices(line.replace(DONE_TASK, "$1"), withMarksRead) : line;
    }
  }
}

function withMarksRead(text: string): string {
  const marked = text
    .replace(/^\[\^[^\]\s]{1,40}\]: ?/, "")
    .replace(/\[\^[^\]\s]{1,40}\]/g, raised("*"))
    .replace(/\^\[([^[\]]{1,500})\]/g, " ($1)")
    .replace(/<sup\b[^<>]{0,200}>(.{0,200}?)<\/sup>/gi, (_, inner: string) =>
      raised(/<a\s|\]\(/i.test(inner) ? "*" : inner.replace(/<[^<>]*>/g, "")),
    )
    .replace(/(?<=[\p{L}\d%.])\^(\w{1,4})\^/gu, (_, inner: string) => raised(inner));
  return withLinkTargets(withoutUnticked(withSuperscriptsRead(withoutDotLeaders(marked))));
}

import { decodeByGuess, decodeDeclared } from "../../decode.ts";
import { declaredCharset, readHtml } from "../html.ts";
import { linesOf, TextBuilder } from "../long-text.ts";
import { factsOfLines } from "../markdown.ts";
import { unwrapped } from "../text/wrapping.ts";
import { bytesOf, type Entity, parameterOf } from "./mime.ts";
import type { Thread } from "./thread.ts";

const MAX_FLOWED_LENGTH = 20_000;

export function decodeBody(entity: Entity): { text: string; isGuessed: boolean } {
  const bytes = bytesOf(entity);
  const text = decodeDeclared(bytes, parameterOf(entity, "content-type", "charset") ?? declaredCharset(bytes));
  return { text: text ?? decodeByGuess(bytes), isGuessed: text === undefined };
}

/** A text or HTML part, without the earlier messages that it quotes. */
export function bodyToMarkdown(text: string, entity: Entity, thread: Thread): string {
  if (entity.type === "text/html") {
    // A part with an address is a saved web page.
    const location = entity.headers.get("content-location");
    const markdown = readHtml(text, location, { marksQuotes: !location });
    return location ? markdown : paragraphsOf(thread.ownLines(linesOf(markdown)));
  }
  const lines = linesOf(text);
  const isFlowed = /^flowed$/i.test(parameterOf(entity, "content-type", "format") ?? "");
  const deletesSpace = /^yes$/i.test(parameterOf(entity, "content-type", "delsp") ?? "");
  return paragraphsOf(unwrapped(factsOfLines(thread.ownLines(isFlowed ? unflowed(lines, deletesSpace) : lines))));
}

/** In format=flowed, a line that ends in a space carries on (RFC 3676). */
function* unflowed(lines: Iterable<string>, deletesSpace: boolean): Generator<string> {
  let held: { marks: string; text: string } | undefined;
  for (const line of lines) {
    const marks = /^>*/.exec(line)?.[0] ?? "";
    if (held && held.marks !== marks) yield held.text;
    const start = held?.marks === marks ? held.text : marks && `${marks} `;
    const text = start + line.slice(marks.length).replace(/^ /, "");
    const carriesOn = line.endsWith(" ") && line !== "-- " && text.length < MAX_FLOWED_LENGTH;
    held = carriesOn ? { marks, text: deletesSpace ? text.slice(0, -1) : text } : undefined;
    if (!held) yield text;
  }
  if (held) yield held.text;
}

/** Lines as text, with one blank line wherever there were any. */
function paragraphsOf(lines: Iterable<string>): string {
  const out = new TextBuilder();
  let followsBlank = false;
  for (const line of lines) {
    const text = line.trimEnd();
    if (text !== "") out.addAfter(followsBlank ? "\n\n" : "\n", text);
    followsBlank = text === "";
  }
  return out.toString();
}

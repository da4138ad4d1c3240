import { binaryString } from "../decode.ts";
import { MAX_NESTING } from "../limits.ts";
import { type Note, note, quoted, refuse } from "../notes.ts";
import { bodyToMarkdown, decodeBody } from "./email/body.ts";
import { bytesOf, type Entity, entityOf, headerText, parameterOf, partsOf } from "./email/mime.ts";
import { FORWARD_SUBJECT, REPLY_SUBJECT, Thread } from "./email/thread.ts";
import { linesOf, refuseLongText, TextBuilder } from "./long-text.ts";
import type { Reading, SourcePart } from "./source.ts";

/** Enough to get past the signatures and routing of a large provider. */
export const EMAIL_HEAD_LENGTH = 64 * 1024;
const MBOX_LINE = /^From \S+ +\w{3},? .{0,60}\d{4}.{0,10}(?:\r\n?|\n)(?=[!-9;-~]+:)/;
const PROGRAM_HEADER = /^(?:mime-version|message-id|received|content-transfer-encoding):/im;
const MAX_ENTITIES = 10_000;
const MAX_NAMED_ATTACHMENTS = 10;
const NOT_ATTACHMENTS = /^(?:application\/(?:(?:x-)?pkcs7|pgp)-signature|text\/(?:x-amp-html|watch-html))$/;

/** Whether a file opens with mail headers, and not with a memo's or a fact sheet's fields. */
export function looksLikeEmail(start: string): boolean {
  const [head = ""] = withoutPreamble(start).split(/\n\r?\n|\r\r/, 1);
  const lines = [...linesOf(head)];
  if (!lines.slice(0, Math.max(2, lines.length - 1)).every((line) => /^(?:[!-9;-~]+:|[ \t])/.test(line))) return false;
  const has = (pattern: RegExp): boolean => lines.some((line) => pattern.test(line));
  const isMime = has(PROGRAM_HEADER);
  if (isMime) return has(/^(?:from|subject|content-type):/i);
  return has(/^from:.*@/i) && has(/^(?:subject|to|date):/i);
}

/** Whether a mail program wrote the file, and not a person. */
export function isSavedEmail(start: string): boolean {
  return looksLikeEmail(start) && PROGRAM_HEADER.test(start);
}

/** Apple Mail starts a message with its length, and a mailbox with its sender. */
function withoutPreamble(raw: string): string {
  return raw.replace(/^(?:\xef\xbb\xbf)?\s*(?:\d+ *\n)?/, "").replace(MBOX_LINE, "");
}

/** Reads a saved message, a mailbox of them, or a web page saved as MHTML. */
export function readEmail(bytes: Uint8Array): Reading {
  const reader = new MailReader();
  const parts: SourcePart[] = [];
  let length = 0;
  for (const raw of messagesOf(binaryString(bytes))) {
    const markdown = reader.read(entityOf(withoutPreamble(raw)), 0);
    length += markdown.length;
    refuseLongText(length);
    parts.push({ place: `message ${parts.length + 1}`, markdown });
  }
  const warnings = reader.warnings();
  if (length === 0) refuse("empty", 1, ["The email has no text.", ...warnings.map(({ message }) => message)].join(" "));
  return parts.length > 1 ? { parts, warnings } : { markdown: parts[0]?.markdown ?? "", warnings };
}

function* messagesOf(raw: string): Generator<string> {
  let start = 0;
  if (MBOX_LINE.test(raw)) {
    for (const { index } of raw.matchAll(new RegExp(MBOX_LINE, "gm"))) {
      if (index > 0) yield raw.slice(start, index);
      start = index;
    }
  }
  yield raw.slice(start);
}

class MailReader {
  readonly #attachments = new Set<string>();
  #hasDroppedQuotes = false;
  #hasGuessedEncoding = false;
  #entities = 0;

  read(message: Entity, depth: number): string {
    const { headers } = message;
    const subject = headerText(headers.get("subject") ?? "");
    const thread = new Thread(subject, headers.has("in-reply-to"));
    const body = this.#readEntity(message, thread, depth);
    this.#hasDroppedQuotes ||= thread.hasDroppedQuotes;
    let title = subject;
    while (REPLY_SUBJECT.test(title) || FORWARD_SUBJECT.test(title)) title = title.slice(title.indexOf(":") + 1).trim();
    // A reply repeats the subject of the message that it may be correcting.
    const isStale = REPLY_SUBJECT.test(subject) && /\d/.test(title);
    return body === "" || title === "" || isStale ? body : `# ${title}\n\n${body}`;
  }

  warnings(): Note[] {
    const warnings: Note[] = [];
    if (this.#hasGuessedEncoding)
      warnings.push(
        note("encoding_guessed", 1, "The email is not in the encoding that it names. Check accented letters."),
      );
    if (this.#hasDroppedQuotes) {
      const message =
        "Earlier messages quoted in a reply were not read, since it may correct them. Add any that still hold as sources.";
      warnings.push(note("quoted_not_read", 1, message));
    }
    if (this.#attachments.size > 0) {
      const names = [...this.#attachments].slice(0, MAX_NAMED_ATTACHMENTS).map(quoted).join(", ");
      const more = this.#attachments.size - MAX_NAMED_ATTACHMENTS;
      const message = `Attachments were not read: ${names}${more > 0 ? ` and ${more} more` : ""}. Add each as a source of its own.`;
      warnings.push(note("attachments_not_read", 1, message));
    }
    return warnings;
  }

  #readEntity(entity: Entity, thread: Thread, depth: number): string {
    if (depth > MAX_NESTING) refuse("email", 1, "The email's parts are nested too deeply to read.");
    if (++this.#entities > MAX_ENTITIES) refuse("too_large", 1, "The file has too many messages or parts. Split it.");
    const { type, headers } = entity;
    if (type === "multipart/encrypted" || /pkcs7-mime$/.test(type))
      refuse(
        "encrypted",
        1,
        "The email is encrypted or sealed. Open it in your mail program and save it as PDF or text.",
      );
    if (type.startsWith("multipart/")) return this.#readParts(entity, thread, depth + 1);
    if (type === "message/rfc822") {
      const isEncoded = /base64|quoted/i.test(headers.get("content-transfer-encoding") ?? "");
      return this.read(entityOf(isEncoded ? binaryString(bytesOf(entity)) : entity.body), depth + 1);
    }
    const isAttached = /^attachment/i.test(headers.get("content-disposition") ?? "");
    if (!isAttached && (type === "text/plain" || type === "text/html")) {
      const { text, isGuessed } = decodeBody(entity);
      this.#hasGuessedEncoding ||= isGuessed;
      return bodyToMarkdown(text, entity, thread);
    }
    const isDecoration = !isAttached && (headers.has("content-id") || headers.has("content-location"));
    if (!NOT_ATTACHMENTS.test(type) && (!isDecoration || type === "application/pdf")) {
      const name =
        parameterOf(entity, "content-disposition", "filename") ?? parameterOf(entity, "content-type", "name");
      this.#attachments.add(headerText(name ?? type));
    }
    return "";
  }

  #readParts(entity: Entity, thread: Thread, depth: number): string {
    const parts: Entity[] = [];
    for (const part of partsOf(entity)) if (parts.push(part) > MAX_ENTITIES) break;
    const isAlternative = entity.type === "multipart/alternative";
    // Only HTML shows what is struck out or raised, and which figure is in which cell.
    if (isAlternative) parts.sort((a, b) => Number(a.type === "text/plain") - Number(b.type === "text/plain"));
    const out = new TextBuilder();
    for (const part of parts) {
      // After the page itself come its frames and styles.
      if (out.length > 0 && entity.type === "multipart/related" && part.type.startsWith("text/")) continue;
      const markdown = this.#readEntity(part, thread, depth);
      if (markdown !== "") out.addAfter("\n\n", markdown);
      if (isAlternative && out.length > 0) break;
    }
    return out.toString();
  }
}

import type { Aside } from "./aside.ts";
import type { DraftFormat } from "./format.ts";
import { MappedText } from "./mapped-text.ts";
import { Converter } from "./markup/converter.ts";
import { Scanner } from "./markup/scanner.ts";
import { MarkdownWriter } from "./markup/writer.ts";

/** A draft in any format, as Markdown that holds only what a reader sees. Checks read it, and channels print it. */
export interface VisibleDraft {
  markdown: MappedText;
  /** What was taken out, in positions of the original. */
  asides: Aside[];
}

export function visibleDraft(source: string, format: DraftFormat): VisibleDraft {
  const whole = { start: 0, end: source.length };
  if (format === "text") {
    const writer = new MarkdownWriter(source);
    writer.lines(whole, { hasEntities: false });
    return { markdown: writer.finish(), asides: [] };
  }
  const { tokens } = new Scanner(source, format);
  if (format === "html" || tokens.some(({ kind }) => kind !== "text"))
    return new Converter(source, tokens, format !== "html").convert();
  const markdown = new MappedText(source);
  markdown.copy(whole.start, whole.end);
  return { markdown, asides: [] };
}

import { note } from "../../../notes.ts";
import type { Reading } from "../../source.ts";
import { TextBuffer } from "../../table/text-buffer.ts";
import { type Block, BlockWriter, prose } from "../blocks.ts";
import { figureThenCaption, isCaption, isFigure } from "../figures.ts";
import { type OfficeFile, PIECE_SIZE } from "../office-file.ts";
import { Relationships } from "../relationships.ts";
import { isOn, readXml } from "../xml.ts";
import { Story, type StoryContext } from "./story.ts";
import { Styles } from "./styles.ts";

const PAGE_LABEL = /^(?:[\s|/–-]|page|seite|página|pagina|of|von|sur|de|di)*$/i;

function readNotes(context: StoryContext, kind: "footnote" | "endnote"): void {
  const { file, links, notes } = context;
  const [part] = links.parts(`${kind}s`);
  if (!part) return;
  let blocks: Block[] = [];
  const story = new Story({ ...context, notes: new Map(), links: new Relationships(file.zip, part) }, (block) => {
    file.held.spend(PIECE_SIZE + block.text.length);
    blocks.push(block);
  });
  readXml(file.zip, part, {
    open(name, attributes, parent): "skip" | undefined {
      if (name === kind) {
        const key = `${kind} ${attributes.id}`;
        file.held.spend(PIECE_SIZE + key.length);
        blocks = [];
        notes.set(key, blocks);
      }
      return story.open(name, attributes, parent);
    },
    close: (name, text) => story.close(name, text),
  });
}

/** Which headers and footers are shown. A file keeps those for first and even pages when they are turned off. */
function shownMargins(
  { zip }: OfficeFile,
  links: Relationships,
  used: Map<string, string>,
  hasTitlePage: boolean,
): string[] {
  let hasEvenPages = false;
  for (const part of links.parts("settings").slice(0, 1)) {
    readXml(zip, part, {
      open(name, { val }): undefined {
        if (name === "evenAndOddHeaders") hasEvenPages = isOn(val);
      },
    });
  }
  const isShown = (type: string): boolean => (type !== "first" || hasTitlePage) && (type !== "even" || hasEvenPages);
  return [...used].filter(([, type]) => isShown(type)).map(([part]) => part);
}

/** Each line of the headers and footers, once. */
function marginText(context: StoryContext, parts: readonly string[]): string {
  const { file } = context;
  const buffer = new TextBuffer(file.text);
  const writer = new BlockWriter(buffer);
  const seen = new Set<string>();
  for (const part of parts) {
    const story = new Story({ ...context, links: new Relationships(file.zip, part) }, (block) => {
      if (seen.has(block.text) || (block.text.length < 40 && PAGE_LABEL.test(block.text))) return;
      file.held.spend(PIECE_SIZE + block.text.length);
      seen.add(block.text);
      writer.add(block.kind === "heading" ? prose(block.text) : block);
    });
    readXml(file.zip, part, story);
    story.flush();
  }
  return buffer.text();
}

/** Holds back a figure that has a paragraph to itself, in case the next one finishes its sentence. */
function captioning(writer: BlockWriter): (block: Block | undefined) => void {
  let figure: Block | undefined;
  return (block) => {
    const waiting = figure;
    figure = undefined;
    if (waiting && block?.kind === "prose" && isCaption(block) && /^\p{Ll}/u.test(block.text)) {
      writer.add(prose(figureThenCaption(waiting.text, block.text)));
      return;
    }
    if (waiting) writer.add(waiting);
    if (block && block.kind !== "item" && isFigure(block.text)) figure = block;
    else if (block) writer.add(block);
  };
}

export function readDocument(file: OfficeFile, part: string): Reading {
  const links = new Relationships(file.zip, part);
  const context: StoryContext = { file, links, styles: new Styles(file, links), notes: new Map() };
  readNotes(context, "footnote");
  readNotes(context, "endnote");
  const body = new TextBuffer(file.text);
  const write = captioning(new BlockWriter(body));
  const story = new Story(context, write);
  const margins = new Map<string, string>();
  let hasTitlePage = false;
  readXml(file.zip, part, {
    open(name, attributes, parent): "skip" | undefined {
      if (parent !== "sectPr") return story.open(name, attributes, parent);
      const margin = /^(?:header|footer)Reference$/.test(name) ? links.part(attributes.id) : undefined;
      if (margin && margins.get(margin) !== "default") margins.set(margin, attributes.type?.slice(0, 9) ?? "default");
      if (name === "titlePg") hasTitlePage ||= isOn(attributes.val);
      return "skip";
    },
    close: (name, text) => story.close(name, text),
  });
  story.flush();
  write(undefined);
  // First, so that they fall under none of the document's headings.
  const above = marginText(context, shownMargins(file, links, margins, hasTitlePage));
  const message = "Part of the document is an embedded file, which was not read. Open it in Word and save it again.";
  return {
    markdown: above && body.size > 0 ? `${above}\n\n${body.text()}` : above || body.text(),
    warnings: links.parts("aFChunk").length > 0 ? [note("part_unread", 1, message)] : [],
  };
}

import { type Block, blocksOf } from "../blocks.ts";
import { readDate } from "../dates.ts";
import { decodeText } from "../decode.ts";
import { type FrontMatter, readFrontMatter } from "../front-matter.ts";
import { MAX_DOCUMENT_BYTES } from "../limits.ts";
import { joinText, type Line, splitLines, unwrapDocument } from "../lines.ts";
import { fieldKeyOf, unquote } from "../names.ts";
import { FormatError, inFileOrder, type Note, note, quoted } from "../notes.ts";
import { evidenceOf, listOf, segmentsOf } from "./entries.ts";
import { standardSectionOf } from "./headings.ts";
import { type Audience, type AudienceJson, LIST_FIELDS, type ListField } from "./types.ts";
import { adviceOn, type ReadSection } from "./validate.ts";

type Metadata = Partial<Pick<AudienceJson, "title" | "status" | "lastReviewed" | "owners">>;

const STATUSES = ["draft", "reviewed", "validated", "archived"];

/** Parses an AUDIENCE.md. Any text is accepted, with warnings; only a file that is too large or not text throws. */
export function parseAudience(input: Uint8Array | string): Audience {
  const decoded = decodeText(input, MAX_DOCUMENT_BYTES);
  const { lines, warnings: unwrapWarnings } = unwrapDocument(splitLines(decoded.text));
  const warnings = [...decoded.warnings, ...unwrapWarnings];
  const frontMatter = frontMatterOrWarn(lines, warnings);
  const { title: givenTitle, ...metadata } = metadataOf(frontMatter, warnings);
  const body = lines.slice(frontMatter?.lines.length ?? 0);
  const blocks = blocksOf(body);
  const sections = sectionsOf(body, blocks);
  const under = (field: string): ReadSection[] => sections.filter(({ standard }) => standard?.field === field);
  const textOf = (field: string): string =>
    under(field)
      .flatMap((section) => listOf(section.blocks))
      .join("\n");

  const heading = blocks
    .find(({ kind, depth }) => kind === "heading" && depth === 1)
    ?.text.replace(/^AUDIENCE\.md\W*/i, "");
  const title = givenTitle || textOf("name").split("\n")[0] || heading || "Audience";
  const summary = textOf("summary") || (blocks.find(({ kind }) => kind !== "heading") ?? blocks[0])?.text || "";
  const segments = under("primaryAudiences").flatMap((section) =>
    segmentsOf(section.blocks, section.exact ? title : section.title),
  );
  const lists = LIST_FIELDS.map((field) => [field, under(field).flatMap((section) => listOf(section.blocks))]);
  const json: AudienceJson = {
    audiencemd: "0.1",
    title,
    ...metadata,
    summary,
    // A file with no such section still describes one audience: the one in its title.
    primaryAudiences: segments.length > 0 || !summary ? segments : [{ name: title, description: summary }],
    ...(Object.fromEntries(lists) as Record<ListField, string[]>),
    evidence: under("evidence").flatMap((section) => evidenceOf(section.blocks)),
    frontmatter: Object.fromEntries(frontMatter?.entries.map(({ key, value }) => [key, value]) ?? []),
    sections: sections.map(({ title, canonical, line, markdown }) => ({ title, canonical, line, markdown })),
    raw_markdown: unwrapWarnings.length > 0 ? decoded.text : lines.map((line) => line.raw).join(""),
  };
  return { json, warnings: inFileOrder([...warnings, ...adviceOn(sections, lines[0]?.number ?? 1)]) };
}

function frontMatterOrWarn(lines: readonly Line[], warnings: Note[]): FrontMatter | undefined {
  try {
    return readFrontMatter(lines);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    warnings.push(
      ...error.errors.map((problem) => ({
        ...problem,
        code: "invalid_front_matter",
        message: `${problem.message} It is kept as text.`,
      })),
    );
    return undefined;
  }
}

function metadataOf(frontMatter: FrontMatter | undefined, warnings: Note[]): Metadata {
  const metadata: Metadata = {};
  for (const { key, value, line } of frontMatter?.entries ?? []) {
    const name = fieldKeyOf(key);
    const text = typeof value === "string" ? unquote(value.trim()) : "";
    const warn = (code: string, problem: string): number =>
      warnings.push(note(code, line, `${key} ${quoted(text)} ${problem}.`));
    if (name === "audiencemd" && text !== "0.1")
      warn("unknown_version", 'is not "0.1", the version that this file is read as');
    if (name === "title" && text) metadata.title = text;
    if (name === "owners")
      metadata.owners = [value]
        .flat()
        .map((owner) => (typeof owner === "string" ? owner : JSON.stringify(owner)))
        .filter(Boolean);
    if (name === "status" && STATUSES.includes(text.toLowerCase())) metadata.status = text.toLowerCase();
    else if (name === "status") warn("unknown_status", `is not one of ${STATUSES.join(", ")}`);
    const date = name === "last_reviewed" ? readDate(text) : undefined;
    if (date && "iso" in date) metadata.lastReviewed = date.iso;
    else if (date) warn("invalid_date", `${date.problem}. Write it as YYYY-MM-DD`);
  }
  return metadata;
}

/** Sections are H2s in official files. Others use H1s, H3s or bold lines, so the level with most standard names is taken. */
function sectionDepth(headings: readonly Block[]): number {
  if (headings.some(({ depth }) => depth === 2) && headings.filter(({ depth }) => depth === 1).length < 3) return 2;
  const scores = new Map<number, number>();
  for (const { depth, text } of headings)
    scores.set(depth, (scores.get(depth) ?? 0) + (standardSectionOf(text) ? 1 : 0.01));
  return [...scores].sort(([depthA, a], [depthB, b]) => b - a || depthB - depthA)[0]?.[0] ?? 2;
}

function sectionsOf(body: readonly Line[], blocks: readonly Block[]): ReadSection[] {
  const depth = sectionDepth(blocks.filter(({ kind }) => kind === "heading"));
  const offset = body[0]?.number ?? 1;
  const groups: { heading?: Block; blocks: Block[] }[] = [{ blocks: [] }];
  for (const block of blocks) {
    if (block.kind === "heading" && block.depth === depth) groups.push({ heading: block, blocks: [] });
    else groups.at(-1)?.blocks.push(block);
  }
  return groups.flatMap(({ heading, blocks: content }, index) => {
    if (!heading && content.length === 0) return [];
    const match = heading && standardSectionOf(heading.text);
    const end = groups[index + 1]?.heading?.line;
    const markdown = joinText(body.slice(heading ? heading.line - offset + 1 : 0, end && end - offset)).replace(
      /^[-=]+(?:\n+|$)/,
      "",
    );
    const section = {
      title: heading?.text ?? "",
      canonical: match?.section.title ?? null,
      line: heading?.line ?? offset,
      markdown,
    };
    return [{ ...section, blocks: content, standard: match?.section, exact: match?.exact ?? false }];
  });
}

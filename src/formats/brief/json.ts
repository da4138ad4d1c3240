import { type Block, blocksOfText, cellsOf, fieldOf, LABEL_DEPTH } from "../blocks.ts";
import { fieldKeyOf, slugOf } from "../names.ts";
import { type Scope, stricter } from "../scope.ts";
import type { BriefFrontmatter, BriefView, Section } from "./types.ts";

export interface SectionContent {
  fields?: Record<string, string>;
  list?: string[];
  /** Paragraphs that are neither fields nor list items. */
  text?: string;
  subsections?: Record<string, SectionContent>;
}

export interface SectionJson extends SectionContent {
  title: string;
  scope: Scope;
  raw_markdown?: string;
}

/** The shape of the format's published JSON Schema. */
export interface BriefJson {
  frontmatter: BriefFrontmatter;
  sections: Record<string, SectionJson>;
  raw_markdown: string;
}

type Shape = "fields" | "list" | "mixed";

const CANONICAL_SHAPES = new Map<string, Shape>([
  ["identity", "fields"],
  ["operator-identity", "fields"],
  ["public-links", "fields"],
  ["submission-assets", "fields"],
  ["credentials", "list"],
  ["voice-rules", "mixed"],
]);

function subsectionShape(key: string): Shape {
  if (key === "tone-rules") return "fields";
  return key.includes("banned") ? "list" : "mixed";
}

export function briefJson(view: BriefView): BriefJson {
  const sections = joinRepeated(view.sections).map(({ key, title, scope, markdown }): [string, SectionJson] => {
    const shape = CANONICAL_SHAPES.get(key);
    return [key, { title, scope, ...contentOf(markdown, shape ?? "mixed"), ...(!shape && { raw_markdown: markdown }) }];
  });
  return { frontmatter: view.frontmatter, sections: Object.fromEntries(sections), raw_markdown: view.markdown };
}

/** Sections with one key become one, so that none is lost from an object keyed by it. */
export function joinRepeated(sections: readonly Section[]): Section[] {
  const joined = new Map<string, Section>();
  for (const section of sections) {
    const earlier = joined.get(section.key);
    if (!earlier) joined.set(section.key, { ...section });
    else {
      earlier.markdown += `\n\n${section.markdown}`;
      earlier.scope = stricter(earlier.scope, section.scope);
    }
  }
  return [...joined.values()];
}

export function contentOf(markdown: string, shape: Shape): SectionContent {
  const top: Block[] = [];
  const subsections = new Map<string, Block[]>();
  let current = top;
  for (const block of blocksOfText(markdown)) {
    // A line in bold is a subheading only where it names one of the format's own.
    const isSubheading =
      block.kind === "heading" && (block.depth < LABEL_DEPTH || /^(?:banned|tone)\b/i.test(block.text));
    if (isSubheading) {
      current = subsections.get(slugOf(block.text)) ?? [];
      subsections.set(slugOf(block.text), current);
    } else current.push(block);
  }
  const nested = [...subsections].map(([key, blocks]) => [key, flatContent(blocks, subsectionShape(key))]);
  return { ...flatContent(top, shape), ...(nested.length > 0 && { subsections: Object.fromEntries(nested) }) };
}

function flatContent(blocks: readonly Block[], shape: Shape): SectionContent {
  const fields = new Map<string, string>();
  const [list, paragraphs]: [string[], string[]] = [[], []];
  const addField = (key: string, value: string): void => {
    fields.set(key, fields.get(key) ? `${fields.get(key)}\n${value}` : value);
  };
  let parent: { key: string; depth: number } | undefined;
  for (const { kind, text, depth } of blocks) {
    const cells = kind === "row" && depth === 0 ? cellsOf(text) : [];
    const mayBeField = shape !== "list" && (kind === "item" || (kind === "paragraph" && shape === "fields"));
    const field = mayBeField ? fieldOf(text) : undefined;
    if (parent && kind === "item" && depth > parent.depth) {
      addField(parent.key, text);
      continue;
    }
    parent = field?.value === "" ? { key: field.key, depth } : undefined;
    if (field) addField(field.key, field.value);
    else if (shape === "fields" && cells.length === 2) addField(fieldKeyOf(cells[0] ?? ""), cells[1] ?? "");
    else if (kind === "item" || (kind === "paragraph" && shape === "list" && !text.endsWith(":"))) list.push(text);
    else paragraphs.push(text);
  }
  return {
    ...((fields.size > 0 || shape === "fields") && { fields: Object.fromEntries(fields) }),
    ...((list.length > 0 || shape === "list") && { list }),
    ...(paragraphs.length > 0 && { text: paragraphs.join("\n\n") }),
  };
}

/** The name that a reader of this view would call its subject. */
export function nameOf(view: BriefView): string {
  const identity = view.sections.find((section) => section.key === "identity");
  const { name, brand_name, company, full_name } = contentOf(identity?.markdown ?? "", "fields").fields ?? {};
  const title = blocksOfText(view.opening).find((block) => block.kind === "heading" && block.depth === 1)?.text;
  const { brand_id, journalist_id, operator_id } = view.frontmatter;
  const untitled = title?.replace(/^(?:operator|company|brand|journalist): /i, "");
  return (
    name ||
    brand_name ||
    full_name ||
    untitled ||
    company ||
    brand_id ||
    journalist_id ||
    operator_id ||
    ""
  ).slice(0, 200);
}

import type { YamlValue } from "../front-matter.ts";
import type { Line } from "../lines.ts";
import type { Note } from "../notes.ts";
import type { Scope } from "../scope.ts";

export const DOCUMENT_TYPES = ["operator-brief", "brand-brief", "journalist-brief"] as const;
export type DocumentType = (typeof DOCUMENT_TYPES)[number];

export interface BriefFrontmatter {
  spec_version: string;
  document_type: DocumentType;
  last_updated: string;
  sections: Record<string, Scope>;
  operator_id?: string;
  parent_operator_id?: string;
  brand_id?: string;
  journalist_id?: string;
  [key: string]: YamlValue | undefined;
}

export interface Section {
  key: string;
  /** The heading without markup or a scope tag. */
  title: string;
  scope: Scope;
  /** The text under the heading, with LF line endings. */
  markdown: string;
}

export interface SourceSection extends Section {
  /** The heading and all under it. */
  lines: Line[];
}

export interface IndexEntry {
  /** As written. */
  name: string;
  scope: Scope;
  line: number;
  lastLine: number;
}

export interface SectionIndex {
  entries: IndexEntry[];
  line: number;
  lastLine: number;
  /** One entry to a line, so that an entry can be cut by dropping its lines. */
  isBlock: boolean;
}

/** A whole brief, hidden sections included. Show readers a `BriefView` of it, never this. */
export interface Brief {
  lines: Line[];
  frontmatter: BriefFrontmatter;
  index: SectionIndex;
  /** All between the front matter and the first section: the preamble, the title and any tagline. */
  opening: string;
  sections: SourceSection[];
  warnings: Note[];
}

/** What one reader may see of a brief. */
export interface BriefView {
  reader: Scope;
  frontmatter: BriefFrontmatter;
  opening: string;
  sections: Section[];
  markdown: string;
}

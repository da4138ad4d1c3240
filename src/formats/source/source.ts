import type { Note } from "../notes.ts";

export const TEXT_FORMATS = ["text", "markdown", "html", "csv", "json"] as const;
const FILE_FORMATS = ["pdf", "docx", "xlsx", "pptx", "email"] as const;
export const SOURCE_FORMATS = [...TEXT_FORMATS, ...FILE_FORMATS, "site"] as const;
export type TextFormat = (typeof TEXT_FORMATS)[number];
export type SourceFormat = (typeof SOURCE_FORMATS)[number];

/** A page, slide or sheet. */
export interface SourcePart {
  /** How a person would find it: `page 3`, `slide 2`, `sheet "Prices"`, or a web page's address. */
  place: string;
  markdown: string;
  /** It is written as a CSV source is: `- column: cell; column: cell` for each row, under any `# titles`. */
  isRows?: boolean;
}

export interface Source {
  format: SourceFormat;
  /** What the source says, as Markdown, whatever its format. */
  markdown: string;
  /** The same text in its parts, for a format that has them. */
  parts?: SourcePart[];
  warnings: Note[];
}

/** What a format's reader gives. */
export type Reading = Pick<Source, "warnings"> & ({ markdown: string } | { parts: SourcePart[] });

import { type OfficeFile, PIECE_SIZE } from "../office-file.ts";
import { Relationships } from "../relationships.ts";
import { readXml, readXmlAfter, type XmlHandler } from "../xml.ts";

/** Rows count from 1 and columns from 0. Both ends are inside. */
export interface Range {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

/** What a sheet says of its cells after them. */
export interface Layout {
  /** By `row column` of their first cell. */
  merges: Map<string, Range>;
  links: Map<string, string>;
  /** The ranges in which a filter is hiding rows. */
  filtered: Range[];
}

export const MAX_COLUMNS = 16384;
const MAX_FILTERS = 100;

/** The column of a reference such as `AB12`. */
export function columnOf(reference: string): number {
  const letters = /^\$?([A-Z]{1,4})/i.exec(reference)?.[1] ?? "";
  return [...letters.toUpperCase()].reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

function rangeOf(reference = ""): Range {
  const [first = "", last = first] = reference.split(":", 2);
  const rowOf = (cell: string): number => Number(/\d{1,7}/.exec(cell)?.[0] ?? 0);
  return { top: rowOf(first), bottom: rowOf(last), left: columnOf(first), right: columnOf(last) };
}

export function readLayout({ zip, held }: OfficeFile, part: string): Layout {
  const relationships = new Relationships(zip, part);
  const layout: Layout = { merges: new Map(), links: new Map(), filtered: [] };
  let filter: Range | undefined;
  const handler: XmlHandler = {
    open(name, { ref, id, location }): "skip" | undefined {
      if (name === "customSheetViews") return "skip";
      if (name === "autoFilter") filter = rangeOf(ref);
      if (/^(?:filters|customFilters|top10|dynamicFilter|colorFilter|iconFilter)$/.test(name) && filter) {
        if (layout.filtered.length < MAX_FILTERS) layout.filtered.push(filter);
        filter = undefined;
      }
      if (name !== "mergeCell" && name !== "hyperlink") return undefined;
      const range = rangeOf(ref);
      const address = relationships.address(id, location);
      held.spend(PIECE_SIZE + (address?.length ?? 0));
      if (name === "mergeCell") layout.merges.set(`${range.top} ${range.left}`, range);
      else if (address) layout.links.set(`${range.top} ${range.left}`, address);
      return undefined;
    },
  };
  readXmlAfter(zip, part, "sheetData", handler);
  for (const table of relationships.parts("table")) readXml(zip, table, handler);
  return layout;
}

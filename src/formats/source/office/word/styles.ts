import { type OfficeFile, PIECE_SIZE } from "../office-file.ts";
import type { Relationships } from "../relationships.ts";
import { type Attributes, isOn, isTrue, readXml } from "../xml.ts";

/** What a style, a paragraph or a run sets. What it leaves out is inherited. */
export interface Formatting {
  isStruck?: boolean;
  isDoubleStruck?: boolean;
  isHidden?: boolean;
  isRaised?: boolean;
  isBold?: boolean;
  font?: string;
  /** From 0. Body text has 9. */
  outline?: number;
  /** The list that it is in, or "0" for none. */
  list?: string;
  depth?: number;
  /** A table of contents or a prompt to type. */
  isBoilerplate?: boolean;
}

const MAX_INHERITANCE = 20;
const HEADING_NAME =
  /^(?:heading|[üu]?berschrift|titre|t[íi]?tulo|titolo|kop|rubrik|overskrift|otsikko|nag[łl]?[óo]?wek|nadpis|заголовок|見出し|标题|標題|제목) ?([1-9])$/i;
const TITLE_NAME = /^(?:title|titel|titre|t[íi]?tulo|titolo)$/i;

/** Records one child of `rPr` or `pPr`. */
export function applyProperty(formatting: Formatting, name: string, { val, ascii }: Attributes): void {
  if (name === "strike") formatting.isStruck = isOn(val);
  else if (name === "dstrike") formatting.isDoubleStruck = isOn(val);
  else if (name === "vanish") formatting.isHidden = isOn(val);
  else if (name === "b") formatting.isBold = isOn(val);
  else if (name === "vertAlign") formatting.isRaised = val === "superscript";
  // Text raised by hand, in half points. Less than this only aligns it.
  else if (name === "position" && Number(val) >= 6) formatting.isRaised = true;
  else if (name === "rFonts" && ascii) formatting.font = ascii;
  else if (name === "outlineLvl") formatting.outline = Number(val);
  else if (name === "numId") formatting.list = val ?? "0";
  else if (name === "ilvl") formatting.depth = Number(val) || 0;
}

function formattingOfName(name: string): Formatting {
  const level = TITLE_NAME.test(name) ? "1" : HEADING_NAME.exec(name)?.[1];
  if (level) return { outline: Number(level) - 1 };
  if (/^(?:toc ?(?:\d|heading)|table ?of ?figures|placeholder ?text)$/i.test(name)) return { isBoilerplate: true };
  const list = /^list ?(?:bullet|number) ?(\d?)$/i.exec(name);
  return list ? { list: "", depth: Math.max(Number(list[1]) - 1, 0) } : {};
}

/** A document's styles and lists. */
export class Styles {
  readonly #defined = new Map<string, { basedOn?: string | undefined; formatting: Formatting }>();
  readonly #resolved = new Map<string, Formatting>();
  /** Each as `list depth`. */
  readonly #toDoLists = new Set<string>();
  #defaultId = "";

  constructor(file: OfficeFile, links: Relationships) {
    for (const part of links.parts("styles").slice(0, 1)) this.#readStyles(file, part);
    for (const part of links.parts("numbering").slice(0, 1)) this.#readLists(file, part);
  }

  /** Left out, the style is that of a paragraph that names none. */
  formatting(id = this.#defaultId): Formatting {
    if (!this.#defined.has(id)) return formattingOfName(id);
    const resolved = this.#resolved.get(id) ?? this.#inherited(id, MAX_INHERITANCE);
    this.#resolved.set(id, resolved);
    return resolved;
  }

  /** Whether the paragraph's bullet is an empty checkbox. */
  isToDo({ list, depth = 0 }: Formatting): boolean {
    return this.#toDoLists.has(`${list} ${depth}`);
  }

  #inherited(id: string | undefined, steps: number): Formatting {
    const style = steps > 0 ? this.#defined.get(id ?? "") : undefined;
    return style ? { ...this.#inherited(style.basedOn, steps - 1), ...style.formatting } : {};
  }

  #readStyles({ zip, held }: OfficeFile, part: string): void {
    let style: { basedOn?: string | undefined; formatting: Formatting } = { formatting: {} };
    readXml(zip, part, {
      open: (name, attributes, parent) => {
        if (/^(?:latentStyles|tblStylePr|[rp]PrChange)$/.test(name)) return "skip";
        const { styleId = "", val = "", ascii = "" } = attributes;
        held.spend(styleId.length + val.length + ascii.length);
        if (name === "style") {
          held.spend(2 * PIECE_SIZE);
          style = { formatting: formattingOfName(styleId) };
          this.#defined.set(styleId, style);
          if (attributes.type === "paragraph" && isTrue(attributes.default)) this.#defaultId = styleId;
        } else if (name === "name" && parent === "style") Object.assign(style.formatting, formattingOfName(val));
        else if (name === "basedOn") style.basedOn = val;
        else applyProperty(style.formatting, name, attributes);
        return undefined;
      },
    });
  }

  #readLists({ zip, held }: OfficeFile, part: string): void {
    const boxDepths = new Map<string, Set<number>>();
    let id = "";
    let depth = 0;
    readXml(zip, part, {
      open: (name, { abstractNumId, numId, ilvl, val = "" }) => {
        if (name === "lvlOverride") return "skip";
        if (name === "abstractNum" || name === "num") id = abstractNumId ?? numId ?? "";
        if (name === "lvl") depth = Math.min(Number(ilvl) || 0, 8);
        if (name === "lvlText" && val === "☐") {
          held.spend(PIECE_SIZE + id.length);
          boxDepths.set(id, (boxDepths.get(id) ?? new Set<number>()).add(depth));
        }
        for (const boxDepth of (name === "abstractNumId" && boxDepths.get(val)) || []) {
          held.spend(PIECE_SIZE + id.length);
          this.#toDoLists.add(`${id} ${boxDepth}`);
        }
        return undefined;
      },
    });
  }
}

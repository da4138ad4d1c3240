import type { Aside } from "../aside.ts";
import { type Attribute, attributeOf, type Tag } from "./tokens.ts";

const LABEL = /^(?:alt|title|aria-label|aria-description|placeholder|label|caption|description|heading|subtitle|text)$/;
const LINK = /^(?:href|xlink:href|action|formaction|to|url|link)$/;
const RESOURCE = /^(?:src|srcset|poster|background|data|style)$/;
const GEOMETRY = /^(?:width|height|d|points|viewbox|transform|[cr]?[xy][12]?|coords)$/;
const MEASURES = /^(?:[\d\s.,%()+-]|px|[a-z](?![a-z]))*$/i;

/** What a tag's attributes hold, apart from those that were written into the running text. */
export function asidesOfTag(tag: Tag, written: readonly (Attribute | undefined)[]): Aside[] {
  return tag.attributes.flatMap((attribute): Aside[] => {
    const { name, text, start, end, value } = attribute;
    // Sizes and paths look like telephone numbers and hidden figures, and are neither.
    if (written.includes(attribute) || (GEOMETRY.test(name) && text !== "" && MEASURES.test(text))) return [];
    const kind = text === "" ? "unseen" : kindOf(name, tag);
    return [kind === "unseen" ? { kind, start, end } : { kind, ...value }];
  });
}

function kindOf(name: string, tag: Tag): Aside["kind"] {
  const textOf = (other: string): string => attributeOf(tag, other)?.text ?? "";
  if (LABEL.test(name)) return "label";
  if (name === "value" && tag.name === "input")
    return /^(?:hidden|checkbox|radio)$/i.test(textOf("type")) ? "unseen" : "label";
  if (name === "content" && tag.name === "meta")
    return /(?:^|:)(?:description|title)$/i.test(textOf("name") || textOf("property")) ? "label" : "unseen";
  if (tag.name === "link")
    return name === "href" && /stylesheet|icon|preload/i.test(textOf("rel")) ? "resource" : "unseen";
  if (LINK.test(name)) return "link";
  return RESOURCE.test(name) ? "resource" : "unseen";
}

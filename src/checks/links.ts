import { decodeHTMLAttribute } from "entities";
import type { Aside } from "../formats/reading/aside.ts";
import { OMITTED, type PlainText } from "../formats/reading/plain-text.ts";
import type { Span } from "../formats/spans.ts";
import { type FoundUrl, urlsIn } from "./text/urls.ts";

/** An address in a draft, at a span of its source. */
export interface Link extends Span {
  url: Pick<FoundUrl, "host" | "page">;
}

/** Skips CSS comments, and `data:` pictures, which name the XML namespace that they are written in. */
const IN_RESOURCE = /\bdata:[^)]*|(?<address>(?:https?:|(?<![\w:/*]))\/\/[^\s"'()]+)|\/\*[^*]*/gi;

export function linksIn(source: string, plain: PlainText): Link[] {
  const shown = urlsIn(plain.text.replaceAll(OMITTED, " ")).map(({ host, page, ...span }) => ({
    ...plain.sourceSpan(span),
    url: { host, page },
  }));
  return shown.concat(plain.asides.flatMap((aside) => linksInAside(source, aside))).sort((a, b) => a.start - b.start);
}

function linksInAside(source: string, { kind, start, end }: Aside): Link[] {
  if (kind === "link" || kind === "image") return linkTo(source, { start, end });
  if (kind !== "resource") return [];
  return [...source.slice(start, end).matchAll(IN_RESOURCE)].flatMap(({ groups, index }) => {
    const address = groups?.address?.replace(/(?:&quot;|&#39;|[,;])$/, "");
    return address ? linkTo(source, { start: start + index, end: start + index + address.length }) : [];
  });
}

function linkTo(source: string, span: Span): Link[] {
  const address = decodeHTMLAttribute(source.slice(span.start, span.end))
    .replace(/\\(?=[^\w\s])|[\t\r\n]/g, "")
    .trim()
    .replace(/^\/\//, "https://");
  const [found] = urlsIn(address);
  // A browser reads the whole target, where prose would stop at a bracket or a quotation mark.
  const followed = /^https?:/i.test(address) && URL.canParse(address) ? new URL(address) : undefined;
  const host = followed?.host.replace(/^www\./, "");
  if (followed && host && found?.host !== host) return [{ ...span, url: { host, page: followed.href } }];
  return found?.start === 0 ? [{ ...span, url: { host: found.host, page: found.page } }] : [];
}

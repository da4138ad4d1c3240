import { decodeText } from "../../formats/decode.ts";
import { FormatError } from "../../formats/notes.ts";
import { outlineOfPage, withoutSeenFurniture } from "../../formats/site/page.ts";
import { parseSource } from "../../formats/source/parse.ts";
import type { PageVisit } from "./visitor.ts";

type Fetched = Extract<PageVisit, { kind: "page" }>;

/** In the character set that its header names, or else its own `meta` tag. */
function decodePage({ bytes, contentType }: Fetched): string {
  const start = String.fromCharCode(...bytes.subarray(0, 1024));
  const label = /charset=["']?([\w-]+)/i.exec(`${contentType} ${start}`)?.[1];
  try {
    return new TextDecoder(label ?? "utf-8", { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch {
    return decodeText(bytes, bytes.length).text;
  }
}

/** What a page says and where it leads. Furniture that is in `seenFurniture` is left out. */
export function readPage(
  fetched: Fetched,
  seenFurniture: Set<string>,
): { links: string[] } & ({ markdown: string } | { problem: string }) {
  const { url, contentType } = fetched;
  let links: string[] = [];
  try {
    const text = decodePage(fetched);
    if (!/html/i.test(contentType)) return { links, markdown: parseSource(text, { format: "markdown" }).markdown };
    const outline = outlineOfPage(text, url);
    const directives = `${fetched.directives} ${outline.directives}`;
    links = /\bnofollow\b/i.test(directives) ? [] : outline.links;
    // Such a page is often an old offer, or one that is not announced yet.
    if (/\bnoindex\b/i.test(directives)) return { links, problem: "It asks not to be indexed." };
    const markdown = parseSource(withoutSeenFurniture(text, outline, seenFurniture), { format: "html", url }).markdown;
    return { links, markdown };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const [{ code, message } = { code: "", message: "" }] = error.errors;
    return { links, problem: code === "empty" ? "It has no text of its own. Scripts are not run." : message };
  }
}

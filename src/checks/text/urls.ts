import type { Span } from "../../formats/spans.ts";
import { matchesOf } from "./matches.ts";

export interface FoundUrl extends Span {
  host: string;
  /** Host, path and query, without what does not change the page: scheme, `www.`, tracking and fragment. */
  page: string;
}

/** Endings that mark a bare name as a site. Those that are also file types or words (.md, .js, .py, .sh) are left out. */
const SITE_ENDINGS =
  "com|org|net|io|co|ai|app|dev|edu|gov|info|biz|xyz|tech|shop|store|blog|site|online|cloud|studio|agency|health|coffee|example|test|" +
  "ly|me|tv|fm|gg|us|uk|eu|ca|de|fr|es|nl|se|dk|fi|ch|ie|au|nz|jp|br|mx";
const URL_PATTERN = new RegExp(
  String.raw`(?:\b[hH][tT]{2}[pP][sS]?://|(?<![\w@./-])(?=www\.|(?:[A-Za-z\d][A-Za-z\d-]{0,62}\.){1,5}(?:${SITE_ENDINGS})(?![\w@-]|\.\w)))(?:[^\s<>"'\x60()[\]|*“”’—\u3000-\u303F\uFF00-\uFFEF]|\([^\s()]{0,100}\)){1,2000}`,
  "g",
);

export function urlsIn(text: string): FoundUrl[] {
  if (!/\w\.[a-zA-Z]|:\/\//.test(text)) return [];
  return matchesOf(URL_PATTERN, text).flatMap(({ 0: match, index: start }) => {
    const written = match.replace(/[.,;:!?_~]{1,20}$/, "");
    const absolute = /^https?:/i.test(written) ? written : `https://${written}`;
    if (!URL.canParse(absolute)) return [];
    const url = new URL(absolute);
    const host = url.host.replace(/^www\./, "");
    const query = (url.search ? [...url.searchParams] : [])
      .filter(([name]) => !/^(?:utm_|ref$|[fg]b?clid$)/.test(name))
      .map((pair) => pair.join("="));
    const page = `${host}${url.pathname.replace(/\/$/, "")}${query.length > 0 ? `?${query.sort().join("&")}` : ""}`;
    return [{ start, end: start + written.length, host, page: page.toLowerCase() }];
  });
}

/** A site's name as links are compared by it, from a bare name or a whole address. */
export function hostOf(site: string): string | undefined {
  const address = /^https?:\/\//i.test(site.trim()) ? site.trim() : `https://${site.trim()}`;
  return URL.canParse(address) ? new URL(address).host.replace(/^www\./, "") : undefined;
}

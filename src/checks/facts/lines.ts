import { publishedDetails } from "../pii/check-pii.ts";
import { urlsIn } from "../text/urls.ts";
import { stemOf, wordsOf } from "../text/words.ts";

const RELATIVE_LINK = /(?:\]\(|href=["']|^\[[^\]\n]{1,80}\]: )(\/[^\s)"'#?]{0,200})/gm;

/** What counts wherever it is written, in code and link targets too. */
export interface LineContents {
  text: string;
  stems: string[];
  /** Each address, and the site that it is on. One that starts with "/" is within the brand's own site. */
  pages: string[];
  /** Email addresses and telephone numbers. */
  details: Iterable<string>;
}

export function* contentsOfLines(markdown: string): Generator<LineContents> {
  for (const { 0: text } of markdown.matchAll(/[^\n]{1,20000}/g)) {
    const absolute = urlsIn(text).flatMap(({ page, host }) => [page, host]);
    const relative = [...text.matchAll(RELATIVE_LINK)].map(([, path = ""]) => path.replace(/\/$/, "").toLowerCase());
    yield {
      text,
      stems: wordsOf(text).map(({ form }) => stemOf(form)),
      pages: [...absolute, ...relative],
      details: /@|\d{2}[\d ().-]{5}/.test(text) ? publishedDetails(text, ["email", "phone"]) : [],
    };
  }
}

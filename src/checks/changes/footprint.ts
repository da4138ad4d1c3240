import type { DraftFormat } from "../../formats/reading/format.ts";
import { spanAt } from "../../formats/spans.ts";
import { Draft } from "../draft.ts";
import { keysOfTerm } from "../facts/keys.ts";
import { formsIn } from "../leak/names.ts";
import { isTerm } from "../statements/token.ts";
import { hashWords } from "../text/hash.ts";
import { urlsIn } from "../text/urls.ts";
import { stemOf } from "../text/words.ts";
import type { Claim } from "../types.ts";

/** One sentence of a stored text, or one of its links. */
export interface Print {
  isSupported: boolean;
  keys: ReadonlySet<string>;
}

/** In characters: enough for about 4,000 words. */
const MAX_LENGTH = 32 * 1024;
/** Five characters. A false match only costs a check. */
const KEY_SPACE = 36 ** 5;

/** A word's stem or a term, an address, or the words of a fact that a sentence rests on. */
export function printKey(kind: "word" | "link" | "rests-on", text: string): string {
  return (hashWords([kind, text]) % KEY_SPACE).toString(36);
}

/** What a checked text says, one line for each sentence, in a form that is quick to search. Undefined for a very long text. */
export function footprintOf(
  { title, text, format }: { title: string; text: string; format?: DraftFormat | null | undefined },
  claims: readonly Claim[],
): string | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const drafts = [new Draft(title, "title", "", "text"), new Draft(text, "text", "", format ?? undefined)];
  const footprint = drafts.flatMap((draft) => linesOfDraft(draft, claims)).join("\n");
  return footprint.length > MAX_LENGTH ? undefined : footprint;
}

function linesOfDraft(draft: Draft, claims: readonly Claim[]): string[] {
  const { sentences, plain } = draft.everything;
  const ownClaims = claims.filter(({ field }) => field === draft.field);
  const said = sentences.map((sentence) => {
    const claim = spanAt(ownClaims, plain.sourceSpan(sentence).start);
    const { tokens, language } = draft.reader.read(sentence);
    const terms = tokens.filter(isTerm).flatMap((term) => [term.term, ...keysOfTerm(term, { language })]);
    const words = [...formsIn(sentence).map(stemOf), ...terms].map((word) => printKey("word", word));
    // The nearest facts of an open claim may be what spares its figures an error.
    const restsOn = (claim?.evidence ?? []).map(({ text }) => printKey("rests-on", text));
    return lineOfKeys(claim?.status === "supported", [...words, ...restsOn]);
  });
  const urls = [...draft.links.map(({ url }) => url), ...urlsIn(plain.text)];
  const linked = urls.map(({ page, host }) =>
    lineOfKeys(
      false,
      [page, host, page.slice(host.length)].map((address) => printKey("link", address)),
    ),
  );
  return [...said, ...new Set(linked)];
}

function lineOfKeys(isSupported: boolean, keys: readonly string[]): string {
  return [isSupported ? "+" : "?", ...new Set(keys)].join(" ");
}

export function printsOf(footprint: string): Print[] {
  return footprint
    .split("\n")
    .map((line) => ({ isSupported: line.startsWith("+"), keys: new Set(line.slice(2).split(" ")) }));
}

/** The keys of some words that are read alone. */
export function keysOfText(text: string): Set<string> {
  const prints = printsOf(linesOfDraft(new Draft(text, "text", "", "text"), []).join("\n"));
  return new Set(prints.flatMap(({ keys }) => [...keys]));
}

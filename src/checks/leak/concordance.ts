import type { ReadSentence, SentenceReader } from "../statements/sentence-reader.ts";
import { hasTag } from "../statements/token.ts";
import type { Sentence } from "../text/sentences.ts";
import { type FoundUrl, urlsIn } from "../text/urls.ts";
import { formsIn } from "./names.ts";
import type { SectionSecrets } from "./secrets.ts";

export interface Line {
  sentence: Sentence;
  read: ReadSentence;
}

/** Which of some sentences have each term and word, so that a hidden document is compared only with those that it touches. */
export class Concordance {
  readonly lines: Line[] = [];
  readonly urls: FoundUrl[] = [];
  readonly #byTerm = new Map<string, Line[]>();
  readonly #byForm = new Map<string, Line[]>();

  constructor(sentences: readonly Sentence[], reader: SentenceReader) {
    for (const sentence of sentences) {
      const line = { sentence, read: reader.read(sentence) };
      this.lines.push(line);
      for (const { term } of line.read.tokens) if (term) enter(this.#byTerm, term, line);
      for (const form of formsIn(sentence)) enter(this.#byForm, form, line);
      if (!hasTag(line.read.tokens, "address")) continue;
      for (const url of urlsIn(sentence.text))
        this.urls.push({ ...url, start: sentence.start + url.start, end: sentence.start + url.end });
    }
  }

  linesSharing({ terms, nameForms }: SectionSecrets): Set<Line> {
    const lines = new Set<Line>();
    collect(this.#byTerm, terms, lines);
    collect(this.#byForm, nameForms, lines);
    return lines;
  }
}

function enter(index: Map<string, Line[]>, key: string, line: Line): void {
  const lines = index.get(key);
  if (lines) lines.push(line);
  else index.set(key, [line]);
}

/** Goes through whichever is smaller, since a draft may be a line and a hidden section a chapter. */
function collect(index: ReadonlyMap<string, Line[]>, wanted: ReadonlySet<string>, lines: Set<Line>): void {
  for (const key of wanted.size < index.size ? wanted : index.keys()) {
    const found = index.get(key);
    if (found && wanted.has(key)) for (const line of found) lines.add(line);
  }
}

import type { Concordance, Line } from "../leak/concordance.ts";
import { formsIn } from "../leak/names.ts";
import { holdsATermRun, runsOf } from "../leak/runs.ts";
import { gistOf, gistSearch, hasGist, MAX_GISTS_TRIED } from "../leak/wording.ts";
import { isFigure } from "../statements/token.ts";
import { type ScoredEntry, Shelf } from "./shelf.ts";
import { type HiddenEntry, namesOn, ShelvedSecrets } from "./shelved-secrets.ts";
import type { IndexedDocument, SourceIndex } from "./source-index.ts";

/** One document is enough to find a leak. A few are tried, since what is another brand's secret in one may be this brand's in the next. */
const DOCUMENTS_PER_KEY = 4;

/** All the indexed documents that a reader may not see. It names the few that a sentence must be compared with. */
export class HiddenShelf {
  readonly facts: Shelf;
  readonly #index: SourceIndex;
  readonly #entries: ReadonlyMap<IndexedDocument, HiddenEntry>;
  readonly #secrets = new Map<HiddenEntry, ShelvedSecrets>();

  constructor(index: SourceIndex, entries: readonly HiddenEntry[]) {
    this.#index = index;
    this.#entries = new Map(entries.map((entry) => [entry.document, entry]));
    this.facts = new Shelf(index, [...this.#entries.keys()]);
  }

  /** The documents that may be given away, each with the sentences that may do it. */
  suspectsIn({ lines, urls }: Concordance): Map<ShelvedSecrets, Set<Line>> {
    const suspects = new Map<ShelvedSecrets, Set<Line>>();
    const linesOf = (entry: HiddenEntry): Set<Line> => {
      const secrets = this.#secrets.get(entry) ?? new ShelvedSecrets(this.#index, entry);
      const known = suspects.get(secrets) ?? new Set<Line>();
      this.#secrets.set(entry, secrets);
      suspects.set(secrets, known);
      return known;
    };
    for (const { page } of urls) for (const entry of this.#few(this.facts.documentsWith("link", page))) linesOf(entry);
    for (const line of lines) {
      for (const documents of [...this.#sharingNames(line), ...this.#sharingWording(line)]) {
        for (const entry of this.#few(documents)) linesOf(entry).add(line);
      }
    }
    return suspects;
  }

  /** Another brand's brief excuses more than a source does, so each kind gets its own few. */
  #few(documents: readonly IndexedDocument[]): HiddenEntry[] {
    if (documents.length === 0) return [];
    const entries = [...new Set(documents)].flatMap((document) => this.#entries.get(document) ?? []);
    const kinds = Map.groupBy(entries, ({ briefId }) => briefId === undefined);
    return [...kinds.values()].flatMap((ofKind) => ofKind.slice(0, DOCUMENTS_PER_KEY));
  }

  *#sharingNames({ sentence }: Line): Generator<IndexedDocument[]> {
    const forms = formsIn(sentence);
    for (const [index, form] of forms.entries()) {
      if (!this.facts.has("name-form", form)) continue;
      yield this.facts.documentsWith("rare-word", form);
      if (form.endsWith("s")) yield this.facts.documentsWith("rare-word", form.slice(0, -1));
      yield this.facts.documentsWith("joined-name", form);
      for (const name of namesOn(this.facts, forms, index)) yield this.facts.documentsWith("name", name.join(" "));
    }
  }

  *#sharingWording({ read: { tokens } }: Line): Generator<IndexedDocument[]> {
    const terms = gistOf(tokens).filter(({ term }) => this.facts.has("term", term));
    const { finds } = gistSearch(terms);
    const documentsOf = (found: readonly ScoredEntry[]): IndexedDocument[] => found.map(({ document }) => document);
    for (const { term } of terms.filter(isFigure)) {
      const search = { finds: finds.filter(({ key }) => key === term), raises: finds };
      yield documentsOf(this.facts.best(search, MAX_GISTS_TRIED));
    }
    if (hasGist(terms.length, gistOf(tokens))) {
      const nearest = this.facts.best({ finds, raises: [] }, MAX_GISTS_TRIED);
      yield documentsOf(nearest.filter(({ score }) => hasGist(score, gistOf(tokens))));
    }
    for (const run of runsOf(tokens)) {
      // Most verbatim runs have a run of terms inside, which finds the same documents.
      const isWorthAsking = run.isVerbatim
        ? !holdsATermRun(run)
        : run.tokens.every(({ term = "" }) => this.facts.has("term", term));
      if (isWorthAsking) yield this.facts.documentsWithRun(run.hash);
    }
  }
}

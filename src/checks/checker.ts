import { parseBrief } from "../formats/brief/parse.ts";
import type { Brief } from "../formats/brief/types.ts";
import type { DraftFormat } from "../formats/reading/format.ts";
import { canRead, type Scope } from "../formats/scope.ts";
import { readLeniently } from "../formats/source/parse.ts";
import type { Source } from "../formats/source/source.ts";
import { type CheckRequest, MAX_TEXT_BYTES, runChecks } from "./check.ts";
import { documentOfSource } from "./facts/documents.ts";
import { CustomPattern } from "./pii/custom.ts";
import { Rulebook, readerOf } from "./rulebook.ts";
import { HiddenShelf } from "./shelves/hidden-shelf.ts";
import { MemoryStore } from "./shelves/memory-store.ts";
import { shelvesOf } from "./shelves/shelf.ts";
import type { HiddenEntry } from "./shelves/shelved-secrets.ts";
import { SourceIndex } from "./shelves/source-index.ts";
import { hostOf } from "./text/urls.ts";
import type { CheckResult, Family } from "./types.ts";

export type GivenSource = { id: string; scope?: Scope } & ({ text: string } | { source: Source });

export interface CheckerOptions {
  /** Parsed, or as its text. */
  brief?: Brief | string | undefined;
  /** The brand's operator brief. */
  parent?: Brief | string | undefined;
  /**
   * What claims may rest on: text, Markdown, HTML, CSV or JSON, or any file as `readSource` gave it. One that is not
   * public is also checked for leaks.
   */
  sources?: readonly (string | GivenSource)[] | undefined;
  /** Sites, such as `example.com`, any page of which may be linked to. */
  trustedSites?: readonly string[] | undefined;
  /** Further kinds of personal data, in RE2 syntax. */
  patterns?: readonly { name: string; pattern: string }[] | undefined;
}

export interface DraftOptions {
  title?: string | undefined;
  contentType?: string | undefined;
  /** Left out, it is told from the text. */
  format?: DraftFormat | undefined;
  checks?: readonly Family[] | undefined;
  /** The day by which facts are judged planned or lapsed. Default: now. */
  today?: Date | undefined;
}

type Compiled = Pick<CheckRequest, "rulebook" | "sources" | "hiddenShelf" | "patterns" | "trustedHosts">;

/** The checker, offline. It compiles its brief and sources once for each kind of reader. */
export class Checker {
  readonly #options: CheckerOptions;
  readonly #compiled = new Map<Scope, Compiled>();

  constructor(options: CheckerOptions = {}) {
    this.#options = options;
  }

  check(text: string, { title, contentType, format, checks, today }: DraftOptions = {}): CheckResult {
    if (text.length * 3 > MAX_TEXT_BYTES && new TextEncoder().encode(text).length > MAX_TEXT_BYTES) {
      throw new RangeError(`The text is larger than the limit of ${MAX_TEXT_BYTES / 1024} KiB.`);
    }
    const reader = readerOf(contentType);
    const compiled = this.#compiled.get(reader) ?? this.#compile(reader);
    this.#compiled.set(reader, compiled);
    return runChecks({ text, title, contentType, format, families: checks, today, ...compiled, nameLeakOrigins: true });
  }

  #compile(reader: Scope): Compiled {
    const { sources = [], patterns = [], trustedSites = [] } = this.#options;
    const [brief, parent] = [this.#options.brief, this.#options.parent].map((given) =>
      typeof given === "string" ? parseBrief(given) : given,
    );
    const store = new MemoryStore();
    const entries = sources.map((each, index): HiddenEntry => {
      const given: GivenSource = typeof each === "string" ? { id: String(index + 1), text: each } : each;
      const { id, scope = "public" } = given;
      const document = documentOfSource(
        { kind: "source", id },
        "source" in given ? given.source : readLeniently(given.text),
      );
      return { document: store.add(document, canRead(reader, scope) ? "facts" : "secrets"), scope };
    });
    const index = new SourceIndex(store);
    const visible = entries.filter(({ scope }) => canRead(reader, scope)).map(({ document }) => document);
    const hidden = entries.filter(({ scope }) => !canRead(reader, scope));
    return {
      patterns: patterns.map(({ name, pattern }) => new CustomPattern(name, pattern)),
      rulebook: brief && new Rulebook(brief, parent, reader),
      sources: shelvesOf(index, visible),
      hiddenShelf: hidden.length > 0 ? new HiddenShelf(index, hidden) : undefined,
      trustedHosts: trustedSites.flatMap((site) => hostOf(site) ?? []),
    };
  }
}

/** Checks one draft. For many, keep a `Checker`. */
export function checkContent(text: string, options: CheckerOptions & DraftOptions = {}): CheckResult {
  return new Checker(options).check(text, options);
}

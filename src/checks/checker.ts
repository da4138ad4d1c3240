import { parseBrief } from "../formats/brief/parse.ts";
import type { Brief } from "../formats/brief/types.ts";
import type { DraftFormat } from "../formats/reading/format.ts";
import { canRead, type Scope } from "../formats/scope.ts";
import { readLeniently } from "../formats/source/parse.ts";
import { type CheckRequest, MAX_TEXT_BYTES, runChecks } from "./check.ts";
import { type Document, documentOfSource } from "./facts/documents.ts";
import { FactIndex } from "./facts/fact-index.ts";
import { Secrets } from "./leak/secrets.ts";
import { CustomPattern } from "./pii/custom.ts";
import { Rulebook, readerOf } from "./rulebook.ts";
import type { CheckResult, Family } from "./types.ts";

export interface CheckerOptions {
  /** Parsed, or as its text. */
  brief?: Brief | string | undefined;
  /** The brand's operator brief. */
  parent?: Brief | string | undefined;
  /** Text, Markdown, HTML, CSV or JSON that claims may rest on. One that is not public is also checked for leaks. */
  sources?: readonly (string | { id: string; text: string; scope?: Scope })[] | undefined;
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

type Compiled = Pick<CheckRequest, "rulebook" | "sources" | "hiddenSources" | "patterns">;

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
    const { sources = [], patterns = [] } = this.#options;
    const [brief, parent] = [this.#options.brief, this.#options.parent].map((given) =>
      typeof given === "string" ? parseBrief(given) : given,
    );
    const documents = sources.map((source, index): Document & { scope: Scope } => {
      const {
        id,
        text,
        scope = "public",
      } = typeof source === "string" ? { id: String(index + 1), text: source } : source;
      return { ...documentOfSource({ kind: "source", id }, readLeniently(text)), scope };
    });
    const visible = documents.filter(({ scope }) => canRead(reader, scope));
    return {
      patterns: patterns.map(({ name, pattern }) => new CustomPattern(name, pattern)),
      rulebook: brief && new Rulebook(brief, parent, reader),
      sources: visible.length > 0 ? [new FactIndex(visible)] : [],
      hiddenSources: documents
        .filter(({ scope }) => !canRead(reader, scope))
        .map((document) => new Secrets(document, document.scope)),
    };
  }
}

/** Checks one draft. For many, keep a `Checker`. */
export function checkContent(text: string, options: CheckerOptions & DraftOptions = {}): CheckResult {
  return new Checker(options).check(text, options);
}

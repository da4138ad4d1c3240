import type { Language } from "../language/language.ts";
import { isUnderItsSubject, type Setting } from "../statements/passages.ts";
import { type Antecedent, Statement } from "../statements/statement.ts";
import { hashWords } from "../text/hash.ts";
import { sentenceOf } from "../text/sentences.ts";
import { wordsOf } from "../text/words.ts";
import type { Origin } from "../types.ts";

/** Statements take many times the memory of their text, so they are dropped between batches, and within one only if it needs very many. */
const USUALLY_KEPT = 3000;
const MAX_KEPT = 8000;
let kept = new WeakMap<Fact, Statement>();
let keptCount = 0;

export function releaseStatements(ifOver = USUALLY_KEPT): void {
  if (keptCount <= ifOver) return;
  kept = new WeakMap();
  keptCount = 0;
}

export interface FactParts {
  origin: Origin;
  sentence: string;
  setting: Setting;
  language: Language;
  antecedent: Antecedent;
  /** That of an earlier fact, if this one goes on about the same thing. */
  record: object | undefined;
}

/** The smallest piece of a brief or source that can be read alone: a sentence, a field or a table cell. */
export class Fact {
  #parts: FactParts | (() => FactParts);
  #id: string | undefined;

  /** A look-up finds many more facts than a check reads, so one in an index is loaded when it is first read. */
  constructor(parts: FactParts | (() => FactParts)) {
    this.#parts = parts;
  }

  get parts(): FactParts {
    if (typeof this.#parts === "function") this.#parts = this.#parts();
    return this.#parts;
  }

  get origin(): Origin {
    return this.parts.origin;
  }

  get setting(): Setting {
    return this.parts.setting;
  }

  get language(): Language {
    return this.parts.language;
  }

  /** Facts with the same record describe one thing: the cells of a row, or a sentence and the "it" that follows. */
  get record(): object {
    return this.parts.record ?? this;
  }

  /** As it is shown to people. A cell comes with its row and column. */
  get text(): string {
    const { subject, column, kind } = this.setting;
    const label =
      kind === "cell" || isUnderItsSubject(this.setting) ? [subject, column].filter(Boolean).join(", ") : "";
    return label ? `${label}: ${this.parts.sentence}` : this.parts.sentence;
  }

  /** It lasts as long as the fact's words and origin do. */
  get id(): string {
    if (this.#id) return this.#id;
    const { kind, id } = this.origin;
    if (kind === "fact") return id;
    const text = `${this.setting.subject} ${this.text}`;
    const forms = wordsOf(text).map(({ form }) => form);
    const signs = text.match(/[\p{Sc}%<>✓✗]/gu) ?? [];
    this.#id = `fact_${hashWords([kind, id, ...forms, ...signs]).toString(36)}`;
    return this.#id;
  }

  get statement(): Statement {
    const known = kept.get(this);
    if (known) return known;
    const statement = new Statement(sentenceOf(this.parts.sentence), this.setting, this.language);
    statement.antecedent = this.parts.antecedent;
    releaseStatements(MAX_KEPT);
    keptCount++;
    kept.set(this, statement);
    return statement;
  }
}

/** The same section, source, page or sheet. Facts from an index have each their own copy of an origin. */
export function isSameOrigin(a: Origin, b: Origin): boolean {
  return a.id === b.id && a.kind === b.kind && a.place === b.place;
}

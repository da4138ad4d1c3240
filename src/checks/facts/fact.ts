import type { Language } from "../language/language.ts";
import { isUnderItsSubject, type Setting } from "../statements/passages.ts";
import { type Antecedent, Statement } from "../statements/statement.ts";
import { hashWords } from "../text/hash.ts";
import { sentenceOf } from "../text/sentences.ts";
import { wordsOf } from "../text/words.ts";
import type { Origin } from "../types.ts";

/** Statements take many times the memory of their text, so only the latest read are kept. */
const MAX_KEPT = 4000;
let kept = new WeakMap<Fact, Statement>();
let keptCount = 0;

/** The smallest piece of a brief or source that can be read alone: a sentence, a field or a table cell. */
export class Fact {
  readonly origin: Origin;
  readonly setting: Setting;
  readonly language: Language;
  /** Facts with the same record describe one thing: the cells of a row, or a sentence and the "it" that follows. */
  readonly record: object;
  readonly #sentence: string;
  readonly #antecedent: Antecedent;
  #id: string | undefined;

  constructor(origin: Origin, { sentence, setting, language, antecedent }: Statement, record: object | undefined) {
    this.origin = origin;
    this.setting = setting;
    this.language = language;
    this.record = record ?? this;
    this.#sentence = sentence.text;
    this.#antecedent = antecedent;
  }

  /** As it is shown to people. A cell comes with its row and column. */
  get text(): string {
    const { subject, column, kind } = this.setting;
    const label =
      kind === "cell" || isUnderItsSubject(this.setting) ? [subject, column].filter(Boolean).join(", ") : "";
    return label ? `${label}: ${this.#sentence}` : this.#sentence;
  }

  /** It lasts as long as the fact's words and origin do. */
  get id(): string {
    if (this.#id) return this.#id;
    const forms = wordsOf(`${this.setting.subject} ${this.text}`).map(({ form }) => form);
    this.#id = `fact_${hashWords([this.origin.kind, this.origin.id, ...forms]).toString(36)}`;
    return this.#id;
  }

  get statement(): Statement {
    const known = kept.get(this);
    if (known) return known;
    const statement = new Statement(sentenceOf(this.#sentence), this.setting, this.language);
    statement.antecedent = this.#antecedent;
    if (++keptCount > MAX_KEPT) {
      kept = new WeakMap();
      keptCount = 0;
    }
    kept.set(this, statement);
    return statement;
  }
}

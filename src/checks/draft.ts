import { type DraftFormat, formatOf } from "../formats/reading/format.ts";
import { PlainText } from "../formats/reading/plain-text.ts";
import { ENGLISH } from "./language/english.ts";
import type { LanguageData } from "./language/language-data.ts";
import { type Link, linksIn } from "./links.ts";
import { SentenceReader } from "./statements/sentence-reader.ts";
import { Prose } from "./text/sentences.ts";
import type { Field } from "./types.ts";

/** One field under check. Each reading of it is made once, and only if some check asks. */
export class Draft {
  readonly source: string;
  readonly field: Field;
  readonly contentType: string;
  readonly format: DraftFormat;
  readonly #language: LanguageData;
  #reader: SentenceReader | undefined;
  #plain: PlainText | undefined;
  #links: Link[] | undefined;
  #plainWithCode: PlainText | undefined;
  #prose: Prose | undefined;
  #everything: Prose | undefined;

  /** `language` is that of the facts, which a draft too short to tell is taken to be in. */
  constructor(source: string, field: Field, contentType: string, format?: DraftFormat, language = ENGLISH) {
    this.#language = language;
    this.format = format ?? formatOf(source);
    this.source = source;
    this.field = field;
    this.contentType = contentType;
  }

  /** What a reader reads: no code, link targets or markup. */
  get plain(): PlainText {
    this.#plain ??= new PlainText(this.source, false, this.#plainWithCode?.visible ?? this.format);
    return this.#plain;
  }

  /** The same, as words and sentences. */
  get prose(): Prose {
    this.#prose ??= new Prose(this.plain);
    return this.#prose;
  }

  /** All that the draft holds, decoded: the text joined up with its code, then link targets, attributes and comments. */
  get plainWithCode(): PlainText {
    this.#plainWithCode ??= new PlainText(this.source, true, this.#plain?.visible ?? this.format);
    return this.#plainWithCode;
  }

  /** The same, as words and sentences. */
  get everything(): Prose {
    this.#everything ??=
      this.plainWithCode.text === this.plain.text ? this.prose : new Prose(this.plainWithCode, this.prose);
    return this.#everything;
  }

  /** Its sentences as terms and figures. */
  get reader(): SentenceReader {
    this.#reader ??= new SentenceReader(this.prose, this.#language);
    return this.#reader;
  }

  /** Every address that a reader could see, follow or load. One shown as code is an example, not a link. */
  get links(): Link[] {
    this.#links ??= linksIn(this.source, this.plain);
    return this.#links;
  }
}

import type { DraftFormat } from "../formats/reading/format.ts";
import { PlainText } from "../formats/reading/plain-text.ts";
import { type Figure, figuresIn } from "./figures/figures.ts";
import { Prose, type Sentence } from "./text/sentences.ts";
import type { Field } from "./types.ts";

/** One field under check. Each reading of it is made once, and only if some check asks. */
export class Draft {
  readonly source: string;
  readonly field: Field;
  readonly contentType: string;
  readonly format: DraftFormat | undefined;
  readonly #figures = new Map<Sentence, Figure[]>();
  #plainWithCode: PlainText | undefined;
  #prose: Prose | undefined;
  #everything: Prose | undefined;

  constructor(source: string, field: Field, contentType: string, format?: DraftFormat) {
    this.format = format;
    this.source = source;
    this.field = field;
    this.contentType = contentType;
  }

  /** What a reader reads: no code, link targets or markup. */
  get prose(): Prose {
    this.#prose ??= new Prose(new PlainText(this.source, false));
    return this.#prose;
  }

  /** All that would be published, code and link targets too. */
  get plainWithCode(): PlainText {
    this.#plainWithCode ??= new PlainText(this.source, true);
    return this.#plainWithCode;
  }

  /** The same, as words and sentences. */
  get everything(): Prose {
    this.#everything ??= this.plainWithCode.text === this.prose.plain.text ? this.prose : new Prose(this.plainWithCode);
    return this.#everything;
  }

  figuresOf(sentence: Sentence): Figure[] {
    const figures = this.#figures.get(sentence) ?? figuresIn(sentence);
    this.#figures.set(sentence, figures);
    return figures;
  }
}

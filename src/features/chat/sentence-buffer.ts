import { MAX_TEXT_BYTES } from "../../checks/check.ts";
import { blocked } from "../screening/faults.ts";
import type { AsyncRewrite } from "../screening/json-walker.ts";

/** Only places that no figure, address or name can run across. Each depends on the text alone, so the network's cuts change nothing. */
const BOUNDARY =
  /(?<=\p{L}[)"”*]{0,2})(?<!(?<!\p{L})(?:\p{Lu}\p{Ll}{0,3}|\p{Ll}|vs|no|etc))[.!?]["”)*]{0,2}\s|[.!?]\s(?=\p{Lu}\p{Ll}{1,20} )(?<=\d..)|[。！？]|\n(?=\n[^\d\s]|[-*] \D|#)/gu;
const LOOK_BACK = 40;

function isInsideBlock(text: string, keepsCodeWhole: boolean): boolean {
  return (
    text.lastIndexOf("-----BEGIN") > text.lastIndexOf("-----END") ||
    (keepsCodeWhole && text.split("```").length % 2 === 0)
  );
}

/** Holds a stream's text until a sentence is whole, and lets it out once it has been screened. */
export class SentenceBuffer {
  readonly #screen: AsyncRewrite;
  readonly #keepsCodeWhole: boolean;
  #held = "";
  #before = "";

  /** Voice rules skip code, which they can know only from its opening fence. */
  constructor(screen: AsyncRewrite, keepsCodeWhole = false) {
    this.#screen = screen;
    this.#keepsCodeWhole = keepsCodeWhole;
  }

  async *push(text: string): AsyncGenerator<string> {
    let from = Math.max(0, this.#held.length - LOOK_BACK);
    this.#held += text;
    for (;;) {
      BOUNDARY.lastIndex = from;
      if (!BOUNDARY.test(this.#held)) break;
      const end = BOUNDARY.lastIndex;
      from = isInsideBlock(this.#held.slice(0, end), this.#keepsCodeWhole) ? end : 0;
      if (from === 0) yield await this.#release(end);
    }
    if (this.#held.length > MAX_TEXT_BYTES)
      throw blocked("The answer", [{ rule: "guardrail.length", message: "A passage is too long to check." }]);
  }

  end(): Promise<string> {
    return this.#held === "" ? Promise.resolve("") : this.#release(this.#held.length);
  }

  #release(end: number): Promise<string> {
    const piece = this.#held.slice(0, end);
    const before = this.#before;
    this.#held = this.#held.slice(end);
    this.#before = piece.slice(-300);
    return this.#screen({ text: piece, before });
  }
}

import { addressOf } from "../relationships.ts";

interface Field {
  code: string;
  isInResult: boolean;
}

const MAX_CODE_LENGTH = 2100;
const MAX_OPEN_FIELDS = 32;
/** Their results are page numbers and prompts. */
const SAYS_NOTHING = /^\s*(?:PAGE|NUMPAGES|SECTIONPAGES|PAGEREF|NOTEREF|TOC|MACROBUTTON)\b/i;

/** The fields that are open. Each has a code, which is not shown, and then a result. */
export class Fields {
  readonly #open: Field[] = [];

  get hidesText(): boolean {
    return this.#open.some(({ code, isInResult }) => !isInResult || SAYS_NOTHING.test(code));
  }

  get link(): string | undefined {
    const code = this.#open.findLast((field) => /^\s*HYPERLINK\b/i.test(field.code))?.code;
    if (!code) return undefined;
    const target = /HYPERLINK\s+"?([^"\s]+)/i.exec(code)?.[1];
    const anchor = /\\l\s+"([^"]+)"/.exec(code)?.[1];
    return addressOf(target && anchor ? `${target}#${anchor}` : target);
  }

  mark(type: string | undefined): void {
    const field = this.#open.at(-1);
    if (type === "begin" && this.#open.length < MAX_OPEN_FIELDS) this.#open.push({ code: "", isInResult: false });
    if (type === "separate" && field) field.isInResult = true;
    if (type === "end") this.#open.pop();
  }

  addCode(code: string): void {
    const field = this.#open.at(-1);
    if (field) field.code = (field.code + code).slice(0, MAX_CODE_LENGTH);
  }
}

import { isTerm, type Term, type Token } from "../statements/token.ts";
import { hashWords } from "../text/hash.ts";

export interface Run {
  hash: number;
  tokens: Token[];
  /** The same words as written, small ones included. */
  isVerbatim: boolean;
}

const TERM_RUN = 3;
const VERBATIM_RUN = 6;
/** For scripts without spaces, where a token is one character. */
const GLYPH_RUN = 8;

function isGlyph({ form }: Token): boolean {
  return form.length === 1 && form.charCodeAt(0) > 0xdff;
}

/** Every three terms in a row, in any inflection and skipping small words; and every six words as written. */
export function runsOf(tokens: readonly Token[]): Run[] {
  const terms = tokens.filter((token): token is Term => isTerm(token) && !isGlyph(token));
  const keys = terms.map(({ term }) => term);
  const forms = tokens.map(({ form }) => form);
  const runs: Run[] = [];
  for (let at = 0; at + TERM_RUN <= terms.length; at++)
    runs.push({ hash: hashWords(keys, at, at + TERM_RUN), tokens: terms.slice(at, at + TERM_RUN), isVerbatim: false });
  tokens.forEach((token, from) => {
    const to = from + (isGlyph(token) ? GLYPH_RUN : VERBATIM_RUN);
    if (to <= tokens.length)
      runs.push({ hash: hashWords(forms, from, to), tokens: tokens.slice(from, to), isVerbatim: true });
  });
  return runs;
}

export function holdsATermRun({ tokens }: Run): boolean {
  return tokens.filter((token) => isTerm(token) && !isGlyph(token)).length >= TERM_RUN;
}

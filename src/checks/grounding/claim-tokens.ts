import type { Span } from "../../formats/spans.ts";
import { periodOf } from "../figures/figure.ts";
import { WEEK } from "../figures/units.ts";
import type { Language } from "../language/language.ts";
import { is, isDate, type Tag, type Token } from "../statements/token.ts";
import { rarityOf } from "../text/dictionary.ts";
import type { Sentence } from "../text/sentences.ts";
import { wordsOf } from "../text/words.ts";
import type { Grounds, Identity } from "./candidate.ts";

const BRAND: ReadonlySet<Tag> = new Set(["brand", "our"]);
const DATELINE_END = /[:—–]|--| - /;

/** A draft's tokens as they are to be compared: the brand's name is "we", "last year" has its number, and captions are gone. */
export function asClaimTokens(tokens: Token[], sentence: Sentence, language: Language, grounds: Grounds): Token[] {
  const own = brandNamesIn(sentence, grounds.identity);
  const year = new Date(grounds.today).getUTCFullYear();
  for (const token of tokens) {
    if (own.some(({ start, end }) => start <= token.start && token.end <= end))
      Object.assign(token, { term: undefined, figure: undefined, isName: false, tags: BRAND });
    if (token.figure?.kind !== "date" || token.figure.yearsFromNow === undefined) continue;
    token.figure.readings = [String(year + token.figure.yearsFromNow)];
    token.term = `@${token.figure.readings[0]}`;
  }
  const body = tokens.slice(captionLength(tokens, language));
  return body.slice(datelineLength(body, sentence, grounds.today));
}

const nameForms = new WeakMap<Identity, string[][]>();

/** The name in full, or the start of it with its capital: "Fernhill" for "Fernhill Software". */
function brandNamesIn({ words }: Sentence, identity: Identity): Span[] {
  const names =
    nameForms.get(identity) ??
    identity.brandNames.map((name) => wordsOf(name.replace(/^the /i, "")).map(({ form }) => form));
  nameForms.set(identity, names);
  return words.flatMap((word, index) =>
    names.flatMap((forms): Span[] => {
      // "The Trust" is the Elderwash River Trust, and "Vaurenne" is Cycles Vaurenne.
      const isLast =
        forms.length > 1 && forms.at(-1) === word.form && word.capitalised && !words[index + 1]?.capitalised;
      if (isLast && (words[index - 1]?.form === "the" || rarityOf(word.form) === 4)) return [word];
      if (forms[0] !== word.form) return [];
      const differs = forms.findIndex((form, at) => words[index + at]?.form !== form);
      const length = differs < 0 ? forms.length : differs;
      const isWhole = differs < 0 && (length > 1 || word.capitalised);
      const isStart = word.capitalised && word.form.length > 3 && !words[index + length]?.capitalised;
      return isWhole || isStart ? [{ start: word.start, end: words[index + length - 1]?.end ?? word.end }] : [];
    }),
  );
}

/** "Subject:", "When:" and "Q:" say what kind of line it is. */
function captionLength(tokens: readonly Token[], language: Language): number {
  const [first, second] = tokens;
  const isCaption = first && (first.tags.has("caption") || language.hasRole(first.form, "caption"));
  return isCaption && second?.gap.includes(":") ? 1 : 0;
}

/** "LEEDS, 3 March 2026 —" says where and when a release was written. A date to come is an event's. */
function datelineLength(tokens: readonly Token[], { text, start }: Sentence, today: number): number {
  const at = tokens.slice(0, 6).findIndex(isDate);
  const date = tokens[at];
  if (date?.figure?.kind !== "date" || !/^\d+-\d+-\d+$/.test(date.figure.readings[0] ?? "")) return 0;
  const place = tokens.slice(0, at);
  const isPlace =
    at > 0 &&
    place.every(
      (token) => token.isCapitalised && !token.figure && !is(token, "in", "since", "from", "until", "filler"),
    ) &&
    /[,(—–-]/.test(date.gap);
  const age = today - (periodOf(date.figure)?.start ?? 0);
  const isRecent = age > -WEEK * 1000 && age < 6 * WEEK * 1000;
  const after = tokens[at + 1]?.gap ?? text.slice(date.end - start);
  const isSetOff = DATELINE_END.test(after) || /^\)?\.?$/.test(after);
  return isSetOff && (isPlace ? after !== "" || isRecent : at === 0 && isRecent) ? at + 1 : 0;
}

import { overlapTest, type Span } from "../../formats/spans.ts";
import type { Language } from "../language/language.ts";
import type { Statement } from "../statements/statement.ts";
import { copyOf, hasTag, is, isQuantity, type Tag, type Token } from "../statements/token.ts";
import { rarityOf } from "../text/dictionary.ts";
import type { Sentence } from "../text/sentences.ts";
import type { Word } from "../text/words.ts";
import type { Grounds } from "./candidate.ts";
import { datelineLength } from "./date-stamps.ts";
import { isSubject } from "./subjects.ts";

const BRAND: ReadonlySet<Tag> = new Set(["brand", "our"]);

/** A draft's tokens as they are to be compared: the brand's name is "we", "last year" has its number, and captions are gone. */
export function asClaimTokens(
  read: readonly Token[],
  sentence: Sentence,
  language: Language,
  grounds: Grounds,
): Token[] {
  const tokens = read.map(copyOf);
  const own = grounds.identity.brandNames.flatMap((forms) => mentionsOfName(forms, sentence.words));
  const isOwn = overlapTest(own);
  const year = new Date(grounds.today).getUTCFullYear();
  tokens.forEach((token, index) => {
    if (isOwn(token)) Object.assign(token, { term: undefined, figure: undefined, isName: false, tags: BRAND });
    // The facts know that "Team" is a plan, though here its capital only opens a sentence.
    token.isName ||=
      token.isCapitalised &&
      !token.figure &&
      !language.data.nounEndings &&
      !is(token, "command") &&
      isSubject(token.term ?? "", grounds);
    if (countsOurselves(tokens, index)) token.term = ":staff";
    if (token.figure?.kind !== "date" || token.figure.yearsFromNow === undefined) return;
    token.figure.readings = [String(year + token.figure.yearsFromNow)];
    token.term = `@${token.figure.readings[0]}`;
  });
  for (const [index, token] of tokens.entries()) {
    // To start or open the brand is to found it.
    if (/^:(?:start|open|build|setup)$/.test(token.term ?? "") && token.isPastForm && is(tokens[index + 1], "brand"))
      token.term = ":found";
  }
  const body = tokens.slice(captionLength(tokens, language));
  return body.slice(datelineLength(body, sentence, language, grounds.today));
}

/** The "us" of "24 of us" and the "are" of "we are 24" stand for the staff. */
function countsOurselves(tokens: readonly Token[], index: number): boolean {
  const token = tokens[index];
  if (is(token, "us") && is(tokens[index - 1], "of")) return isQuantity(tokens[index - 2]);
  if (!is(token, "is") || !(is(token, "we") || is(tokens[index - 1], "we"))) return false;
  const count = tokens[index + 1]?.figure;
  const after = tokens[index + 2];
  return count?.kind === "quantity" && !count.dimension && (!after?.term || after.gap !== " ");
}

/** The name in full, its start with its capital, or its end: "Fernhill" for "Fernhill Software", and "the Trust". */
function mentionsOfName(forms: readonly string[], words: readonly Word[]): Span[] {
  return words.flatMap((word, index): Span[] => {
    if (word.form !== forms[0] && word.form !== forms.at(-1)) return [];
    const endsName = (length: number): boolean => word.capitalised && !words[index + length]?.capitalised;
    if (
      forms.length > 1 &&
      forms.at(-1) === word.form &&
      endsName(1) &&
      (words[index - 1]?.form === "the" || rarityOf(word.form) === 4)
    )
      return [word];
    if (forms[0] !== word.form) return [];
    const differs = forms.findIndex((form, at) => words[index + at]?.form !== form);
    const length = differs < 0 ? forms.length : differs;
    const isWhole = differs < 0 && (length > 1 || word.capitalised);
    const isStart = word.form.length > 3 && endsName(length);
    return isWhole || isStart ? [{ start: word.start, end: words[index + length - 1]?.end ?? word.end }] : [];
  });
}

/** "Subject:", "When:" and "Q:" say what kind of line it is. */
function captionLength([first, second]: readonly Token[], language: Language): number {
  const isCaption = is(first, "caption") || language.hasRole(first?.form, "caption");
  return isCaption && second?.gap.includes(":") ? 1 : 0;
}

const WE: ReadonlySet<Tag> = new Set(["we"]);

/** A bare "Yes." asserts what the question asked, and "No." denies it. */
export function asAnswer(tokens: Token[], question: Statement): Token[] {
  const answer = tokens.find((token) => is(token, "yes", "not"));
  if (!answer || tokens.some(({ term }) => term) || hasTag(question.tokens, "not")) return tokens;
  const { start, end } = answer;
  const asked = question.terms
    .filter(({ place }) => !place)
    .map((term): Token => ({ ...copyOf(term), start, end, gap: " ", polarity: "affirmed" }));
  return [{ ...answer, tags: WE }, answer, ...asked];
}

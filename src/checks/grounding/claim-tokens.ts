import { overlapTest, type Span } from "../../formats/spans.ts";
import { unitKey } from "../facts/keys.ts";
import { unitOf } from "../figures/units.ts";
import type { Language } from "../language/language.ts";
import { giveUnit } from "../statements/complete-quantities.ts";
import type { Statement } from "../statements/statement.ts";
import { copyOf, hasTag, is, isQuantity, type Tag, type Token } from "../statements/token.ts";
import { rarityOf } from "../text/dictionary.ts";
import type { Sentence } from "../text/sentences.ts";
import type { Word } from "../text/words.ts";
import type { Grounds, Identity } from "./candidate.ts";
import { datelineLength } from "./date-stamps.ts";
import { isSubject } from "./subjects.ts";

const BRAND: readonly Tag[] = ["brand", "our"];
const WE: readonly Tag[] = ["we"];
/** To do one of these to the brand is to found it. */
const BEGINNINGS: ReadonlySet<string | undefined> = new Set([":start", ":open", ":build", ":setup"]);

/** A draft's tokens as they are to be compared: the brand's name is "we", "last year" has its number, and captions are gone. */
export function asClaimTokens(
  read: readonly Token[],
  sentence: Sentence,
  language: Language,
  grounds: Grounds,
): Token[] {
  const tokens = read.map(copyOf);
  markBrand(tokens, sentence.words, grounds.identity);
  tokens.forEach((token, index) => {
    // The facts know that "Team" is a plan, though here its capital only opens a sentence.
    const mayBeName = token.isCapitalised && !token.figure && !language.data.nounEndings && !is(token, "command");
    if (mayBeName && token.term && isSubject(token.term, grounds)) token.isName = true;
    if (countsOurselves(tokens, index)) token.term = ":staff";
    if (token.isPastForm && BEGINNINGS.has(token.term) && is(tokens[index + 1], "brand")) token.term = ":found";
    giveYear(token, grounds.today);
    if (token.figure) readPounds(token, tokens.slice(index + 1, index + 3), sentence, grounds);
  });
  const body = tokens.slice(captionLength(tokens, language));
  return body.slice(datelineLength(body, sentence, language, grounds.today));
}

function markBrand(tokens: readonly Token[], words: readonly Word[], { brandNames, nameWords }: Identity): void {
  if (!words.some(({ form }) => nameWords.has(form))) return;
  const mentions = brandNames.flatMap((name) => words.map((_, index) => mentionAt(words, index, name)));
  const isMention = overlapTest(mentions.filter((span) => span !== undefined));
  for (const token of tokens.filter(isMention)) {
    token.term = undefined;
    token.figure = undefined;
    token.isName = false;
    token.tags = BRAND;
  }
}

/** The name in full, its start with its capital, or its end: "Fernhill" for "Fernhill Software", and "the Trust". */
function mentionAt(words: readonly Word[], index: number, name: readonly string[]): Span | undefined {
  const word = words[index] as Word;
  const standsAlone = (length: number): boolean => word.capitalised && !words[index + length]?.capitalised;
  const isLastWord = name.length > 1 && word.form === name.at(-1) && standsAlone(1);
  if (isLastWord && (words[index - 1]?.form === "the" || rarityOf(word.form) === 4)) return word;
  if (word.form !== name[0]) return undefined;
  const differsAt = name.findIndex((form, at) => words[index + at]?.form !== form);
  const length = differsAt < 0 ? name.length : differsAt;
  const isWhole = differsAt < 0 && (length > 1 || word.capitalised);
  const isStart = word.form.length > 3 && standsAlone(length);
  return isWhole || isStart ? { start: word.start, end: (words[index + length - 1] ?? word).end } : undefined;
}

/** The "us" of "24 of us" and the "are" of "we are 24" stand for the staff. */
function countsOurselves(tokens: readonly Token[], index: number): boolean {
  const token = tokens[index] as Token;
  if (token.term) return false;
  if (is(token, "us") && is(tokens[index - 1], "of")) return isQuantity(tokens[index - 2]);
  if (!is(token, "is") || !(is(token, "we") || is(tokens[index - 1], "we"))) return false;
  const count = tokens[index + 1]?.figure;
  const after = tokens[index + 2];
  return count?.kind === "quantity" && !count.dimension && (!after?.term || after.gap !== " ");
}

function giveYear(token: Token, today: number): void {
  const { figure } = token;
  if (figure?.kind !== "date" || figure.yearsFromNow === undefined) return;
  const year = new Date(today).getUTCFullYear() + figure.yearsFromNow;
  figure.readings = [String(year)];
  token.term = `@${year}`;
}

/** The facts decide whether "two pounds" is a weight, and whether "a million pounds" is money. */
function readPounds(token: Token, [noun, next]: readonly Token[], sentence: Sentence, { library }: Grounds): void {
  const { figure, end } = token;
  if (figure?.kind !== "quantity") return;
  const hasSterling = library.knows(unitKey("gbp"));
  if (hasSterling && !figure.dimension && noun?.form === "pounds" && next?.form !== "of") {
    giveUnit(token, figure, unitOf("£"));
    noun.term = undefined;
  }
  if (hasSterling || figure.dimension !== "gbp" || !library.knows(unitKey("mass"))) return;
  if (/pounds?$/.test(sentence.text.slice(0, end - sentence.start))) giveUnit(token, figure, unitOf("lb"));
}

/** "Subject:", "When:" and "Q:" say what kind of line it is. */
function captionLength([first, second]: readonly Token[], language: Language): number {
  if (!second?.gap.includes(":")) return 0;
  return is(first, "caption") || language.hasRole(first?.form, "caption") ? 1 : 0;
}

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

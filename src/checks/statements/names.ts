import type { Language } from "../language/language.ts";
import { isEverydayName } from "../text/dictionary.ts";
import type { Sentence } from "../text/sentences.ts";
import { is, isQuantity, isTerm, type Term, type Token } from "./token.ts";

const OPENS_CLAUSE = /[:"“„«‘(|•*.!?—–→]| - |\p{Extended_Pictographic}/u;
const WITHIN_A_NAME = /^(?:[ \r\u00A0-]| & |\. )$/;

/** Marks the words that are proper names, as far as one sentence shows. */
export function markNames(tokens: readonly Token[], sentence: Sentence, { data }: Language, isTitle: boolean): void {
  const mayBeName = (token: Token | undefined): token is Term => {
    if (!token?.term || token.figure || !(token.isCapitalised || hasInnerCapital(token, sentence))) return false;
    return !is(token, "weekday", "rate", "job") && !isEverydayName(token.form);
  };
  tokens.forEach((token, index) => {
    if (!mayBeName(token)) return;
    const next = tokens[index + 1];
    const precedesName = mayBeName(next) && WITHIN_A_NAME.test(next.gap) && next.gap !== "-";
    const isKnownWord = token.term.startsWith(":") || token.tags.length > 0;
    if (data.nounEndings) {
      token.isName = !isKnownWord && isNameAmongNouns(tokens, index, precedesName, data.nounEndings);
      return;
    }
    const isRare = !isKnownWord && data.rarity?.(token.form) === 4;
    if (isTitle) token.isName = isRare || (!data.rarity && !isKnownWord && (index > 0 || precedesName));
    else if (index > 0 && !OPENS_CLAUSE.test(token.gap)) token.isName = true;
    else token.isName = isRare || (!isKnownWord && (precedesName || (!data.rarity && !!next?.tags.includes("verb"))));
  });
}

/** "iPhone" and "eBay". */
function hasInnerCapital({ start, end, form }: Token, sentence: Sentence): boolean {
  if (sentence.text.startsWith(form, start - sentence.start) && form.length === end - start) return false;
  const written = sentence.text.slice(start - sentence.start, end - sentence.start);
  return /\p{Lu}/u.test(written) && !/^\d|\s/.test(written);
}

/** Where every noun has a capital, a name is one that follows another, or that has no article and no noun's ending. */
function isNameAmongNouns(
  tokens: readonly Token[],
  index: number,
  precedesName: boolean,
  nounEndings: RegExp,
): boolean {
  const token = tokens[index] as Token;
  const previous = tokens[index - 1];
  const followsNoun = !!previous?.term && !previous.figure && previous.isCapitalised && token.gap === " ";
  if (followsNoun && (index > 1 || previous.isName || previous.tags.length > 0)) return true;
  const determiner = tokens
    .slice(Math.max(0, index - 3), index)
    .findLast((each) => !each.term || each.figure || each.isCapitalised);
  const isDetermined =
    !!determiner &&
    (isQuantity(determiner) ||
      is(determiner, "definite", "indefinite", "our", "you", "not", "all", "some", "per") ||
      /^(?:[aiz]u?m|zur|vom|beim|ins)$/.test(determiner.form));
  if (isDetermined || (previous?.term && !previous.isCapitalised && /e[nrsm]?$/.test(previous.form) && !precedesName))
    return false;
  if (precedesName) return index > 0 || !/e[nrsm]?$/.test(token.form) || token.form.length < 8;
  return (
    index > 0 &&
    !nounEndings.test(token.form) &&
    (!!previous?.tags.includes("in") ||
      !!previous?.tags.includes("by") ||
      /^(?:aus|bei|nach|um)$/.test(previous?.form ?? ""))
  );
}

/** Each run of name words. */
export function namesOf(tokens: readonly Token[]): Term[][] {
  const runs: Term[][] = [];
  tokens.forEach((token, index) => {
    if (!token.isName || !isTerm(token)) return;
    const previous = tokens[index - 1];
    if (previous?.isName && previous.term && previous.place === token.place && WITHIN_A_NAME.test(token.gap))
      runs.at(-1)?.push(token);
    else runs.push([token]);
  });
  return runs;
}

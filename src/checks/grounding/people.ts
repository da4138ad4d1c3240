import type { Language } from "../language/language.ts";
import { tokensOfContext } from "../statements/surroundings.ts";
import { is, type Term, type Token } from "../statements/token.ts";
import type { Candidate } from "./candidate.ts";

/** Two or three capitalised words, not all of them everyday ones, that no article or "in" comes before. */
export function isPerson(
  name: readonly Term[],
  { tokens, language }: { tokens: readonly Token[]; language: Language },
): boolean {
  const [first] = name;
  const { rarity } = language.data;
  // "Signe" has the stem of "sign", but is no form of it.
  const isKnownWord = ({ tags, form }: Term): boolean => /\d/.test(form) || (tags.length > 0 && rarity?.(form) !== 4);
  // "Wenna Price" is a person, though "price" is a word.
  const isSurname = (word: Term): boolean =>
    name.length === 2 &&
    word !== first &&
    !is(word, "generic", "street", "command") &&
    !/\d/.test(word.form) &&
    rarity?.(first?.form ?? "") === 4;
  if (!first || name.length < 2 || name.length > 4 || name.some((word) => isKnownWord(word) && !isSurname(word)))
    return false;
  const before = tokens[tokens.indexOf(first) - 1];
  const isPlaceOrThing =
    before && !/[,:;]/.test(first.gap) && (is(before, "in", "definite", "indefinite") || before.form === "at");
  return !isPlaceOrThing && (!rarity || name.filter(({ form }) => rarity(form) >= 3).length * 2 > name.length - 1);
}

export function isOperator(name: readonly Term[], { grounds, statement }: Candidate): boolean {
  const own = tokensOfContext(grounds.identity.operatorName ?? "", statement.language);
  return name.some(({ form }) => own.some((token) => token.form === form));
}

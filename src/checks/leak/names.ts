import type { Span } from "../../formats/spans.ts";
import type { Library } from "../facts/library.ts";
import { rarityOf } from "../text/dictionary.ts";
import { isTitleCased, opensClause, writtenForm } from "../text/names.ts";
import type { Sentence } from "../text/sentences.ts";
import { type Word, wordsOf } from "../text/words.ts";
import type { Secrets } from "./secrets.ts";

const NONE: Span[] = [];

/** The names in a sentence that only a hidden document has. */
export function leakedNames(sentence: Sentence, secrets: Secrets, visible: Library): Span[] {
  const { words } = sentence;
  const isKnown = (form: string): boolean => visible.mentions(form);
  const isRare = (form: string): boolean =>
    (secrets.rareWords.has(form) || (form.endsWith("s") && secrets.rareWords.has(form.slice(0, -1)))) && !isKnown(form);
  const isHiddenPart = (form: string): boolean =>
    isRare(form) ||
    (rarityOf(form) === 4 && !isKnown(form) && !!secrets.names.get(form)?.some((name) => name.length === 1));
  let titleCased: boolean | undefined;
  return words.flatMap((word, index): Span[] => {
    if (!secrets.names.has(word.form) && !isRare(word.form) && word.form.length < 8 && word.kind !== "address")
      return NONE;
    const name = secrets.names.get(word.form)?.findLast((forms) => {
      if (!forms.every((form, at) => words[index + at]?.form === form) || forms.every(isKnown)) return false;
      const isPlain = forms.every((form) => rarityOf(form) < 3);
      if (forms.length > 1)
        return !isPlain || word.form === "project" || !!words[index + forms.length - 1]?.capitalised;
      titleCased ??= isTitleCased(sentence);
      return word.capitalised && (rarityOf(word.form) > 1 || !(titleCased || opensClause(sentence, index)));
    });
    if (name) return [{ start: word.start, end: words[index + name.length - 1]?.end ?? word.end }];
    return isRare(word.form) || partsOf(word, sentence).some(isHiddenPart) ? [word] : [];
  });
}

/** A name can hide in a URL or a hashtag: `/project-halyard`, `#ProjectHalyard`. */
function partsOf(word: Word, sentence: Sentence): string[] {
  if (word.kind !== "address" && word.form.length < 8) return [];
  const written = writtenForm(sentence, word);
  if (word.kind !== "address" && !/\p{Ll}[\p{Lu}\d]/u.test(written)) return [];
  return wordsOf(written.replace(/%[\dA-F]{2}|[^\p{L}]|(?<=\p{Ll})(?=\p{Lu})/gu, " ")).map((part) => part.form);
}

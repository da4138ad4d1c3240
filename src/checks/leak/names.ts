import type { Span } from "../../formats/spans.ts";
import type { Library } from "../facts/library.ts";
import { rarityOf } from "../text/dictionary.ts";
import { isTitleCased, opensClause, writtenForm } from "../text/names.ts";
import type { Sentence } from "../text/sentences.ts";
import { type Word, wordsOf } from "../text/words.ts";
import type { Secrets } from "./secrets.ts";

/** A shorter word cannot be two words run together. */
const MIN_JOINED_LENGTH = 8;

/** The names in a sentence that only a hidden document has. */
export function leakedNames(sentence: Sentence, secrets: Secrets, visible: Library): Span[] {
  const spans: Span[] = [];
  sentence.words.forEach((word, index) => {
    const name = secrets.names.get(word.form)?.findLast((forms) => isNameAt(sentence, index, forms, visible));
    if (name) spans.push({ start: word.start, end: (sentence.words[index + name.length - 1] ?? word).end });
    else if (isRareSecret(word.form, secrets, visible)) spans.push(word);
    else if (mayHideAName(word, sentence) && hidesASecret(writtenForm(sentence, word), secrets, visible))
      spans.push(word);
  });
  return spans;
}

/** A name made of everyday words is one only where its capitals show it. */
function isNameAt(sentence: Sentence, index: number, forms: readonly string[], visible: Library): boolean {
  const words = sentence.words.slice(index, index + forms.length);
  const isWritten = forms.every((form, at) => words[at]?.form === form);
  if (!isWritten || forms.every((form) => visible.mentions(form))) return false;
  const last = words.at(-1) as Word;
  if (forms.length > 1) return last.capitalised || forms[0] === "project" || forms.some((form) => rarityOf(form) >= 3);
  return last.capitalised && (rarityOf(last.form) > 1 || !(isTitleCased(sentence) || opensClause(sentence, index)));
}

function isRareSecret(form: string, { rareWords }: Secrets, visible: Library): boolean {
  const isSecret = rareWords.has(form) || (form.endsWith("s") && rareWords.has(form.slice(0, -1)));
  return isSecret && !visible.mentions(form);
}

/** A name can hide in a URL or a hashtag: `/project-halyard`, `#ProjectHalyard`. */
function mayHideAName(word: Word, sentence: Sentence): boolean {
  if (word.kind === "address") return true;
  return word.form.length >= MIN_JOINED_LENGTH && /\p{Ll}[\p{Lu}\d]/u.test(writtenForm(sentence, word));
}

function hidesASecret(written: string, secrets: Secrets, visible: Library): boolean {
  const parts = wordsOf(written.replace(/%[\dA-F]{2}|[^\p{L}]|(?<=\p{Ll})(?=\p{Lu})/gu, " "));
  return parts.some(({ form }) => {
    const isWholeName = secrets.names.get(form)?.some((name) => name.length === 1);
    return isRareSecret(form, secrets, visible) || (isWholeName && rarityOf(form) === 4 && !visible.mentions(form));
  });
}

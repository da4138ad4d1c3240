import type { Span } from "../../formats/spans.ts";
import type { Library } from "../facts/library.ts";
import { rarityOf } from "../text/dictionary.ts";
import { isTitleCased, opensClause, writtenForm } from "../text/names.ts";
import type { Sentence } from "../text/sentences.ts";
import { type Word, wordsOf } from "../text/words.ts";
import type { Secrets } from "./secrets.ts";

/** A shorter word cannot be two words run together. */
const MIN_JOINED_LENGTH = 8;
const NO_PARTS: readonly string[] = [];

/** Each word of a sentence, and each that is hidden in another. */
export function formsIn(sentence: Sentence): string[] {
  const forms = sentence.words.map(({ form }) => form);
  for (const word of sentence.words) for (const part of partsOf(word, sentence)) forms.push(part);
  return forms;
}

/** The names in a sentence that only a hidden document has. With `skipsCommon`, not those that anyone might use. */
export function leakedNames(sentence: Sentence, secrets: Secrets, visible: Library, skipsCommon: boolean): Span[] {
  const spans: Span[] = [];
  const isSkipped = (forms: readonly string[]): boolean =>
    skipsCommon && forms.every((form) => secrets.commonNames.has(form));
  sentence.words.forEach((word, index) => {
    const name = secrets.names
      .get(word.form)
      ?.findLast((forms) => !isSkipped(forms) && isNameAt(sentence, index, forms, visible));
    const parts = partsOf(word, sentence).filter((part) => !isSkipped([part]));
    const joined = [word.form, ...parts].flatMap((form) => secrets.joinedNames.get(form) ?? []);
    if (name) spans.push({ start: word.start, end: (sentence.words[index + name.length - 1] ?? word).end });
    else if (!isSkipped([word.form]) && isRareSecret(word.form, secrets, visible)) spans.push(word);
    else if (
      parts.some((part) => isSecretPart(part, secrets, visible)) ||
      spellsAName(isSkipped(joined) ? parts : [...parts, ...joined], secrets, visible)
    )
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
function partsOf(word: Word, sentence: Sentence): readonly string[] {
  if (word.kind !== "address" && word.form.length < MIN_JOINED_LENGTH) return NO_PARTS;
  const written = writtenForm(sentence, word);
  if (word.kind !== "address" && !/\p{Ll}[\p{Lu}\d]/u.test(written)) return NO_PARTS;
  const words = wordsOf(written.replace(/%[\dA-F]{2}|[^\p{L}]|(?<=\p{Ll})(?=\p{Lu})/gu, " ")).map(({ form }) => form);
  // A code keeps its digits: `?coupon=CHALK40`.
  const pieces = written.toLowerCase().split(/%[\da-f]{2}|[^a-z\d]/);
  return words.concat(pieces.filter((piece) => /\d/.test(piece)));
}

/** Within another word, only a name that is in no dictionary counts. */
function isSecretPart(form: string, secrets: Secrets, visible: Library): boolean {
  const isWholeName = secrets.names.get(form)?.some((name) => name.length === 1);
  return isRareSecret(form, secrets, visible) || (!!isWholeName && rarityOf(form) === 4 && !visible.mentions(form));
}

/** Whether the parts of one word have all of a longer name in a row, as `#ProjectBluebell` does. */
function spellsAName(parts: readonly string[], { names }: Secrets, visible: Library): boolean {
  const isSpeltAt = (forms: readonly string[], index: number): boolean =>
    forms.length > 1 && forms.every((form, at) => parts[index + at] === form);
  // A link or a hashtag has no capitals to show a name, so it needs a word that is not an everyday one.
  const isTelling = (forms: readonly string[]): boolean =>
    !forms.every((form) => visible.mentions(form)) &&
    (forms[0] === "project" || forms.some((form) => rarityOf(form) >= 3));
  return parts.some((part, index) => names.get(part)?.some((forms) => isSpeltAt(forms, index) && isTelling(forms)));
}

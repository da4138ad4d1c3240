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
    skipsCommon && forms.every((form) => secrets.hasCommonName(form));
  const givesAwayAName = (word: Word): boolean => {
    if (!isSkipped([word.form]) && isRareSecret(word.form, secrets, visible)) return true;
    const parts = partsOf(word, sentence);
    if (parts.some((part) => !isSkipped([part]) && isSecretPart(part, secrets, visible))) return true;
    return longerNamesIn(word.form, parts, secrets).some(
      (forms) => !isSkipped(forms) && isTellingWithoutCapitals(forms, visible),
    );
  };
  const written = sentence.words.map(({ form }) => form);
  sentence.words.forEach((word, index) => {
    const name = secrets
      .namesAt(written, index)
      .findLast((forms) => !isSkipped(forms) && isNameAt(sentence, index, forms, visible));
    if (name) spans.push({ start: word.start, end: (sentence.words[index + name.length - 1] ?? word).end });
    else if (givesAwayAName(word)) spans.push(word);
  });
  return spans;
}

/** A name made of everyday words is one only where its capitals show it. */
function isNameAt(sentence: Sentence, index: number, forms: readonly string[], visible: Library): boolean {
  if (forms.every((form) => visible.mentions(form))) return false;
  const last = sentence.words[index + forms.length - 1] as Word;
  if (forms.length > 1) return last.capitalised || hasTellingWord(forms);
  return last.capitalised && (rarityOf(last.form) > 1 || !(isTitleCased(sentence) || opensClause(sentence, index)));
}

function isRareSecret(form: string, secrets: Secrets, visible: Library): boolean {
  const isSecret = secrets.hasRareWord(form) || (form.endsWith("s") && secrets.hasRareWord(form.slice(0, -1)));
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
  const isWholeName = secrets.namesAt([form], 0).length > 0;
  return isRareSecret(form, secrets, visible) || (isWholeName && rarityOf(form) === 4 && !visible.mentions(form));
}

/** The names of several words that one word spells: `#ProjectBluebell`, `/project-bluebell`, `projectbluebell`. */
function longerNamesIn(form: string, parts: readonly string[], secrets: Secrets): (readonly string[])[] {
  const runTogether = [form, ...parts].map((each) => secrets.nameJoinedAs(each)).filter((forms) => forms !== undefined);
  const inARow = parts.flatMap((_, index) => secrets.namesAt(parts, index).filter((forms) => forms.length > 1));
  return runTogether.concat(inARow);
}

/** A link or a hashtag has no capitals to show a name, so it needs a word that is not an everyday one. */
function isTellingWithoutCapitals(forms: readonly string[], visible: Library): boolean {
  return !forms.every((form) => visible.mentions(form)) && hasTellingWord(forms);
}

function hasTellingWord(forms: readonly string[]): boolean {
  return forms[0] === "project" || forms.some((form) => rarityOf(form) >= 3);
}

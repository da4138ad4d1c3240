import { Cursor } from "../../figures/cursor.ts";
import type { Entry } from "../../language/language.ts";
import { english } from "../../language/languages.ts";
import { opensClause } from "../../text/names.ts";
import { abbreviatedPlace } from "../../text/places.ts";
import { CROSS, TICK } from "../../text/sentences.ts";
import type { Tag } from "../token.ts";
import { startsQuantity } from "./numbers.ts";
import type { Reading } from "./reading.ts";

const WE: readonly Tag[] = ["we"];

function readingOf({ stem, meaning }: Entry, length = 1): Reading {
  return meaning
    ? { length, stem, term: meaning.concept ?? stem, tags: meaning.classes }
    : { length, stem, term: stem };
}

/** A set phrase of two words or more, or a bound that bounds no figure. */
export function readPhrase(cursor: Cursor, index: number): Reading[] | undefined {
  const { roles, meanings } = cursor.language;
  const entry = cursor.entries[index] as Entry;
  const mayBound = entry.meaning?.concept === ":rise" || entry.meaning?.concept === ":fall";
  const mayGoOn =
    entry.roleFollowers?.has(cursor.form(index + 1)) || entry.meaningFollowers?.has(cursor.stem(index + 1));
  if (!mayGoOn && !mayBound) return undefined;
  const role = cursor.match(roles, index);
  const phrase = meanings.match((offset) =>
    offset === 0 || cursor.continuesPhrase(index + offset) ? cursor.stem(index + offset) : undefined,
  );
  if (phrase && phrase.length > (role?.length ?? 1))
    return [readingOf({ ...entry, meaning: phrase.value }, phrase.length)];
  if (!role) return undefined;
  // "More than" bounds a figure. Before anything else it compares, which is a claim.
  const isBound = role.value.includes("over") || role.value.includes("under");
  if (mayBound && isBound && !startsQuantity(cursor, index + role.length)) return [readingOf(entry, role.length)];
  return role.length > 1 ? [{ length: role.length, tags: role.value }] : undefined;
}

/** `isTitle` says that every word of the sentence has a capital. */
export function readWord(cursor: Cursor, index: number, isTitle: boolean): Reading[] {
  const entry = cursor.entries[index] as Entry;
  const { roles, stem, meaning } = entry;
  const form = cursor.form(index);
  if (form === TICK || form === CROSS) return [{ length: 1, tags: [form === TICK ? "yes" : "not"] }];
  const isCapitalised = cursor.isCapitalised(index);
  const place =
    isCapitalised && form.length === 2 ? abbreviatedPlace(cursor.written(index), cursor.gap(index)) : undefined;
  if (place) return cursor.language.termsOf(place).map((term) => ({ length: 1, term, stem: term }));
  const compound = cursor.gap(index + 1) === "-" ? readCompound(cursor, index) : undefined;
  if (compound) return [compound];
  // "Added" brings in a quotation, but not in "added 340 shops".
  const hasFigureAsObject =
    meaning?.classes.includes("adding") && cursor.runsOn(index + 1) && startsQuantity(cursor, index + 1);
  if (roles && !hasFigureAsObject && (isTitle || !isCapitalised || !isSmallWordAsName(cursor, index)))
    return [{ length: 1, tags: roles }];
  // A lone letter is an elided word, or the C of "°C".
  if (form.length === 1 && cursor.words[index]?.kind === "word" && (!isCapitalised || cursor.gap(index).includes("°")))
    return [{ length: 1 }];
  // "Organizamos" is "we organise".
  if (cursor.language.data.weForm?.test(form)) return [{ length: 1, tags: WE }, readingOf(entry)];
  if (meaning?.classes.includes("opposite") && !isState(cursor, index)) return [{ length: 1, stem, term: stem }];
  return [readingOf(meaning ? entry : (englishKey(cursor, index) ?? entry))];
}

/** The "no" of "no-show" denies nothing, and "step-free" says the opposite of both its words. */
function readCompound(cursor: Cursor, index: number): Reading | undefined {
  const form = cursor.form(index);
  // "Non-members" are some people, where "non-refundable" denies something.
  if (form === "non" && cursor.entries[index + 1]?.meaning?.concept === ":member")
    return { length: 2, stem: form, term: "non-member" };
  const isGoverning = form !== "non" && (["not", "all", "if"] as const).some((role) => cursor.hasRole(index, role));
  if (isGoverning) return { length: 2, stem: form, term: `${form}-${cursor.stem(index + 1)}` };
  const isFreeOf = cursor.entries[index + 1]?.meaning?.concept === ":free" && !cursor.entries[index]?.roles;
  return isFreeOf ? { length: 2, stem: cursor.stem(index), term: `${cursor.stem(index)}-free` } : undefined;
}

/** "Closed" denies that something is open. "We close at five" and "we closed 2023 with a profit" deny nothing. */
function isState(cursor: Cursor, index: number): boolean {
  if (cursor.language !== english() || cursor.entries[index]?.meaning?.concept === ":include") return true;
  const isArticle = (["definite", "indefinite", "our"] as const).some((role) => cursor.hasRole(index + 1, role));
  const hasObject = cursor.runsOn(index + 1) && (isArticle || /^\d/.test(cursor.form(index + 1)));
  return !hasObject && (!!cursor.entries[index]?.isPastForm || cursor.hasRole(index - 1, "is"));
}

/** The keys of a brief's fields are English in any language: `founded: 2014`. */
function englishKey(cursor: Cursor, index: number): Entry | undefined {
  if (index > 0 || cursor.language === english() || !cursor.gap(1).includes(":")) return undefined;
  const [entry] = new Cursor(cursor.sentence, english()).entries;
  return entry?.meaning && entry;
}

/** The "Plus" of "our Plus plan". */
function isSmallWordAsName(cursor: Cursor, index: number): boolean {
  const written = cursor.written(index);
  // Where nouns have capitals, so do the polite "Sie" and words such as "das Ganze".
  const mayHaveCapital = !!cursor.language.data.nounEndings && !cursor.hasRole(index, "and");
  if (mayHaveCapital || written === written.toUpperCase() || cursor.form(index).length < 2) return false;
  const isArticle = cursor.hasRole(index, "definite") || cursor.hasRole(index, "of");
  return !isArticle && cursor.gap(index) === " " && !opensClause(cursor.sentence, index);
}

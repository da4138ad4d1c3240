import type { Span } from "../../formats/spans.ts";
import { nameStartKey } from "../facts/keys.ts";
import type { Library } from "../facts/library.ts";
import { isBlankField } from "../statements/blanks.ts";
import { namesOf } from "../statements/names.ts";
import type { Statement } from "../statements/statement.ts";
import { hasTag, isSpecific, spanOf, type Term } from "../statements/token.ts";
import type { Report } from "../types.ts";
import type { Candidate } from "./candidate.ts";

/** A warning, at a span of the draft's plain text, and how much it deserves to be one of the few shown. */
export interface Doubt extends Span, Pick<Report, "rule" | "message"> {
  weight: number;
  /** Doubts with one key are about one thing. */
  key: string;
}

/** Every open claim is listed anyway, so warnings only say where to look first. */
const WORDS_PER_WARNING = 400;
const MIN_UNKNOWN_WEIGHT = 3;
/** A source in prose has more of the words that a true draft needs than a brief has. */
const MIN_UNKNOWN_BESIDE_PROSE = 2;
const MAX_BLANKS = 3;

/** What most deserves a person's eye in a sentence that is not supported. */
export function doubtsAbout(candidate: Candidate): Doubt[] {
  return [...unknownNames(candidate), ...weakSentence(candidate), ...leftBlank(candidate)];
}

export function worstOf(doubts: readonly Doubt[], wordCount: number): Doubt[] {
  const firsts = [...Map.groupBy(doubts, ({ key }) => key).values()].flatMap((same) => same.slice(0, 1));
  return [...Map.groupBy(firsts, ({ rule }) => rule).values()].flatMap((ofRule) =>
    ofRule.sort((a, b) => b.weight - a.weight).slice(0, Math.ceil(wordCount / WORDS_PER_WARNING)),
  );
}

function unknownNames({ statement, grounds, asserted }: Candidate): Doubt[] {
  if (!statement.terms.some(({ isName }) => isName)) return [];
  const message = (quote: string): string =>
    `${quote} is not named in the brief or its sources. Check that it is right.`;
  return namesOf(asserted.flatMap(({ tokens }) => tokens)).flatMap((name): Doubt[] => {
    const key = name.map(({ form }) => form).join("");
    if (name[0]?.place || grounds.library.mentions(key)) return [];
    const unknown = name.filter((word) => !isKnownWord(word, grounds.library));
    const isWhollyUnknown = unknown.length > 1 && unknown.length === name.length && name[0] !== statement.tokens[0];
    if (!isWhollyUnknown && !unknown.some((word) => isPlainlyAName(word, statement))) return [];
    return [{ ...spanOf(name), rule: "grounding.name", message, weight: unknown.length, key }];
  });
}

function isKnownWord({ form, term }: Term, library: Library): boolean {
  if (library.mentions(form) || library.knows(term) || /^\d/.test(form)) return true;
  return /(?:an|ese|ish|ic|i)s?$/.test(form) && library.knows(nameStartKey(form));
}

/** A capital on an everyday word is more often a label than a name, and a short abbreviation may stand for known words. */
function isPlainlyAName(word: Term, statement: Statement): boolean {
  const { rarity, nounEndings } = statement.language.data;
  return (rarity ? rarity(word.form) === 4 : !nounEndings) && !/^\p{Lu}{2,3}s?$/u.test(statement.written(word));
}

/** A sentence most of whose words are in no source may be invented. Paraphrase looks the same, so this only warns. */
function weakSentence({ statement, grounds }: Candidate): Doubt[] {
  const { library } = grounds;
  const { rarity } = statement.language.data;
  if (statement.setting.kind === "heading" || statement.isQuestion) return [];
  // A brief covers only its subject, so only with a source in prose is a sentence about anything else expected to be in them.
  const hasProse = library.stores.some((store) => store.hasProse);
  if (!hasTag(statement.tokens, "we", "our") && !hasProse) return [];
  const least = hasProse ? MIN_UNKNOWN_BESIDE_PROSE : MIN_UNKNOWN_WEIGHT;
  // The commonest words count half, since any paraphrase brings some.
  const weightOf = (terms: readonly Term[]): number =>
    terms.reduce((sum, { form }) => sum + ((rarity?.(form) ?? 1) === 1 ? 0.5 : 1), 0);
  const specific = statement.terms.filter(isSpecific);
  if (specific.length < least) return [];
  const weight = weightOf(specific.filter(({ form, term }) => !library.mentions(form) && !library.knows(term)));
  if (weight < Math.max(least, weightOf(specific) / 2)) return [];
  const { start, end, text } = statement.sentence;
  const message = (): string => "Little in the brief or its sources supports this sentence. Check that it is true.";
  return [{ start, end, rule: "grounding.sentence", message, weight, key: text }];
}

/** A field with no value, such as `warranty:` or `delivery: unknown`, is a question that the draft has answered by itself. */
function leftBlank({ statement, asserted, grounds }: Candidate): Doubt[] {
  const message = (quote: string): string =>
    `${quote} is left blank in the brief or its sources. Check that it is true.`;
  return statement.terms
    .filter((term) => isSpecific(term) && isOnlyLeftBlank(term, grounds.library))
    .filter((term) => asserted.some(({ terms }) => terms.includes(term)))
    .map(({ start, end, term }) => ({
      start,
      end,
      rule: "grounding.sentence",
      message,
      weight: MIN_UNKNOWN_WEIGHT,
      key: term,
    }));
}

function isOnlyLeftBlank({ term }: Term, library: Library): boolean {
  const facts = library.having(term, MAX_BLANKS + 1);
  if (facts.length === 0 || facts.length > MAX_BLANKS) return false;
  return facts.every(
    ({ statement }) =>
      isBlankField(statement) && statement.terms.findLast(({ gap }) => !gap.includes(":"))?.term === term,
  );
}

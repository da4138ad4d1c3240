import type { Span } from "../../formats/spans.ts";
import type { Fact } from "../facts/fact.ts";
import type { Language } from "../language/language.ts";
import { namesOf } from "../statements/names.ts";
import type { Quotation } from "../statements/quotations.ts";
import { tokensOfContext } from "../statements/surroundings.ts";
import { isTerm, type Term } from "../statements/token.ts";
import { wordsOf } from "../text/words.ts";
import type { Candidate, Objection } from "./candidate.ts";
import { isPerson } from "./people.ts";
import type { Detail } from "./settlement.ts";
import { includesTerm } from "./terms.ts";

export interface CheckedQuotation {
  facts: Fact[];
  details?: Detail[];
  objection?: Objection;
}

const NEAREST_TRIED = 5;
/** Where a quotation leaves words out or puts its own in. */
const ELISION = /\.{3}|…|\[[^\]]*\]/;
const ADVICE = "Quote a source exactly, or remove it";

/** Words put in someone's mouth must be in a fact word for word, and in the same mouth. */
export function checkQuotation(quotation: Quotation, candidate: Candidate): CheckedQuotation {
  const { statement, grounds } = candidate;
  const { text, start, end } = statement.sentence;
  const span = { start: start + Math.max(0, quotation.start), end: start + Math.min(text.length, quotation.end) };
  const holders = holdersOf(span, candidate);
  const facts = holders.filter((fact) => fact !== undefined);
  const [fact] = facts;
  if (facts.length < holders.length && statement.terms.some((term) => statement.isQuoted(term)))
    return refused(span, `is not in the brief or its sources word for word. ${ADVICE}`);
  if (!fact) return { facts };
  const speaker = speakerOf(quotation.attribution, statement.language);
  if (!speaker.every(({ form }) => grounds.library.mentions(form)))
    return refused(span, `is given to a speaker whom the brief and its sources do not name. ${ADVICE}`);
  if (isAnothersWords(fact, speaker)) return refused({ start, end }, "was said by someone else", fact);
  return { facts, details: [{ ...span, kind: "quote", fact }] };
}

function refused(span: Span, problem: string, fact?: Fact): CheckedQuotation {
  return { facts: [], objection: { ...span, rule: "quote", fact, problem } };
}

/** For each piece of a quotation, the fact that has it, if one does. */
function holdersOf(span: Span, { statement, near, grounds }: Candidate): (Fact | undefined)[] {
  const quoted = statement.terms.filter((term) => statement.isQuoted(term));
  const facts = [...near, ...grounds.library.nearest(quoted, statement, NEAREST_TRIED)];
  const pieces = statement.written(span).split(ELISION).map(wordingOf);
  return pieces
    .filter((piece) => piece.trim() !== "")
    .map((piece) => facts.find((fact) => wordingOf(fact.setting.quotation?.words ?? fact.text).includes(piece)));
}

function wordingOf(text: string): string {
  const forms = wordsOf(text).map(({ form }) => form);
  return ` ${forms.join(" ")} `;
}

function speakerOf(attribution: string, language: Language): Term[] {
  const tokens = tokensOfContext(attribution, language);
  const names = namesOf(tokens);
  const [only = []] = names.length === 1 ? names : [];
  return names.find((name) => isPerson(name, { tokens, language })) ?? (only.length === 1 ? only : []);
}

/** The fact names who said it, and has no word of this speaker's name outside the quotation. */
function isAnothersWords({ statement, setting, language }: Fact, speaker: readonly Term[]): boolean {
  const attribution = tokensOfContext(setting.quotation?.attribution ?? "", language).filter(isTerm);
  if (speaker.length === 0 || namesOf(attribution).length === 0) return false;
  const around = [...attribution, ...statement.terms.filter((term) => !statement.isQuoted(term))];
  return !speaker.some((word) => includesTerm(around, word) || statement.context.includes(word.term));
}

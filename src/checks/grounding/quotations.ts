import type { Fact } from "../facts/fact.ts";
import { namesOf } from "../statements/names.ts";
import type { Quotation } from "../statements/quotations.ts";
import { tokensOfContext } from "../statements/surroundings.ts";
import { isTerm, type Term } from "../statements/token.ts";
import { wordsOf } from "../text/words.ts";
import type { Candidate, Objection } from "./candidate.ts";
import { isPerson } from "./people.ts";
import type { Detail } from "./settlement.ts";
import { includesTerm } from "./terms.ts";

const wordingOf = (text: string): string =>
  ` ${wordsOf(text)
    .map(({ form }) => form)
    .join(" ")} `;

/** Words put in someone's mouth must be in a fact word for word, and in the same mouth. */
export function checkQuotation(
  quotation: Quotation,
  candidate: Candidate,
): { facts: Fact[]; details?: Detail[]; objection?: Objection } {
  const { statement, near } = candidate;
  const { text, start } = statement.sentence;
  const span = { start: start + Math.max(0, quotation.start), end: start + Math.min(text.length, quotation.end) };
  const pieces = statement
    .written(span)
    .split(/\.{3}|…|\[[^\]]*\]/)
    .map(wordingOf)
    .filter((piece) => piece.trim() !== "");
  const quoted = statement.terms.filter((term) => statement.isQuoted(term));
  const holders = [...near, ...candidate.grounds.library.nearest(quoted, statement, 5)];
  const facts = pieces.map((piece) =>
    holders.find((fact) => wordingOf(fact.setting.quotation?.words ?? fact.text).includes(piece)),
  );
  const found = facts.filter((fact) => fact !== undefined);
  if (found.length < facts.length && quoted.length > 0)
    return {
      facts: [],
      objection: {
        ...span,
        rule: "quote",
        problem: "is not in the brief or its sources word for word. Quote a source exactly, or remove it",
      },
    };
  const [fact] = found;
  const speaker = speakerOf(quotation.attribution, candidate.statement.language);
  if (!fact) return { facts: [] };
  const vouched = { facts: found, details: [{ ...span, kind: "quote" as const, fact }] };
  if (speaker.length === 0) return vouched;
  const given = tokensOfContext(fact.setting.quotation?.attribution ?? "", fact.language).filter(isTerm);
  const isKnown = speaker.every(({ form }) => candidate.grounds.library.mentions(form));
  if (
    isKnown &&
    namesOf(given).length > 0 &&
    !speaker.some(
      (term) =>
        includesTerm(given, term) ||
        includesTerm(
          fact.statement.terms.filter((own) => !fact.statement.isQuoted(own)),
          term,
        ) ||
        fact.statement.context.has(term.term),
    )
  )
    return {
      facts: [],
      objection: { start, end: statement.sentence.end, rule: "quote", fact, problem: "was said by someone else" },
    };
  return isKnown
    ? vouched
    : {
        facts: [],
        objection: {
          ...span,
          rule: "quote",
          problem:
            "is given to a speaker whom the brief and its sources do not name. Quote a source exactly, or remove it",
        },
      };
}

function speakerOf(attribution: string, language: Candidate["statement"]["language"]): Term[] {
  const tokens = tokensOfContext(attribution, language);
  const names = namesOf(tokens);
  return (
    names.find((name) => isPerson(name, { tokens, language })) ??
    (names.length === 1 && names[0]?.length === 1 ? names[0] : [])
  );
}

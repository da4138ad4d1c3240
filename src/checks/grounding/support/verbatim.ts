import type { Fact } from "../../facts/fact.ts";
import { wordingKey } from "../../facts/keys.ts";
import { isUnderItsSubject } from "../../statements/passages.ts";
import { standingOf } from "../../statements/standing.ts";
import type { Statement } from "../../statements/statement.ts";
import { specificTermsOf } from "../../statements/surroundings.ts";
import { hasTag, hasVerb } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { mentionsSubject } from "../subjects.ts";

const MAX_TRIED = 20;

/** A fact with the very same words, said of the same thing and in the same way. */
export function verbatimFact(candidate: Candidate): Fact | undefined {
  const { statement, grounds } = candidate;
  const facts = grounds.library.having(wordingKey(statement.sentence), MAX_TRIED);
  return facts.find(({ statement: stated, setting }) => {
    // A heading or a column's name asserts nothing of its own.
    if (setting.kind === "heading" && statement.setting.kind === "item") return false;
    if (isUnderItsSubject(setting) && !isUnderTheSame(setting.subject, candidate)) return false;
    return mannerOf(stated, grounds.today) === mannerOf(statement, grounds.today) && isAboutTheSame(statement, stated);
  });
}

function isUnderTheSame(heading: string, candidate: Candidate): boolean {
  const { setting, language } = candidate.statement;
  return setting.headings.at(-1) === heading || mentionsSubject(candidate, specificTermsOf(heading, language));
}

/** What a sentence says besides its words: through its heading, its question mark and its symbols. */
function mannerOf(statement: Statement, today: number): string {
  const { clauses, frame, isQuestion, sentence } = statement;
  const standing = clauses[0] && standingOf(clauses[0], statement, today);
  return [standing, hasTag(frame, "not"), isQuestion, sentence.text.replace(/[^$€£%<>]/g, "")].join();
}

/** "It costs £35" and "Single sign-on" in a list are true only of what comes before them. */
function isAboutTheSame(claim: Statement, stated: Statement): boolean {
  const isInMarks = /^["“„«]/.test(claim.sentence.text) && !claim.setting.quotation;
  if (
    stated.setting.quotation &&
    !isInMarks &&
    stated.setting.quotation.attribution !== claim.setting.quotation?.attribution
  )
    return false;
  const isCell = claim.setting.kind === "cell" && stated.setting.kind === "cell";
  if (isCell) return claim.setting.subject === stated.setting.subject && claim.setting.column === stated.setting.column;
  if (stated.setting.kind === "cell" && stated.setting.subject) return false;
  if (claim.antecedent.terms.length > 0 && stated.antecedent.terms.length > 0)
    return claim.antecedent.terms.some((term) => stated.antecedent.terms.includes(term));
  const isFragment =
    stated.setting.kind === "item" && !hasVerb(stated.tokens) && claim.context.length > 0 && stated.context.length > 0;
  return !isFragment || claim.context.some((term) => stated.context.includes(term));
}

import type { Fact } from "../../facts/fact.ts";
import { hasTag, hasTerm, is, isDate, spanOf, type Term } from "../../statements/token.ts";
import { includesTerm } from "../terms.ts";
import { ofEachClause } from "./plainly.ts";

const MAX_MENTIONS = 6;
const AT_WORK = new Set([":open", ":work", ":teach", ":deliver", ":serve", ":run"]);

/** The claim says that the brand is open or at work on a day that the facts name only to say that it is not. */
export const closedDay = ofEachClause(({ clause: { tokens }, terms }, { statement, grounds }) => {
  const days = terms.filter((term) => is(term, "weekday") && term.polarity === "affirmed");
  if (days.length === 0 || days.length > 2 || statement.terms.some(isDate)) return undefined;
  const saysWeAreThere = hasTag(tokens, "we") || hasTerm(terms, ":open");
  if (!saysWeAreThere || hasTag(statement.tokens, "not", "without", "opposite", "past")) return undefined;
  // "We rest on Sundays" says the same as the fact.
  if (!terms.some(({ term }) => AT_WORK.has(term))) return undefined;
  for (const day of days) {
    const facts = grounds.library.having(day.term, MAX_MENTIONS + 1);
    const [fact] = facts;
    if (!fact || facts.length > MAX_MENTIONS || !facts.every((each) => denies(each, day))) continue;
    return { ...spanOf([day]), rule: "claim", fact, problem: "is a day that the facts rule out" };
  }
  return undefined;
});

function denies({ statement }: Fact, day: Term): boolean {
  return includesTerm(
    statement.terms.filter(({ polarity }) => polarity === "denied"),
    day,
  );
}

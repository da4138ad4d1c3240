import type { Draft } from "../draft.ts";
import type { Fact } from "../facts/fact.ts";
import { type Passage, passagesOf } from "../statements/passages.ts";
import type { ReadSentence } from "../statements/sentence-reader.ts";
import { Statement } from "../statements/statement.ts";
import { specificTermsOf } from "../statements/surroundings.ts";
import { hasTag, hasVerb } from "../statements/token.ts";
import { assertedParts, outrightClauses } from "./assertion.ts";
import type { Candidate, Grounds } from "./candidate.ts";
import { asAnswer, asClaimTokens } from "./claim-tokens.ts";
import { resemblesHidden } from "./near-hidden.ts";
import { isSubject } from "./subjects.ts";

const NEAREST = 10;
const NEAREST_PER_PART = 3;
const MAX_PARTS_SEARCHED = 12;

/** Each sentence of a draft with its nearest facts. */
export function* candidatesOf(draft: Draft, grounds: Grounds): Generator<Candidate> {
  let claimedBlock: number | undefined;
  let earlier: Statement[] = [];
  let lastNamed: readonly string[] = [];
  for (const passage of passagesOf(draft.plain, draft.prose.sentences)) {
    const read = draft.reader.read(passage.sentence);
    const statement = statementOf(passage, read, earlier[0], grounds);
    const asserted = assertedParts(statement, grounds, claimedBlock === passage.setting.block);
    // A sentence that asserts nothing needs facts only to be weighed against hidden ones.
    const needsFacts =
      asserted.length > 0 ||
      read.isUnreadable ||
      !!passage.setting.quotation ||
      statement.isCutShort ||
      resemblesHidden(statement, grounds);
    const topics = needsFacts ? topicsOf(statement, earlier, lastNamed) : [];
    const near = needsFacts ? nearestTo(statement, topics[0] ?? [], grounds) : [];
    const outright = outrightClauses(asserted, statement, grounds.today);
    yield { statement, asserted, outright, near, topics, earlier, grounds, isUnreadable: read.isUnreadable };
    claimedBlock = asserted.length > 0 ? passage.setting.block : undefined;
    earlier = earlier[0] ? [statement, earlier[0]] : [statement];
    const named = statement.terms.filter(({ term }) => isSubject(term, grounds));
    if (named.length > 0) lastNamed = named.map(({ term }) => term);
  }
}

function statementOf(
  { sentence, setting }: Passage,
  { language, tokens }: ReadSentence,
  previous: Statement | undefined,
  grounds: Grounds,
): Statement {
  const own = asClaimTokens(tokens, sentence, language, grounds);
  const statement = new Statement(sentence, setting, language, previous?.isQuestion ? asAnswer(own, previous) : own);
  if (previous && statement.pointsBack) statement.antecedent = previous.asAntecedent;
  return statement;
}

function topicsOf(
  statement: Statement,
  earlier: readonly Statement[],
  lastNamed: readonly string[],
): Candidate["topics"] {
  const { headings, lead, block, kind } = statement.setting;
  const isFragment = kind !== "item" && kind !== "cell" && !hasVerb(statement.tokens);
  const pointsBack = statement.antecedent.terms.length > 0;
  const before = earlier.filter(
    ({ setting }) => pointsBack || setting.block === block || (isFragment && setting.kind === "prose"),
  );
  const above = [lead, ...headings.toReversed()].map((text) => specificTermsOf(text, statement.language));
  const hasOwnSubject = statement.subject.length > 0 || hasTag(statement.tokens, "we", "brand");
  const lists = [...before.map(({ asAntecedent }) => asAntecedent.terms), ...above, hasOwnSubject ? [] : lastNamed];
  return lists.filter((terms) => terms.length > 0);
}

/** A long sentence may draw on several facts, so each of its parts gets its own few. */
function nearestTo(statement: Statement, topic: readonly string[], { library }: Grounds): Fact[] {
  const whole = library.nearest(statement.terms, statement, NEAREST, topic);
  if (whole.length < NEAREST || statement.parts.length === 1) return whole;
  const parts = statement.parts.slice(0, MAX_PARTS_SEARCHED);
  return [
    ...new Set([...whole, ...parts.flatMap(({ terms }) => library.nearest(terms, statement, NEAREST_PER_PART, topic))]),
  ];
}

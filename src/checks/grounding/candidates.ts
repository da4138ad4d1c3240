import type { Draft } from "../draft.ts";
import type { Fact } from "../facts/fact.ts";
import { type Passage, passagesOf } from "../statements/passages.ts";
import type { ReadSentence } from "../statements/sentence-reader.ts";
import { Statement } from "../statements/statement.ts";
import { tokensOfContext } from "../statements/surroundings.ts";
import { hasTag, hasVerb, isSpecific } from "../statements/token.ts";
import { assertedParts } from "./assertion.ts";
import type { Candidate, Grounds } from "./candidate.ts";
import { asAnswer, asClaimTokens } from "./claim-tokens.ts";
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
    const topics = topicsOf(statement, earlier, lastNamed);
    const near = nearestTo(statement, topics[0] ?? [], grounds);
    yield { statement, asserted, near, topics, earlier, grounds, isUnreadable: read.isUnreadable };
    claimedBlock = asserted.length > 0 ? passage.setting.block : undefined;
    earlier = [statement, ...earlier.slice(0, 1)];
    const named = statement.terms.filter(({ term }) => isSubject(term, grounds)).map(({ term }) => term);
    if (named.length > 0) lastNamed = named;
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

function topicsOf(statement: Statement, earlier: readonly Statement[], lastNamed: readonly string[]): Set<string>[] {
  const { headings, lead, block, kind } = statement.setting;
  const isFragment = kind !== "item" && kind !== "cell" && !hasVerb(statement.tokens);
  const pointsBack = statement.antecedent.terms.length > 0;
  const before = earlier.filter(
    ({ setting }) => pointsBack || setting.block === block || (isFragment && setting.kind === "prose"),
  );
  const above = [lead, ...headings.toReversed()].map((text) => tokensOfContext(text, statement.language));
  const hasOwnSubject = statement.subject.length > 0 || hasTag(statement.tokens, "we", "brand");
  const lists = [
    ...before.map(({ asAntecedent }) => asAntecedent.terms),
    ...above.map((tokens) => tokens.filter(isSpecific).map(({ term }) => term)),
    hasOwnSubject ? [] : lastNamed,
  ];
  return lists.filter((terms) => terms.length > 0).map((terms) => new Set(terms));
}

/** A long sentence may draw on several facts, so each of its parts gets its own few. */
function nearestTo(statement: Statement, topic: Iterable<string>, { library }: Grounds): Fact[] {
  const whole = library.nearest(statement.terms, statement, NEAREST, topic);
  if (whole.length < NEAREST || statement.parts.length === 1) return whole;
  const parts = statement.parts.slice(0, MAX_PARTS_SEARCHED);
  return [
    ...new Set([...whole, ...parts.flatMap(({ terms }) => library.nearest(terms, statement, NEAREST_PER_PART, topic))]),
  ];
}

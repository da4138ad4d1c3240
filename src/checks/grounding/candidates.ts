import type { Draft } from "../draft.ts";
import type { Fact } from "../facts/fact.ts";
import { type Passage, passagesOf } from "../statements/passages.ts";
import type { ReadSentence } from "../statements/sentence-reader.ts";
import { Statement } from "../statements/statement.ts";
import { specificTermsOf } from "../statements/surroundings.ts";
import { hasTag, hasVerb } from "../statements/token.ts";
import { inBatches } from "../text/batches.ts";
import { assertedParts, type Follows, outrightClauses } from "./assertion.ts";
import type { Candidate, Grounds } from "./candidate.ts";
import { asAnswer, asClaimTokens } from "./claim-tokens.ts";
import { resemblesHidden } from "./near-hidden.ts";
import { isSubject } from "./subjects.ts";

const NEAREST = 10;
const NEAREST_PER_PART = 3;
const MAX_PARTS_SEARCHED = 12;

/**
 * Each sentence of a draft with its nearest facts, a batch at a time. A whole batch goes through one stage before the
 * next: that keeps the stage's code in the processor's cache, and saves a fifth of the time.
 */
export function* batchesOf(draft: Draft, grounds: Grounds): Generator<Candidate[]> {
  const thread = new Thread(grounds);
  for (const batch of inBatches(passagesOf(draft.plain, draft.prose.sentences))) {
    yield batch
      .map((passage) => ({ passage, read: draft.reader.read(passage.sentence) }))
      .map(({ passage, read }) => thread.state(passage, read))
      .map((stated) => thread.candidateOf(stated));
  }
}

type Stated = Pick<Candidate, "statement" | "earlier" | "isUnreadable">;

/** What a draft's sentences pass on to those after them. Each method takes them in order. */
class Thread {
  readonly #grounds: Grounds;
  #earlier: readonly Statement[] = [];
  /** The paragraph of the last sentence, if that asserted something. */
  #claimedBlock: number | undefined;
  /** The plans, products or people that were last named. */
  #lastNamed: readonly string[] = [];

  constructor(grounds: Grounds) {
    this.#grounds = grounds;
  }

  state(passage: Passage, read: ReadSentence): Stated {
    const earlier = this.#earlier;
    const statement = statementOf(passage, read, earlier[0], this.#grounds);
    this.#earlier = [statement, ...earlier.slice(0, 1)];
    return { statement, earlier, isUnreadable: read.isUnreadable };
  }

  candidateOf({ statement, earlier, isUnreadable }: Stated): Candidate {
    const grounds = this.#grounds;
    const { block, quotation } = statement.setting;
    const asserted = assertedParts(statement, grounds, this.#follows(block, earlier[0]));
    const outright = outrightClauses(asserted, statement, grounds.today);
    // A sentence that asserts nothing needs facts only to be weighed against hidden ones.
    const isClaim = asserted.length > 0 || isUnreadable || statement.isCutShort || !!quotation;
    const needsFacts = isClaim || resemblesHidden(statement, grounds);
    const topics = needsFacts ? topicsOf(statement, earlier, this.#lastNamed) : [];
    const near = needsFacts ? nearestTo(statement, topics[0] ?? [], grounds) : [];
    const named = statement.terms.filter(({ term }) => isSubject(term, grounds));
    if (named.length > 0) this.#lastNamed = named.map(({ term }) => term);
    this.#claimedBlock = asserted.length > 0 ? block : undefined;
    return { statement, asserted, outright, near, topics, earlier, grounds, isUnreadable };
  }

  #follows(block: number, previous: Statement | undefined): Follows {
    if (this.#claimedBlock === block) return "claim";
    return previous?.isQuestion && previous.setting.block === block ? "question" : undefined;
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

import type { Draft } from "../draft.ts";
import type { Fact } from "../facts/fact.ts";
import { releaseKeptFacts } from "../shelves/kept.ts";
import { type Passage, passagesOf } from "../statements/passages.ts";
import type { ReadSentence } from "../statements/sentence-reader.ts";
import { Statement } from "../statements/statement.ts";
import { specificTermsOf } from "../statements/surroundings.ts";
import { hasTag, hasVerb, type Token } from "../statements/token.ts";
import { inBatches } from "../text/batches.ts";
import { assertedParts, type Follows, outrightClauses } from "./assertion.ts";
import type { Candidate, Grounds } from "./candidate.ts";
import { isClaim } from "./candidate.ts";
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
    releaseKeptFacts();
    yield batch
      .map((passage) => ({ passage, read: draft.reader.read(passage.sentence) }))
      .map(({ passage, read }) => ({
        passage,
        read,
        tokens: asClaimTokens(read.tokens, passage.sentence, read.language, grounds),
      }))
      .map(({ passage, read, tokens }) => thread.state(passage, read, tokens))
      .map((stated) => thread.weigh(stated))
      .map((stated) => thread.candidateOf(stated));
  }
}

type Stated = Pick<Candidate, "statement" | "earlier" | "isUnreadable">;
type Weighed = Stated & Pick<Candidate, "asserted" | "outright">;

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

  state({ sentence, setting }: Passage, read: ReadSentence, tokens: Token[]): Stated {
    const earlier = this.#earlier;
    const [previous] = earlier;
    const said = previous?.isQuestion ? asAnswer(tokens, previous) : tokens;
    const statement = new Statement(sentence, setting, read.language, said);
    if (previous && statement.pointsBack) statement.antecedent = previous.asAntecedent;
    this.#earlier = [statement, ...earlier.slice(0, 1)];
    return { statement, earlier, isUnreadable: read.isUnreadable };
  }

  weigh({ statement, earlier, isUnreadable }: Stated): Weighed {
    const { block } = statement.setting;
    const asserted = assertedParts(statement, this.#grounds, this.#follows(block, earlier[0]));
    this.#claimedBlock = asserted.length > 0 ? block : undefined;
    const outright = outrightClauses(asserted, statement, this.#grounds.today);
    return { statement, earlier, isUnreadable, asserted, outright };
  }

  candidateOf({ statement, earlier, isUnreadable, asserted, outright }: Weighed): Candidate {
    const grounds = this.#grounds;
    // A sentence that asserts nothing needs facts only to be weighed against hidden ones.
    const needsFacts = isClaim({ asserted, statement }) || isUnreadable || resemblesHidden(statement, grounds);
    const topics = needsFacts ? topicsOf(statement, earlier, this.#lastNamed) : [];
    const near = needsFacts ? nearestTo(statement, topics[0] ?? [], grounds) : [];
    const named = statement.terms.filter(({ term }) => isSubject(term, grounds));
    if (named.length > 0) this.#lastNamed = named.map(({ term }) => term);
    return { statement, asserted, outright, near, topics, earlier, grounds, isUnreadable };
  }

  #follows(block: number, previous: Statement | undefined): Follows {
    if (this.#claimedBlock === block) return "claim";
    return previous?.isQuestion && previous.setting.block === block ? "question" : undefined;
  }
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

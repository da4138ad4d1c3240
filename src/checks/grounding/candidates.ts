import type { Draft } from "../draft.ts";
import type { Fact } from "../facts/fact.ts";
import { ENGLISH } from "../language/english.ts";
import { detectLanguage, languageOf, SENTENCE_MARGIN, type Tongue } from "../language/languages.ts";
import { type Passage, passagesOf } from "../statements/passages.ts";
import { Statement, tokensOfContext } from "../statements/statement.ts";
import { hasTag, hasVerb, isSpecific, type Token } from "../statements/token.ts";
import { tokenize } from "../statements/tokenize.ts";
import { assertedParts } from "./assertion.ts";
import type { Candidate, Grounds } from "./candidate.ts";
import { asClaimTokens } from "./claim-tokens.ts";
import { isSubject } from "./subjects.ts";

const NEAREST = 10;
const NEAREST_PER_PART = 3;
const MAX_PARTS_SEARCHED = 12;

export interface DraftSentence extends Candidate {
  /** It is in a language that the checker lacks, and was read as English only for its figures. */
  isUnreadable: boolean;
}

/** The language that most of a draft is in. */
export function languageOfDraft({ prose }: Draft, { library }: Pick<Grounds, "library">): Tongue {
  return detectLanguage(prose.words.slice(0, 2000), library.stores[0]?.language ?? ENGLISH, 0.5);
}

/** Each sentence of a draft with its nearest facts. */
export function* candidatesOf(draft: Draft, grounds: Grounds): Generator<DraftSentence> {
  const usual = languageOfDraft(draft, grounds);
  let claimedBlock: number | undefined;
  let earlier: Statement[] = [];
  let lastNamed: readonly string[] = [];
  for (const passage of passagesOf(draft.prose.plain, draft.prose.sentences)) {
    const tongue = detectLanguage(passage.sentence.words, usual, SENTENCE_MARGIN);
    const statement = statementOf(passage, tongue, earlier[0], grounds);
    const topics = topicsOf(statement, earlier, lastNamed);
    const asserted = assertedParts(statement, grounds, claimedBlock === passage.block);
    claimedBlock = asserted.length > 0 ? passage.block : undefined;
    let near: Fact[] | undefined;
    yield {
      statement,
      asserted,
      get near(): Fact[] {
        near ??= nearestTo(statement, topics, grounds);
        return near;
      },
      topics,
      earlier,
      grounds,
      isUnreadable: tongue === "other",
    };
    earlier = [statement, ...earlier.slice(0, 1)];
    const named = statement.terms.filter(({ term }) => isSubject(term, grounds)).map(({ term }) => term);
    if (named.length > 0) lastNamed = named;
  }
}

function statementOf(
  { sentence, ...setting }: Passage,
  tongue: Tongue,
  previous: Statement | undefined,
  grounds: Grounds,
): Statement {
  const language = languageOf(tongue === "other" ? ENGLISH : tongue);
  const tokens = asClaimTokens(tokenize(sentence, language), sentence, language, grounds);
  const statement = new Statement(
    sentence,
    setting,
    language,
    previous?.isQuestion ? asAnswer(tokens, previous) : tokens,
  );
  if (previous && statement.pointsBack) statement.antecedent = previous.asAntecedent;
  return statement;
}

/** A bare "Yes." asserts what the question asked, and "No." denies it. */
function asAnswer(tokens: Token[], question: Statement): Token[] {
  const answer = tokens.find((token) => hasTag([token], "yes", "not"));
  if (!answer || tokens.some((token) => token.term) || hasTag(question.tokens, "not")) return tokens;
  const asked = question.terms.filter((term) => !term.place);
  const subject: Token = { ...answer, tags: new Set(["we"]) };
  return [
    subject,
    answer,
    ...asked.map((term): Token => ({ ...term, start: answer.start, end: answer.end, gap: " ", polarity: "affirmed" })),
  ];
}

function topicsOf(statement: Statement, earlier: readonly Statement[], lastNamed: readonly string[]): Set<string>[] {
  const { headings, lead, block, kind } = statement.setting;
  const isFragment = kind !== "item" && kind !== "cell" && !hasVerb(statement.tokens);
  const before = earlier.filter(
    ({ setting }) =>
      statement.antecedent.terms.length > 0 || setting.block === block || (isFragment && setting.kind === "prose"),
  );
  const above = [lead, ...headings.toReversed()].map((text) => tokensOfContext(text, statement.language));
  return [
    ...before.map(({ asAntecedent }) => new Set(asAntecedent.terms)),
    ...above.map((tokens) => new Set(tokens.filter(isSpecific).map(({ term }) => term))),
    new Set(statement.subject.length === 0 && !hasTag(statement.tokens, "we", "brand") ? lastNamed : []),
  ].filter((terms) => terms.size > 0);
}

function nearestTo(statement: Statement, topics: readonly ReadonlySet<string>[], { library }: Grounds): Fact[] {
  const topic = topics[0] ?? [];
  const parts = statement.parts.length > 1 ? statement.parts.slice(0, MAX_PARTS_SEARCHED) : [];
  return [
    ...new Set([
      ...library.nearest(statement.terms, statement, NEAREST, topic),
      ...parts.flatMap(({ terms }) => library.nearest(terms, statement, NEAREST_PER_PART, topic)),
    ]),
  ];
}

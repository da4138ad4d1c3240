import { pieceNumberOf } from "../../checks/facts/documents.ts";
import { searchFor } from "../../checks/facts/search.ts";
import { isContentWord, stemOf, wordsOf } from "../../checks/text/words.ts";
import { defineLibraryCall } from "../library/calls.ts";
import { type ShelfOrder, ShelvedRules } from "./shelved-rules.ts";

const PASSAGE_LENGTH = 1200;

const SOURCE_BUDGET = 24_000;

export interface Passage {
  id: string;
  text: string;
}

/** The passages that best match the query by BM25's weighting, within the budget and in their own order. */
export function relevantPassages(documents: readonly Passage[], query: string, budget = SOURCE_BUDGET): Passage[] {
  const cut = new RegExp(
    String.raw`[^]{1,${PASSAGE_LENGTH}}(?:\n|$)|[^]{1,${PASSAGE_LENGTH}}\s|[^]{1,${PASSAGE_LENGTH}}`,
    "gu",
  );
  const passages = documents.flatMap(({ id, text }) => (text.match(cut) ?? []).map((part) => ({ id, text: part })));
  const terms = new Set(
    wordsOf(query)
      .filter(isContentWord)
      .map(({ form }) => stemOf(form)),
  );
  const counts = passages.map(({ text }) => {
    const count = new Map<string, number>();
    for (const stem of wordsOf(text).map(({ form }) => stemOf(form)))
      if (terms.has(stem)) count.set(stem, (count.get(stem) ?? 0) + 1);
    return count;
  });
  const rarity = new Map(
    [...terms].map((term) => [
      term,
      Math.log(1 + passages.length / (0.5 + counts.filter((count) => count.has(term)).length)),
    ]),
  );
  const scores = counts.map((count) =>
    [...count].reduce((sum, [term, times]) => sum + ((rarity.get(term) ?? 0) * times) / (times + 1.2), 0),
  );
  let room = budget;
  const best = new Set(
    [...passages.keys()]
      .sort((a, b) => (scores[b] ?? 0) - (scores[a] ?? 0))
      .filter((index) => {
        room -= passages[index]?.text.length ?? 0;
        return room >= 0;
      }),
  );
  return passages.filter((_, index) => best.has(index));
}

/** Beyond this many pieces, the index first picks the ones that are worth weighing. */
const MAX_PIECES_WEIGHED = 24;
const FACTS_LOOKED_AT = 200;
/** Confirmed facts go to a model as one more source, under a name that no stored source can have. */
export const CONFIRMED_FACTS = "confirmed facts";

/** What a model should read of the sources and confirmed facts that count for a purpose. */
export const passagesInLibrary = defineLibraryCall(
  "passages",
  async ({ order, query }: { order: ShelfOrder; query: string }, library): Promise<Passage[]> => {
    const shelved = await ShelvedRules.of(library, order);
    const { stacks } = library;
    const all = shelved.sources.flatMap(({ text }) =>
      Array.from({ length: stacks.pieceCount(text.key) }, (_, number) => ({ text, number })),
    );
    const nearest =
      all.length > MAX_PIECES_WEIGHED ? searchFor(query, shelved.rules.sources ?? [], FACTS_LOOKED_AT) : [];
    const ranks = nearest.map((fact) => `${fact.origin.id} ${pieceNumberOf(fact)}`);
    const rankOf = ({ text, number }: (typeof all)[number]): number => {
      const rank = ranks.indexOf(`${text.origin.id} ${number}`);
      return rank < 0 ? ranks.length + number : rank;
    };
    const chosen = new Set(all.toSorted((a, b) => rankOf(a) - rankOf(b)).slice(0, MAX_PIECES_WEIGHED));
    const pieces = all
      .filter((each) => chosen.has(each))
      .map(({ text, number }) => ({ id: text.origin.id, text: stacks.piece(text.key, number).markdown }));

    const candidates = shelved.facts.map(({ id, text }) => ({ id, text }));
    const facts = relevantPassages(candidates, query, SOURCE_BUDGET / 4).filter((fact) => !shelved.isWithheld(fact));
    return [
      ...facts.map(({ text }) => ({ id: CONFIRMED_FACTS, text: `- ${text}` })),
      ...relevantPassages(pieces, query),
    ];
  },
);

/** Entries of one document, and where that document's entries start among those of its shelf. */
export interface Postings {
  offset: number;
  entries: Uint32Array;
}

export interface ScoredKey {
  postings: readonly Postings[];
  count: number;
  score: number;
}

export interface Ranked {
  /** Among the entries of the shelf. */
  position: number;
  score: number;
}

/** One search reads about this many entries at most. The commonest keys are left out, and they say least. */
const MAX_ENTRIES_READ = 200_000;
const MIN_KEYS_READ = 2;
/** Scores are added as whole numbers, so that their order of addition cannot break a tie. */
const PRECISION = 4096;

/** A score for each position, all zero between searches. */
let scores = new Uint32Array(0);

/** The positions that score most, best first. Among equals the earlier wins. */
export function rank(finds: readonly ScoredKey[], raises: readonly ScoredKey[], size: number, limit: number): Ranked[] {
  if (scores.length < size) scores = new Uint32Array(size);
  const read = rarestOf(finds);
  for (const key of read) add(key, false);
  for (const key of read.length > 0 ? rarestOf(raises) : []) add(key, true);
  const best: Ranked[] = [];
  for (const { postings } of read) for (const each of postings) collect(each, best, limit);
  return best.map(({ position, score }) => ({ position, score: score / PRECISION }));
}

function rarestOf(keys: readonly ScoredKey[]): ScoredKey[] {
  let room = MAX_ENTRIES_READ;
  return keys
    .filter(({ count }) => count > 0)
    .sort((a, b) => a.count - b.count)
    .filter(({ count }, index) => {
      room -= count;
      return room >= 0 || index < MIN_KEYS_READ;
    });
}

function add({ postings, score }: ScoredKey, onlyIfFound: boolean): void {
  const amount = Math.max(1, Math.round(score * PRECISION));
  for (const { offset, entries } of postings) {
    for (let at = 0; at < entries.length; at++) {
      const position = offset + (entries[at] as number);
      const sum = scores[position] as number;
      if (sum > 0 || !onlyIfFound) scores[position] = sum + amount;
    }
  }
}

/** Moves the scores of these entries into `best`, as far as they belong there, and leaves zeros. */
function collect({ offset, entries }: Postings, best: Ranked[], limit: number): void {
  for (let at = 0; at < entries.length; at++) {
    const position = offset + (entries[at] as number);
    const score = scores[position] as number;
    if (score === 0) continue;
    scores[position] = 0;
    let place = best.length;
    while (place > 0 && beats(score, position, best[place - 1] as Ranked)) place--;
    if (place === limit) continue;
    best.splice(place, 0, { position, score });
    if (best.length > limit) best.pop();
  }
}

function beats(score: number, position: number, other: Ranked): boolean {
  return score > other.score || (score === other.score && position < other.position);
}

/** Entries of one document, and where that document's entries start among those of its shelf. */
export interface Postings {
  offset: number;
  entries: Uint32Array;
}

export interface ScoredKey {
  count: number;
  score: number;
  postings(): readonly Postings[];
  /** The same, as one bit for each position of the shelf. */
  bits(): Uint8Array;
}

export interface Ranked {
  /** Among the entries of the shelf. */
  position: number;
  score: number;
}

/** The rarest keys find about this many entries. Commoner ones only add to the scores of those, and they say least. */
const MAX_FOUND = 1500;
/** In a false sentence the rarest key may be the false part, so a second one finds too unless it is this common. */
const MAX_FOUND_BY_SECOND = 10_000;
/** Scores are added as whole numbers, so that their order of addition cannot break a tie. */
const PRECISION = 4096;

/** A score for each position, all zero between searches. */
let scores = new Uint32Array(0);

/** The positions that score most, best first. Among equals the earlier wins. */
export function rank(finds: readonly ScoredKey[], raises: readonly ScoredKey[], size: number, limit: number): Ranked[] {
  if (scores.length < size) scores = new Uint32Array(size);
  const byRarity = finds.filter(({ count }) => count > 0).sort((a, b) => a.count - b.count);
  let room = MAX_FOUND;
  const finding = byRarity.filter(({ count }, index) => {
    room -= count;
    return room >= 0 || index === 0 || (index === 1 && count <= MAX_FOUND_BY_SECOND);
  });

  // All that can throw is done first, so that no score is left behind.
  const found: number[] = [];
  const postings = finding.map((key) => key.postings());
  const others = [...byRarity.slice(finding.length), ...raises].filter(({ count }) => count > 0 && finding.length > 0);
  const tests = others.map((key) => (key.count > MAX_FOUND / 4 ? key.bits() : key.postings()));
  for (const [index, { score }] of finding.entries()) add(postings[index] ?? [], amountOf(score), found);
  others.forEach(({ score }, index) => {
    const test = tests[index] ?? [];
    if (test instanceof Uint8Array) raiseByBits(test, amountOf(score), found);
    else add(test, amountOf(score), undefined);
  });
  return bestOf(found, limit);
}

function amountOf(score: number): number {
  return Math.max(1, Math.round(score * PRECISION));
}

/** With `found`, positions that have no score yet are entered in it. Without, they are passed over. */
function add(postings: readonly Postings[], amount: number, found: number[] | undefined): void {
  for (const { offset, entries } of postings) {
    for (let at = 0; at < entries.length; at++) {
      const position = offset + (entries[at] as number);
      const sum = scores[position] as number;
      if (sum === 0 && !found) continue;
      if (sum === 0) found?.push(position);
      scores[position] = sum + amount;
    }
  }
}

function raiseByBits(bits: Uint8Array, amount: number, found: readonly number[]): void {
  for (let at = 0; at < found.length; at++) {
    const position = found[at] as number;
    if (hasBit(bits, position)) scores[position] = (scores[position] as number) + amount;
  }
}

function hasBit(bits: Uint8Array, position: number): boolean {
  return ((bits[position >>> 3] as number) & (1 << (position & 7))) !== 0;
}

export function bitsOf(postings: readonly Postings[], size: number): Uint8Array {
  const bits = new Uint8Array(Math.ceil(size / 8));
  for (const { offset, entries } of postings) {
    for (let at = 0; at < entries.length; at++) {
      const position = offset + (entries[at] as number);
      bits[position >>> 3] = (bits[position >>> 3] as number) | (1 << (position & 7));
    }
  }
  return bits;
}

/** Takes the scores of the found positions, and leaves zeros. */
function bestOf(found: readonly number[], limit: number): Ranked[] {
  const best: Ranked[] = [];
  for (const position of found) {
    const score = scores[position] as number;
    scores[position] = 0;
    let place = best.length;
    while (place > 0 && beats(score, position, best[place - 1] as Ranked)) place--;
    if (place === limit) continue;
    best.splice(place, 0, { position, score });
    if (best.length > limit) best.pop();
  }
  return best.map(({ position, score }) => ({ position, score: score / PRECISION }));
}

function beats(score: number, position: number, other: Ranked): boolean {
  return score > other.score || (score === other.score && position < other.position);
}

const MAX_SENTENCES = 48;

/** Work on a long text goes a batch at a time, so that what is made of it is never in memory all at once. */
export function* inBatches<Item>(items: Iterable<Item>): Generator<Item[]> {
  let batch: Item[] = [];
  for (const item of items) {
    batch.push(item);
    if (batch.length < MAX_SENTENCES) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

const MIN_PAGES_ALIKE = 3;

const SHARE_OF_PAGES = 0.8;

/** For menus and footers that no tag marks: a paragraph or list that nearly every page has stays on the first only. */
export function withoutRepeatedBlocks<Page extends { markdown: string }>(pages: readonly Page[]): Page[] {
  const blocksOfPages = pages.map(({ markdown }) => markdown.split("\n\n"));
  const counts = new Map<string, number>();
  for (const blocks of blocksOfPages)
    for (const block of new Set(blocks)) counts.set(block, (counts.get(block) ?? 0) + 1);
  const least = Math.max(MIN_PAGES_ALIKE, pages.length * SHARE_OF_PAGES);
  const kept = new Set<string>();
  // A heading, or a line that leads into a list, says what the text below it is about.
  const isRepeated = (block: string): boolean => (counts.get(block) ?? 0) >= least && !/^#|:$/.test(block);
  return pages.map((page, index) => {
    const blocks = (blocksOfPages[index] ?? []).filter((block) => !kept.has(block));
    for (const block of blocks.filter(isRepeated)) kept.add(block);
    return { ...page, markdown: blocks.join("\n\n") };
  });
}

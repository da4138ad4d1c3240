import type { Line } from "../lines.ts";
import { matchFormOf } from "../names.ts";
import { canRead, type Scope } from "../scope.ts";
import { assertNoLeak } from "./no-leak.ts";
import type { Brief, BriefView } from "./types.ts";

/** What `reader` may see of a brief: the upload itself, less hidden sections and their index entries. */
export function viewBrief(brief: Brief, reader: Scope): BriefView {
  const hidden = brief.sections.filter((section) => !canRead(reader, section.scope));
  const hiddenLines = new Set(hidden.flatMap((section) => section.lines));
  const hiddenNames = new Set(hidden.flatMap(({ title, lines }) => [title, lines[0]?.text ?? ""].map(matchFormOf)));
  const lines = withoutIndexEntries(brief, hiddenNames).filter((line) => !hiddenLines.has(line));
  const scopes = Object.entries(brief.frontmatter.sections).filter(([, scope]) => canRead(reader, scope));
  const view: BriefView = {
    reader,
    frontmatter: { ...brief.frontmatter, sections: Object.fromEntries(scopes) },
    opening: brief.opening,
    sections: brief.sections
      .filter((section) => canRead(reader, section.scope))
      .map(({ key, title, scope, markdown }) => ({ key, title, scope, markdown })),
    markdown: lines.map((line) => line.raw).join(""),
  };
  assertNoLeak([brief], reader, [view.markdown]);
  return view;
}

function withoutIndexEntries({ lines, index }: Brief, hiddenNames: ReadonlySet<string>): Line[] {
  const isHidden = (entry: { name: string }): boolean => hiddenNames.has(matchFormOf(entry.name));
  const kept = index.entries.filter((entry) => !isHidden(entry));
  if (kept.length === index.entries.length) return lines;
  const offset = lines[0]?.number ?? 1;
  const isComment = (number: number): boolean => /^\s*#/.test(lines[number - offset]?.text ?? "");
  const cut = new Set<number>();
  const cutWithComments = (first: number, last: number): void => {
    // A comment above an entry, or indented below it, may describe the hidden section.
    let from = first;
    let to = last;
    while (from > index.line && isComment(from - 1)) from--;
    while (isComment(to + 1) && /^\s/.test(lines[to + 1 - offset]?.text ?? "")) to++;
    for (let number = from; number <= to; number++) cut.add(number);
  };
  if (index.isBlock && kept.length > 0) {
    for (const entry of index.entries.filter(isHidden)) cutWithComments(entry.line, entry.lastLine);
    return lines.filter((line) => !cut.has(line.number));
  }
  cutWithComments(index.line, index.lastLine);
  const text = `sections: {${kept.map(({ name, scope }) => `${JSON.stringify(name)}: ${scope}`).join(", ")}}`;
  return lines.flatMap((line) => {
    if (line.number === index.line) return [{ ...line, text, raw: text + (/\r\n?$/.exec(line.raw)?.[0] ?? "\n") }];
    return cut.has(line.number) ? [] : [line];
  });
}

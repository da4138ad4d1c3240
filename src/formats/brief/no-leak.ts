import type { Line } from "../lines.ts";
import { refuse } from "../notes.ts";
import { canRead, type Scope } from "../scope.ts";
import type { Brief } from "./types.ts";

/** A view held hidden text. That is a fault in Briefgate, and the view must not be stored or served. */
export class LeakError extends Error {
  override readonly name = "LeakError";
  readonly line: number;

  constructor(line: number, reader: Scope) {
    super(`Hidden text from line ${line} reached a ${reader} view.`);
    this.line = line;
  }
}

const RUN = 4;
const MIN_DISTINCTIVE_LETTERS = 6;

/**
 * The last line of defence: throws if any rendering holds wording that only hidden sections have.
 * It reads the source again by its own simple rules, so that a fault in the parser cannot blind it too.
 * `boilerplate` is text that the renderer adds whatever the brief says.
 */
export function assertNoLeak(
  briefs: readonly Brief[],
  reader: Scope,
  renderings: readonly string[],
  boilerplate = "",
): void {
  const hidden = new Set(briefs.flatMap((brief) => [...hiddenByParser(brief, reader), ...hiddenByScan(brief, reader)]));
  if (hidden.size === 0) return;
  const visible = briefs.flatMap((brief) => brief.lines).filter((line) => !hidden.has(line));
  const known = new Set([...visible.flatMap((line) => wordsOf(line.text)), ...wordsOf(boilerplate)]);
  const fingerprints = new Map<string, number>();
  for (const line of hidden) {
    const words = wordsOf(line.text);
    for (let start = 0; start <= Math.max(words.length - RUN, 0); start++) {
      const run = words.slice(start, start + RUN);
      const unknown = run.filter((word) => !known.has(word) && !/^\d{1,2}$/.test(word));
      if (unknown.length > 0 && run.join("").length >= MIN_DISTINCTIVE_LETTERS)
        fingerprints.set(run.join(" "), line.number);
    }
  }
  const firstWords = new Set([...fingerprints.keys()].map((run) => run.split(" ", 1)[0]));
  for (const words of renderings.map(wordsOf)) {
    words.forEach((word, start) => {
      for (let length = 1; length <= RUN && firstWords.has(word); length++) {
        const line = fingerprints.get(words.slice(start, start + length).join(" "));
        if (line) throw new LeakError(line, reader);
      }
    });
  }
}

function wordsOf(text: string): string[] {
  return (
    text
      .replace(/\p{Cf}/gu, "")
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? []
  );
}

function hiddenByParser(brief: Brief, reader: Scope): Line[] {
  return brief.sections.filter((section) => !canRead(reader, section.scope)).flatMap((section) => section.lines);
}

/** From a heading that is tagged or indexed as hidden to the next line that could be a heading. */
function hiddenByScan({ lines }: Brief, reader: Scope): Line[] {
  if (reader === "private") return [];
  const scope = reader === "public" ? "(?:private|pitch.shareable)" : "private";
  const entry = new RegExp(`^\\s+([\\w -]+): ["']?${scope}\\b`, "i");
  const tag = new RegExp(`\\[${scope}\\]$`, "i");
  const frontMatterEnd = lines.findIndex((line, index) => index > 0 && /^\s*(?:[-—–]+|\.\.\.)$/.test(line.text));
  const names = new Set(
    lines.slice(0, frontMatterEnd).map((line) => wordsOf(entry.exec(line.text)?.[1] ?? "").join("")),
  );
  names.delete("");
  let isHidden = false;
  return lines.filter(({ text }, index) => {
    if (index <= frontMatterEnd) return false;
    if (/^\s*##(?!#)/.test(text)) isHidden = tag.test(text) || names.has(wordsOf(text).join(""));
    else if (/^\s*-+$/.test(lines[index + 1]?.text ?? "")) isHidden = false;
    return isHidden;
  });
}

/** For a new upload: if a view of it would leak, the author is told where, and the upload is refused. */
export function refusingLeaks<T>(render: () => T): T {
  try {
    return render();
  } catch (error) {
    if (!(error instanceof LeakError)) throw error;
    return refuse(
      "scope_in_doubt",
      error.line,
      'It is not certain that this line would stay hidden. Write the headings around it as "## Title", each after a blank line.',
    );
  }
}

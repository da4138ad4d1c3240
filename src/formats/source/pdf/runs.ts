import { raised, withSuperscriptsRead } from "../text/superscripts.ts";
import { between, type Rule, type Run, rowsOf } from "./geometry.ts";
import { STRUCK, SYMBOLS } from "./markings.ts";
import { refuseCrowdedPage } from "./streams.ts";

/** Gaps, as shares of the type's size. */
const WORD_GAP = 0.14;
const CELL_GAP = 0.75;
/** Enough between words that were not written one after the other, or that lack the space which others have. */
const NARROW_CELL_GAP = 0.34;
const MAX_JUSTIFIED_GAP = 4;
const MAX_WORDS = 12_000;
const MAX_MARK_LENGTH = 12;
const MIN_LEADER_DOTS = 4;

interface Word extends Run {
  /** Its place in the order of drawing. */
  order: number;
}

export const LIST_MARKER = /^(?:[•◦▪▫●○■□‣⁃·∙➢➤►▶→*–-]|\(?\d{1,2}[.)]|\(?[a-z]\))(?= |$)/u;

/** Glyphs as runs of words. A run ends where a gap or a rule could be the edge of a cell or a column. */
export function runsOf(glyphs: readonly Run[], uprights: readonly Rule[]): Run[] {
  const words = wordsOf(withoutLeaders(glyphs));
  if (words.length > MAX_WORDS) refuseCrowdedPage();
  seatSuperscripts(words);
  const drawsSpaces = words.filter(({ text }) => text.endsWith(" ")).length > 0.3 * words.length;
  return rowsOf(words)
    .flatMap(({ runs }) => joinMarkers(joinWords(runs, uprights, drawsSpaces), uprights))
    .map((run) => ({ ...run, text: cleaned(run.text) }))
    .filter(({ text }) => text !== "");
}

/** The dots that lead the eye to a price, and the line that a form leaves to be filled in, are gaps. */
function withoutLeaders(glyphs: readonly Run[]): Run[] {
  const kept: Run[] = [];
  let dots: Run[] = [];
  const endDots = (): void => {
    if (dots.length === 0) return;
    const last = kept.findLast(({ text }, index) => text !== " " || index < kept.length - 3);
    const count = dots.reduce((sum, { text }) => sum + (text === "…" ? 3 : text.trim().length), 0);
    if (count < MIN_LEADER_DOTS) for (const dot of dots) kept.push(dot);
    else if (last && !dots.some(({ text }) => text === "_")) last.hasLeader = true;
    dots = [];
  };
  for (const glyph of glyphs) {
    if (dots[0] && Math.abs(glyph.y - dots[0].y) > 1) endDots();
    if (/^[._·…‥․]$/.test(glyph.text) || (dots.length > 0 && glyph.text === " ")) dots.push(glyph);
    else {
      endDots();
      kept.push(glyph);
    }
  }
  endDots();
  return kept;
}

/** A word keeps the space after it, which may be narrower than any gap that could be taken for one. */
function wordsOf(glyphs: readonly Run[]): Word[] {
  const words: Word[] = [];
  let previous: Run | undefined;
  for (const glyph of glyphs) {
    const { text, left, right, y, size, isBold, hasLeader } = glyph;
    const word = words.at(-1);
    const isInLine = word && Math.abs(y - word.y) < 0.1 * size && Math.abs(size - word.size) < 0.1 * size;
    // Bold is faked by printing twice.
    const isOverprint = isInLine && previous?.text === text && Math.abs(left - previous.left) < 0.3 * (right - left);
    const isOverSpace = previous?.text === " " && left < previous.left + 0.02 * size && isInLine;
    previous = glyph;
    if (isOverprint) continue;
    if (isOverSpace) word.text = word.text.trimEnd();
    const gap = word ? left - word.right : 0;
    if (text.trim() === "") {
      if (word && text !== "" && Math.abs(gap) < size && !word.text.endsWith(" ")) word.text += " ";
    } else if (isInLine && !word.text.endsWith(" ") && gap < WORD_GAP * size && gap > -0.8 * size) {
      word.text += SYMBOLS[text] ?? text;
      word.right = Math.max(word.right, right);
      word.hasLeader = hasLeader;
    } else words.push({ text: SYMBOLS[text] ?? text, left, right, y, size, isBold, hasLeader, order: words.length });
  }
  return words;
}

/** Moves small raised and lowered words on to the baseline of the word that they touch. */
function seatSuperscripts(words: readonly Run[]): void {
  const byHeight = words.toSorted((a, b) => a.y - b.y);
  const seats: [Run, Run][] = [];
  for (const word of words) {
    if (word.text.length > MAX_MARK_LENGTH) continue;
    const host = between(byHeight, ({ y }) => y, word.y - 0.5 * word.size, word.y + 3 * word.size).find((other) => {
      const rise = (other.y - word.y) / other.size;
      const gap = Math.max(word.left - other.right, other.left - word.right) / other.size;
      const isSmaller = word.size < 0.9 * other.size;
      const isOffLine = isSmaller ? rise > -0.35 && rise < 0.75 : rise > 0.25 && rise < 0.55 && gap < 0.1;
      return isOffLine && gap > -0.2 && gap < 0.4 && word.size <= other.size;
    });
    if (host) seats.push([word, host]);
  }
  for (const [word, host] of seats) {
    const isRaised = host.y - word.y > 0.12 * host.size;
    const isCents = /^\d\d\b/.test(word.text) && /\p{Sc}\d+$/u.test(host.text) && word.left > host.left;
    if (isRaised || isCents) word.text = raised(word.text);
    word.y = host.y;
    word.size = host.size;
  }
}

function isRuled(before: Run, after: Run, uprights: readonly Rule[]): boolean {
  const middle = after.y - 0.3 * after.size;
  return between(uprights, ({ at }) => at, before.right - 0.5, after.left + 0.5).some(
    ({ from, to }) => from < middle && to > middle,
  );
}

function joinWords(row: readonly Word[], uprights: readonly Rule[], drawsSpaces: boolean): Run[] {
  const words = row.filter((word, index) => {
    const previous = row[index - 1];
    return previous?.text.trim() !== word.text.trim() || word.left - previous.left > 0.2 * word.size;
  });
  const gaps = words.map((word, index) => {
    const previous = words[index - 1];
    return previous ? (word.left - previous.right) / Math.min(previous.size, word.size) : Number.NaN;
  });
  const runs: Run[] = [];
  for (const [index, word] of words.entries()) {
    const run = runs.at(-1);
    const previous = words[index - 1];
    const gap = gaps[index] ?? 0;
    const isEven = [gaps[index - 1], gaps[index + 1]].some((other = Number.NaN) => Math.abs(gap - other) < 0.05);
    const isApart = !previous || gap > widestSpace(previous, word, isEven, drawsSpaces);
    if (!run || isApart || (gap > WORD_GAP && isRuled(run, word, uprights))) runs.push({ ...word });
    else extend(run, word, gap > WORD_GAP || gap < -0.5 ? " " : "");
  }
  return runs;
}

/** The widest gap between two words that is still a space. Those of a justified line are wide, but all the same. */
function widestSpace(previous: Word, word: Word, isEven: boolean, drawsSpaces: boolean): number {
  if (word.order !== previous.order + 1) return previous.text.endsWith(" ") ? 0.6 : NARROW_CELL_GAP * 1.3;
  if (drawsSpaces && !previous.text.endsWith(" ")) return NARROW_CELL_GAP;
  if (isEven && [previous, word].some(({ text }) => /^\p{Ll}{2}/u.test(text))) return MAX_JUSTIFIED_GAP;
  if (/\p{Ll}[.?!] ?$/u.test(previous.text.slice(-4)) && /^\p{Lu}/u.test(word.text)) return 1.25;
  return /\d%? ?$/.test(previous.text.slice(-3)) && /^\p{Sc}?\d/u.test(word.text) ? 0.62 : CELL_GAP;
}

/** Rejoins a marker and its item, and a sign and its amount. */
function joinMarkers(runs: readonly Run[], uprights: readonly Rule[]): Run[] {
  const joined: Run[] = [];
  for (const [index, run] of runs.entries()) {
    const last = joined.at(-1);
    const gap = last ? (run.left - last.right) / run.size : 0;
    const before = last?.text.trim() ?? "";
    const isMarker = LIST_MARKER.exec(before)?.[0] === before || /^[☐☑☒]$/.test(before);
    const isEmptyCell = /^[–-]$/.test(before) && index > 1;
    const isFirstTick = /^[✓✔\p{Co}o]$/u.test(before) && gap < 1.6 && /\p{L}{4}/u.test(run.text);
    const isItem = (isMarker && !isEmptyCell && gap < 3.5 && /\p{L}/u.test(run.text)) || isFirstTick;
    const isSectionNumber = /^\d{1,2}(?:\.\d{1,2}){0,3}$/.test(before) && runs.length === 2 && run.isBold && gap < 3.5;
    const isSign = /^\p{Sc}$/u.test(before) && /^\(?\d/.test(run.text) && gap < 8;
    if (last && (isItem || isSign || (isSectionNumber && /^\p{L}/u.test(run.text))) && !isRuled(last, run, uprights))
      extend(last, run, isSign ? "" : " ");
    else joined.push(run);
  }
  return joined;
}

function extend(run: Run, word: Run, separator: string): void {
  const outweighs = word.right - word.left > run.right - run.left;
  run.isBold = run.text.length <= 2 ? word.isBold : run.isBold && (word.isBold || word.text.length <= 2);
  if (outweighs && (word.size > run.size || !/\d/.test(run.text))) run.size = word.size;
  run.text += separator + word.text;
  run.hasLeader = word.hasLeader;
  run.right = Math.max(run.right, word.right);
}

function cleaned(text: string): string {
  const spelled = text
    .replaceAll(STRUCK, " ")
    .replace(/(?<=\p{Ll})(?=\p{Sc}\d)/gu, " ")
    .replace(/[\uFB00-\uFB06]/g, (ligature) => ligature.normalize("NFKC"))
    .replace(/^\p{Co}(?= )/u, "•")
    .replace(/[\p{Cc}\p{Co}\u200B\uFEFF\uFFFD]|\u00AD(?! ?$)/gu, "");
  return withSuperscriptsRead(spelled).replace(/\s+/g, " ").trim().normalize();
}

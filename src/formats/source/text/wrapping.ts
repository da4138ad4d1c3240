const COMPOUND_START =
  /^(?:self|well|non|real|long|short|high|low|full|half|cross|third|world|award|best|first|one|two|three|four|five|six|twenty|thirty|forty|fifty|sixty|e)$/i;
const COMPOUND_END =
  /^(?:based|free|time|term|friendly|owned|driven|powered|party|class|winning|leading|made|year|month|week|day|hour|up|in|on|off|of|to|the|site|house|ready|certified|compliant|old|wide|only|scale|source|grade|level|specific|related|end)\b/;
const OPEN_ENDED =
  /(?:[,&–—/-]|\p{Sc}|(?:^|\s)(?:an?|the|of|to|in|on|at|by|for|with|from|and|or|but|than|is|are|was|were|has|have|had|our|its|their|that|over|about|not|no|der|die|das|und|von|mit|für|le|la|les|de|des|du|et|el|los|y))$/u;
const OWN_LINE = /^\s*(?:[-*+•·▪◦–☐☑☒✓✗] |\d{1,2}[.)] |[#>|]|[-=_*~`]{3}|[\p{L}][\p{L} _]{0,24}: )/u;
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}。、，]/u;
const MIN_WIDTH = 40;
const MAX_WIDTH = 132;
const MAX_PARAGRAPH_LINES = 200;

export function endsSentence(text: string): boolean {
  return /[.!?:。！？]["'”’)\]]*$/.test(text.slice(-8));
}

/** Whether a sentence plainly runs from one line on to the next. */
export function runsOn(line: string, next: string): boolean {
  return /^\p{Ll}/u.test(next) || OPEN_ENDED.test(line.slice(-12));
}

/** Two lines as one. A hyphen that only broke a word goes, and one that belongs to a compound stays. */
export function joinWrapped(line: string, next: string): string {
  const end = line.slice(-40);
  if (end.endsWith("\u00AD")) return line.slice(0, -1) + next;
  const hasNoSpaces = UNSPACED.test(end.slice(-1)) && UNSPACED.test(next.charAt(0));
  if (hasNoSpaces || /\S[–—/]$/.test(end)) return line + next;
  if (!/\S[-‐]$/.test(end) || /^(?:and|or|und|oder) /.test(next)) return `${line} ${next}`;
  const stem = /(?:^|[\s("“‘])(\p{L}+)[-‐]$/u.exec(end)?.[1];
  const isBrokenWord = stem && /^\p{Ll}/u.test(next) && !COMPOUND_START.test(stem) && !COMPOUND_END.test(next);
  return (isBrokenWord ? line.slice(0, -1) : line) + next;
}

/** Joins the lines that an editor or a mail program broke at a fixed width, and leaves those that a writer broke. */
export function* unwrapped(lines: Iterable<string>): Generator<string> {
  let paragraph: string[] = [];
  for (const line of lines) {
    const isBlank = line.trim() === "";
    if (!isBlank) paragraph.push(line);
    if (paragraph.length > 0 && (isBlank || paragraph.length >= MAX_PARAGRAPH_LINES)) {
      yield* unwrappedParagraph(paragraph);
      paragraph = [];
    }
    if (isBlank) yield line;
  }
  yield* unwrappedParagraph(paragraph);
}

function unwrappedParagraph(lines: string[]): string[] {
  const width = Math.max(...lines.map(({ length }) => (length > MAX_WIDTH ? 0 : length)));
  if (width < MIN_WIDTH) return lines;
  const isFull = (line: string, next: string): boolean =>
    line.length <= MAX_WIDTH &&
    line.length + 1 + next.trim().search(/\s|$/) > width * 0.85 &&
    !/\S(?: {3}|\t)|^\s*[#|]/.test(line) &&
    !OWN_LINE.test(next);
  const breaks = lines.slice(1).map((next, index) => ({ line: (lines[index] ?? "").trimEnd(), next }));
  // A list of statements may have lines of one length too, but none of them runs on.
  const isProse =
    breaks.some(({ line, next }) => isFull(line, next) && runsOn(line, next.trim())) ||
    /[.!?]["”)]?\s*$/.test(lines.at(-1)?.slice(-8) ?? "");
  const joined = lines.slice(0, 1);
  for (const { line, next } of breaks) {
    const isWrapped = isProse && isFull(line, next) && !endsSentence(line);
    joined.push(isWrapped ? joinWrapped((joined.pop() ?? "").trimEnd(), next.trimStart()) : next);
  }
  return joined;
}

/** A figure set on a line of its own, as on a price card or in a row of statistics. */
export function isLoneFigure(text: string): boolean {
  return text.length <= 14 && /^[<>~+]?\p{Sc}? ?\d[\d.,]* ?(?:[%+x×\p{Sc}]|[kKmMB]n?\+?|million|billion)?$/u.test(text);
}

/** Whether a line says what the lone figure above it counts. */
export function isCaptionOf(figure: string, text: string): boolean {
  if (text.length > 80 || /^[#|-]/.test(text)) return false;
  const isPriceOrStep = /\p{Sc}[\d.,]+$|^0?\d\.?$/u.test(figure);
  return /^[\p{Ll}/]/u.test(text) || (!isPriceOrStep && /^\p{L}\D*$/u.test(text));
}

import { getDocument, type PDFDocumentProxy, type PDFPageProxy } from "unpdf/pdfjs";
import { binaryString } from "../../decode.ts";
import { FormatError, type Note, note, refuse } from "../../notes.ts";
import type { Reading } from "../source.ts";
import { Drawing, type Glyph, turned } from "./drawing.ts";
import { apply, multiply } from "./geometry.ts";
import { type Annotation, Markings, SYMBOLS } from "./markings.ts";
import { Pages, type PageText } from "./pages.ts";
import { runsOf } from "./runs.ts";
import { withStreamsChecked } from "./streams.ts";

const MAX_PAGES = 1000;
/** One drawing may be shown many times over, so a small file can ask for any amount of work. */
const MAX_WORK = 12_000_000;
/** A page with a picture and fewer glyphs than this is a scan with a stamp or a page number on it. */
const MIN_GLYPHS = 25;
/** In points: where a browser or a scanner prints its own date, address and page number. */
const EDGE = 36;
const MIN_OUTLINED_SHAPES = 200;
const PAGES_BETWEEN_CLEANUPS = 20;

const FAULTS = {
  scanned: [
    "a scan or a picture, with no text to read",
    "Run text recognition (OCR) on it, or add the original document.",
  ],
  undecodable: [
    "set in a font that does not say which letters it draws",
    "Export it again from the original, or run text recognition (OCR) on it.",
  ],
  damaged: ["damaged or cut short", "Download or export it again."],
} as const;

type Fault = keyof typeof FAULTS;

/** Reads a PDF as one part for each page. */
export async function readPdf(bytes: Uint8Array): Promise<Reading> {
  // What is left of a file that is cut short may open, and lack pages or their fonts.
  if (!binaryString(bytes.subarray(-64 * 1024)).includes("%%EOF")) refuseFor("damaged");
  const task = getDocument({
    data: withStreamsChecked(bytes),
    verbosity: 0,
    maxImageSize: 0,
    disableFontFace: true,
    useSystemFonts: false,
    useWasm: false,
    useWorkerFetch: false,
    isOffscreenCanvasSupported: false,
  });
  try {
    return await readPages(await task.promise);
  } catch (error) {
    if (error instanceof FormatError) throw error;
    if (error instanceof Error && error.name === "PasswordException")
      refuse("encrypted", 1, "The PDF needs a password. Open it, and save or print a copy without one.");
    return refuseFor("damaged");
  } finally {
    await task.destroy();
  }
}

function refuseFor(fault: Fault): never {
  const [cause, remedy] = FAULTS[fault];
  return refuse(fault, 1, `The PDF is ${cause}. ${remedy}`);
}

async function readPages(pdf: PDFDocumentProxy): Promise<Reading> {
  if (pdf.numPages > MAX_PAGES)
    refuse("too_large", 1, `The PDF has ${pdf.numPages} pages, and the limit is ${MAX_PAGES}. Split it.`);
  const pages = new Pages(pdf.numPages);
  const faults = new Map<Fault, number[]>();
  let work = 0;
  for (let number = 1; number <= pdf.numPages; number++) {
    const { text, fault, cost } = await readPage(pdf, number);
    if (text) pages.add(text);
    if (fault) faults.set(fault, [...(faults.get(fault) ?? []), number]);
    work += cost;
    if (work > MAX_WORK) refuse("too_large", 1, "The PDF has too much in it to read at once. Split it.");
    if (number % PAGES_BETWEEN_CLEANUPS === 0) await pdf.cleanup();
  }
  const parts = pages.finish();
  const [fault] = faults.keys();
  if (fault && parts.every(({ markdown }) => markdown === "")) refuseFor(fault);
  return { parts, warnings: [...faults].map(([kind, numbers]) => warningOf(kind, numbers)) };
}

async function readPage(
  pdf: PDFDocumentProxy,
  number: number,
): Promise<{ text?: PageText; fault?: Fault; cost: number }> {
  let page: PDFPageProxy;
  let drawing: Drawing;
  try {
    page = await pdf.getPage(number);
    drawing = await Drawing.of(page);
  } catch (error) {
    if (error instanceof FormatError) throw error;
    return { fault: "damaged", cost: 0 };
  }
  const { glyphs, hasPicture, lines, operations } = drawing;
  const cost = operations + glyphs.length;
  if (isUndecodable(glyphs)) return { fault: "undecodable", cost };
  const text = textOf(drawing, await page.getAnnotations(), number);
  const inBody = glyphs.filter(({ y }) => y > text.top + EDGE && y < text.top + text.height - EDGE).length;
  if (inBody >= MIN_GLYPHS || !(hasPicture || lines.shapes > MIN_OUTLINED_SHAPES)) return { text, cost };
  return { cost, fault: "scanned", ...(inBody > 0 && { text }) };
}

/** Without a map to Unicode, a font's glyphs come as their numbers, many of which are control characters. */
function isUndecodable(glyphs: readonly Glyph[]): boolean {
  const unknown = glyphs.filter(({ text }) => /^(?![\t\n\r])[\p{Cc}\p{Co}\uFFFD]/u.test(text) && !SYMBOLS[text]);
  const hasSpaces = glyphs.filter(({ text }) => text === " ").length > 0.05 * glyphs.length;
  return unknown.length > Math.max(3, (hasSpaces ? 0.4 : 0.1) * glyphs.length);
}

function textOf({ glyphs, lines, view }: Drawing, annotations: Annotation[], number: number): PageText {
  const [main = [], ...others] = [...Map.groupBy(glyphs, ({ turns }) => turns).values()].sort(
    (a, b) => b.length - a.length,
  );
  const turn = turned(main[0]?.turns ?? 0);
  const rules = lines.rules(turn);
  const markings = new Markings(main, multiply(turn, view.transform));
  markings.strikeUnder(rules.thin);
  const fields = markings.annotate(annotations);
  const [, foot] = apply(turn, view.width, view.height);
  return {
    number,
    top: Math.min(0, foot),
    height: Math.abs(foot),
    runs: runsOf([...main, ...fields], rules.upright),
    sideways: others.map((turnedGlyphs) => runsOf(turnedGlyphs, [])),
    rules,
  };
}

function warningOf(fault: Fault, numbers: readonly number[]): Note {
  const [cause, remedy] = FAULTS[fault];
  const ranges = numbers.flatMap((number, index) => {
    if (numbers[index - 1] !== number - 1) return [`, ${number}`];
    return numbers[index + 1] === number + 1 ? [] : [`–${number}`];
  });
  const subject = `${numbers.length > 1 ? "Pages" : "Page"} ${ranges.join("").slice(2)}`;
  return note(`${fault}_pages`, 1, `${subject} could not be read: the PDF there is ${cause}. ${remedy}`);
}

import { PlainText } from "../../formats/reading/plain-text.ts";
import type { Source } from "../../formats/source/source.ts";
import { nearestLanguage, SENTENCE_MARGIN } from "../language/detect.ts";
import type { LanguageData } from "../language/language-data.ts";
import { languageOf } from "../language/languages.ts";
import { cellSettings, type Passage, PLAIN_SETTING, passagesOf } from "../statements/passages.ts";
import { Statement } from "../statements/statement.ts";
import { is } from "../statements/token.ts";
import { sentencesOf } from "../text/sentences.ts";
import { wordsOf } from "../text/words.ts";
import type { Origin } from "../types.ts";
import { Fact } from "./fact.ts";
import type { Piece } from "./pieces.ts";
import { headingsOfARange } from "./ranges.ts";

export interface Document {
  origin: Origin;
  markdown: string;
  /** What it was before it was Markdown. */
  format?: Source["format"];
  /** The same text as pages, slides or sheets. */
  parts?: Source["parts"];
  /** Whom its lists are about, when they do not say: a brief's credentials are its operator's. */
  subject?: string | undefined;
}

const LANGUAGE_SAMPLE = 4000;
/** More than a piece can have, so that no two paragraphs of a document have one number. */
const BLOCKS_PER_PIECE = 1_000_000;

export function documentOfSource(origin: Origin, { format, markdown, parts }: Source): Document {
  return { origin, markdown, format, parts };
}

/** A table or a brief has little wording for a draft to follow. */
export function isProse({ format }: Pick<Document, "format">): boolean {
  return format !== undefined && format !== "csv" && format !== "json" && format !== "xlsx";
}

/** The language that some documents are read in. One that the checker lacks is read as English, for its names and figures. */
export function languageOfDocuments(
  documents: readonly Document[],
  expected: LanguageData,
  margin: number,
): LanguageData {
  const sample = documents
    .map(({ markdown }) => markdown.slice(0, LANGUAGE_SAMPLE).replace(/^(?:- \w+:|#.*)/gm, ""))
    .join("\n");
  return nearestLanguage(wordsOf(sample.slice(0, 4 * LANGUAGE_SAMPLE)), expected, margin);
}

/** A piece's facts, read one at a time. `keepCode` reads code and link targets too. */
export function* factsOfPiece(
  piece: Piece,
  { origin: wholeOrigin, subject = "" }: Pick<Document, "origin" | "subject">,
  usual: LanguageData,
  keepCode: boolean,
): Generator<{ fact: Fact; statement: Statement }> {
  const origin = piece.place ? { ...wholeOrigin, place: piece.place } : wholeOrigin;
  let previous: { fact: Fact; statement: Statement } | undefined;
  for (const { sentence, setting } of passagesOfPiece(piece, keepCode)) {
    const language = languageOf(nearestLanguage(sentence.words, usual, SENTENCE_MARGIN));
    if (setting.kind === "item") setting.subject ||= subject;
    setting.block += piece.number * BLOCKS_PER_PIECE;
    const statement = new Statement(sentence, setting, language);
    const before = previous?.statement.setting.block === setting.block ? previous : undefined;
    if (before && statement.pointsBack) statement.antecedent = before.statement.asAntecedent;
    const record = isSameRecord(statement) ? before?.fact.record : undefined;
    const { antecedent } = statement;
    previous = {
      fact: new Fact({ origin, sentence: sentence.text, setting, language, antecedent, record }),
      statement,
    };
    yield previous;
  }
}

/** Whether it goes on about the thing before. "It" does. "The server" or "its server", after a sentence about the client, does not. */
function isSameRecord({ setting, antecedent, tokens }: Statement): boolean {
  return setting.kind === "cell" || (antecedent.terms.length > 0 && !is(tokens[0], "definite", "its"));
}

function* passagesOfPiece({ markdown, rowCount }: Piece, keepCode: boolean): Generator<Passage> {
  if (rowCount !== undefined) return yield* passagesOfRows(markdown, rowCount);
  const plain = new PlainText(spacedKeys(withFrontMatterAsText(markdown)), keepCode, "markdown");
  const range = headingsOfARange(plain);
  for (const passage of passagesOf(plain, sentencesOf(plain))) {
    const { setting } = passage;
    const heading = setting.headings.at(-1) ?? "";
    if (range.has(heading) && (setting.kind === "item" || setting.kind === "prose")) setting.subject ||= heading;
    yield passage;
  }
}

/** A page's title and description are sentences, and its other front matter is fields. */
function withFrontMatterAsText(markdown: string): string {
  return markdown.replace(
    /^\s*(---|\+\+\+)[ \t]*\n(?=[\w-]+ ?[:=])([\s\S]{0,20000}?)\n\1[ \t]*(?=\n)/,
    (_, __, fields: string) =>
      fields.replace(/^([\w-]+) ?[:=] *(?:[>|]-?\n)?(["']?)(.*)\2$/gm, (_line, key: string, _quote, value: string) =>
        /^(?:title|subtitle|description|summary|excerpt)$/.test(key)
          ? `\n${value.trim()}`
          : /^(?:true|false)$/.test(value)
            ? ""
            : `\n- ${key}: ${value}`,
      ),
  );
}

/** `soc2_certified: no` reads as `soc2 certified: no`, and a value in a block follows its key. */
function spacedKeys(markdown: string): string {
  return markdown
    .replace(/(?<=^[ \t]{0,12}(?:[-*+] )?[*`]{0,2})[a-z][A-Za-z\d_]{1,59}(?=[*`]{0,2}:[*`]{0,2}(?:\s|$))/gm, (key) =>
      key.replace(/_|(?<=[a-z]{2})(?=[A-Z])/g, " ").toLowerCase(),
    )
    .replace(/:[*_]{0,2} [|>][+-]?\n[ \t]+/g, ": ");
}

/** A CSV source is one line for each row, `- column: cell; column: cell`, under any titles. */
function* passagesOfRows(markdown: string, listLength: number): Generator<Passage> {
  const lines = markdown.split("\n");
  const headings = lines.filter((line) => line.startsWith("# ")).map((line) => line.slice(2, 200));
  for (const [block, line] of lines.entries()) {
    const fields = line.replace(/^[-#] /, "").split(/; (?=[^;:]{1,80}:(?: |$))/);
    const columns = fields.map((field) => /^([^:]{1,80}):(?: |$)/.exec(field)?.[1] ?? "");
    const cells = fields.map((field, index) => field.slice(columns[index] ? columns[index].length + 1 : 0).trim());
    for (const [index, setting] of cellSettings(cells, columns).entries()) {
      for (const sentence of sentencesOf({ text: `${cells[index]}\n`, headings: [] }))
        yield {
          sentence,
          setting: {
            ...PLAIN_SETTING,
            ...setting,
            headings,
            block,
            kind: "cell",
            listLength,
          },
        };
    }
  }
}

export function pieceNumberOf({ setting }: Fact): number {
  return Math.floor(setting.block / BLOCKS_PER_PIECE);
}

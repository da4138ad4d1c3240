import { MAX_SOURCE_TEXT } from "../../../limits.ts";
import { inFileOrder, type Note, note, quoted } from "../../../notes.ts";
import type { Reading, SourcePart } from "../../source.ts";
import { spokenKey } from "../../table/columns.ts";
import { Conventions } from "../../table/conventions.ts";
import { RowsWriter } from "../../table/rows-writer.ts";
import { Allowance } from "../../table/text-buffer.ts";
import { refuseDamaged } from "../errors.ts";
import { type OfficeFile, PIECE_SIZE } from "../office-file.ts";
import { Relationships } from "../relationships.ts";
import { isTrue, readXml } from "../xml.ts";
import { readLayout } from "./layout.ts";
import { Sheet, type Workbook } from "./sheet.ts";
import { SharedStrings } from "./strings.ts";
import { CellStyles } from "./styles.ts";

/** Bounds a workbook at about 3,000 sheets. */
const SHEET_SIZE = 50 * PIECE_SIZE;

/** An export names its columns as a program does: `monthly_price`. */
function readName(name: string): string {
  return /_|^[a-z]+[A-Z]/.test(name) ? spokenKey(name) : name;
}

export function readWorkbook(file: OfficeFile, part: string): Reading {
  const links = new Relationships(file.zip, part);
  const visible: { name: string; id: string | undefined }[] = [];
  let isFrom1904 = false;
  readXml(file.zip, part, {
    open(element, { name = "", id, state = "visible", date1904 }): undefined {
      if (element === "workbookPr") isFrom1904 ||= isTrue(date1904);
      if (element !== "sheet" || state !== "visible") return;
      file.held.spend(SHEET_SIZE + name.length + (id?.length ?? 0));
      visible.push({ name, id });
    },
  });
  const workbook: Workbook = {
    strings: new SharedStrings(file, links.parts("sharedStrings")[0]),
    styles: new CellStyles(file, links.parts("styles")[0], isFrom1904),
    work: new Allowance(2 * MAX_SOURCE_TEXT, "The workbook has too many cells to read. Drop columns or split it."),
    isFrom1904,
  };
  const parts: SourcePart[] = [];
  const warnings: Note[] = [];
  for (const { name, id } of visible) {
    // A chart's own sheet only shows the cells of others.
    if ((links.kind(id) ?? "worksheet") !== "worksheet") continue;
    const place = `sheet ${quoted(name)}`;
    const sheetPart = links.part(id) ?? refuseDamaged(`${place} is missing`);
    // Dates and numbers that were typed as text are decided by the rows above them and the few below that are waiting.
    const conventions = new Conventions(",");
    const writer = new RowsWriter(file.text, { readName, readCell: (...cell) => conventions.readTyped(...cell) });
    const sheet = new Sheet(workbook, readLayout(file, sheetPart), (row) => {
      conventions.learn(row);
      writer.add(row);
    });
    readXml(file.zip, sheetPart, sheet);
    const markdown = writer.end();
    if (markdown) parts.push({ place, markdown, isRows: true });
    for (const { code, line, message } of conventions.warnings)
      warnings.push(note(code, line, `In ${place}, ${message}`));
    if (sheet.uncalculated) {
      const cause = `The formula in cell ${sheet.uncalculated.slice(0, 12)} of ${place} was saved without its result`;
      warnings.push(note("formula_unread", 1, `${cause}. Open the workbook in Excel and save it again.`));
    }
  }
  return { parts, warnings: inFileOrder(warnings) };
}

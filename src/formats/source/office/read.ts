import { describeBytes, MAX_SOURCE_BYTES } from "../../limits.ts";
import { FormatError, refuse } from "../../notes.ts";
import type { Reading } from "../source.ts";
import { refuseDamaged } from "./errors.ts";
import { readWorkbook } from "./excel/workbook.ts";
import { officeFileOf } from "./office-file.ts";
import { refuseCompoundFile, refuseOtherZip } from "./other-kinds.ts";
import { Relationships } from "./relationships.ts";
import { isCompoundFile } from "./signatures.ts";
import { readPresentation } from "./slides/presentation.ts";
import { readDocument } from "./word/document.ts";
import { rootOf } from "./xml.ts";
import { Zip } from "./zip.ts";

type OfficeFormat = "docx" | "xlsx" | "pptx";

const USUAL_PARTS = ["word/document.xml", "xl/workbook.xml", "ppt/presentation.xml"];
const FORMATS = new Map<string, OfficeFormat>([
  ["document", "docx"],
  ["workbook", "xlsx"],
  ["presentation", "pptx"],
]);
const READERS = { docx: readDocument, xlsx: readWorkbook, pptx: readPresentation };

function readPackage(zip: Zip): Reading & { format: OfficeFormat } {
  const main = new Relationships(zip, "").parts("officeDocument")[0] ?? USUAL_PARTS.find((part) => zip.has(part));
  const format = main && FORMATS.get(rootOf(zip, main));
  if (!main || !format) refuseOtherZip(zip);
  return { ...READERS[format](officeFileOf(zip), main), format };
}

/** Reads a Word, Excel or PowerPoint file, told apart by its content. */
export function readOffice(bytes: Uint8Array): Reading & { format: OfficeFormat } {
  if (bytes.length > MAX_SOURCE_BYTES) {
    refuse("too_large", 1, `The file is over ${describeBytes(MAX_SOURCE_BYTES)}. Remove its pictures, or split it.`);
  }
  if (isCompoundFile(bytes)) refuseCompoundFile(bytes);
  let reading: Reading & { format: OfficeFormat };
  try {
    reading = readPackage(new Zip(bytes));
  } catch (error) {
    if (error instanceof FormatError) throw error;
    refuseDamaged("its content is not what Office writes");
  }
  if ("parts" in reading ? reading.parts.length === 0 : reading.markdown === "") {
    const cause =
      reading.warnings[0]?.message ?? "Pictures and hidden content are not read: type the facts in, or unhide them.";
    refuse("empty", 1, `The file has no text to read. ${cause}`);
  }
  return reading;
}

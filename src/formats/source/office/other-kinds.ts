import { refuseDamaged, refuseKind, refusePassword } from "./errors.ts";
import type { Zip } from "./zip.ts";

const DIRECTORY_ENTRY_SIZE = 128;
const OLD_KINDS: readonly [stream: RegExp, kind: string, fix: string][] = [
  [/^__properties_ver/, "an Outlook message (.msg)", "Save it as .eml or PDF."],
  [/^PowerPoint Document$/, "an old PowerPoint file (.ppt)", "Save it as .pptx."],
  [/^WordDocument$/, "an old Word file (.doc)", "Save it as .docx."],
  [/^(?:Workbook|Book)$/i, "an old Excel file (.xls)", "Save it as .xlsx or CSV."],
];
const ANY_FORMAT = "Save it as .docx, .xlsx, .pptx or PDF.";

/** The names of a compound file's streams. Its directory entries are aligned, so its tables need not be followed. */
function streamNames(bytes: Uint8Array): string[] {
  const decoder = new TextDecoder("utf-16le");
  const names: string[] = [];
  for (let at = 512; at + DIRECTORY_ENTRY_SIZE <= bytes.length; at += DIRECTORY_ENTRY_SIZE) {
    const length = bytes[at + 64] ?? 0;
    const isStream = bytes[at + 65] === 0 && bytes[at + 66] === 2;
    if (isStream && length > 2 && length <= 64) names.push(decoder.decode(bytes.subarray(at, at + length - 2)));
  }
  return names;
}

/** A compound file is either of Office before 2007, or a newer file that is encrypted. */
export function refuseCompoundFile(bytes: Uint8Array): never {
  const names = streamNames(bytes);
  if (names.includes("EncryptedPackage") || names.includes("EncryptionInfo")) refusePassword();
  const [, kind, fix] = OLD_KINDS.find(([stream]) => names.some((name) => stream.test(name))) ?? [];
  refuseKind(kind ?? "an old Office file (.doc, .xls or .ppt), or a damaged one", fix ?? ANY_FORMAT);
}

/** Says what a ZIP file is, when it is no Word, Excel or PowerPoint file. */
export function refuseOtherZip(zip: Zip): never {
  const has = (pattern: RegExp): boolean => zip.names.some((name) => pattern.test(name));
  if (zip.isEncrypted) refusePassword();
  if (has(/^content\.xml$/)) refuseKind("an OpenDocument file (.odt, .ods or .odp)", ANY_FORMAT);
  if (has(/\.iwa$|^index\.(?:zip|apxl)$|^buildversionhistory\.plist$/)) {
    refuseKind("a Pages, Numbers or Keynote file", "Export it to Word, Excel, PowerPoint or PDF.");
  }
  if (has(/^xl\/workbook\.bin$/)) refuseKind("a binary Excel workbook (.xlsb)", "Save it as .xlsx.");
  if (has(/^(?:word|xl|ppt)\//)) refuseDamaged("its main part is missing");
  refuseKind("a ZIP archive that is no Word, Excel or PowerPoint file", "Unpack it and send each file on its own.");
}

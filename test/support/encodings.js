const utf16 = (text) => Buffer.from(text, "utf16le");
const WINDOWS_1252 = { "—": 0x97, "–": 0x96, "’": 0x92, "“": 0x93, "”": 0x94, "€": 0x80 };

/** The ways that editors save text. */
export const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a byte-order mark": (text) => Buffer.from(`\uFEFF${text}`),
  "UTF-16 LE": (text) => utf16(`\uFEFF${text}`),
  "UTF-16 BE": (text) => utf16(`\uFEFF${text}`).swap16(),
  "UTF-16 with no mark": utf16,
  "Windows-1252": (text) =>
    Buffer.from([...text].map((c) => WINDOWS_1252[c] ?? (c.codePointAt(0) < 256 ? c.codePointAt(0) : 0x3f))),
};

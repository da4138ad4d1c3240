import { zlibSync } from "fflate";

const PAGE_HEIGHT = 792;
const WIN_ANSI = { "•": 0x95, "–": 0x96, "’": 0x92, "€": 0x80, ﬁ: 0x01 };
const ENCODING = "/Encoding << /BaseEncoding /WinAnsiEncoding /Differences [1 /fi /uniE000] >>";
const FONTS = ["Courier", "Courier-Bold"].map(
  (name, index) => `/F${index} << /Type /Font /Subtype /Type1 /BaseFont /${name} ${ENCODING} >>`,
);
const PICTURE = "/Type /XObject /Subtype /Image /Width 1 /Height 1 /ColorSpace /DeviceGray /BitsPerComponent 8";

const bytesOf = (text) => Buffer.from(text, "latin1");

function streamOf(dictionary, content) {
  const packed = Buffer.from(zlibSync(typeof content === "string" ? bytesOf(content) : content));
  return `<< ${dictionary} /Filter /FlateDecode /Length ${packed.length} >>\nstream\n${packed.toString("latin1")}\nendstream`;
}

/** Text in Courier, whose letters are 0.6 of its size wide. `y` is the baseline, from the top of the page. */
export function text(x, y, words, { size = 10, bold = false, align = "left" } = {}) {
  const left = x - words.length * 0.6 * size * { left: 0, centre: 0.5, right: 1 }[align];
  const codes = Buffer.from([...words].map((letter) => WIN_ANSI[letter] ?? letter.charCodeAt(0)));
  return `BT /F${Number(bold)} ${size} Tf ${left} ${PAGE_HEIGHT - y} Td <${codes.toString("hex")}> Tj ET`;
}

export const lines = (x, y, list) => list.map((line, index) => text(x, y + 12 * index, line)).join("\n");
export const rule = (from, to, y) => `${from} ${PAGE_HEIGHT - y} m ${to} ${PAGE_HEIGHT - y} l S`;
export const SCAN = "q 612 0 0 792 0 0 cm /Scan Do Q";

/** An annotation over 10-point text on the baseline `y`. */
export function annotation(from, to, y, entries) {
  const [top, bottom] = [PAGE_HEIGHT - y + 9, PAGE_HEIGHT - y - 3];
  const corners = [from, top, to, top, from, bottom, to, bottom].join(" ");
  return `<< /Type /Annot /Rect [${from} ${bottom} ${to} ${top}] /QuadPoints [${corners}] ${entries} >>`;
}

/**
 * A PDF's bytes. A page is its lines as one string, or a list of what the functions above give,
 * or `{ content }` with its content stream as it is.
 */
export function pdfOf(pages, { needsPassword = false } = {}) {
  const objects = ["<< /Type /Catalog /Pages 2 0 R >>", "", streamOf(PICTURE, "\0")];
  const add = (object) => `${objects.push(object)} 0 R`;
  const kids = pages.map((page) => {
    const items = typeof page === "string" ? [lines(72, 140, page.split("\n"))] : Array.isArray(page) ? page : [];
    const annotations = items.filter((item) => item.startsWith("<<")).map(add);
    const content = add(streamOf("", page.content ?? items.filter((item) => !item.startsWith("<<")).join("\n")));
    return add(`<< /Type /Page /Parent 2 0 R /Contents ${content} /Annots [${annotations.join(" ")}] >>`);
  });
  const resources = `/Resources << /Font << ${FONTS.map((font) => font.replace(/<<.*/, add)).join(" ")} >> /XObject << /Scan 3 0 R >> >>`;
  objects[1] = `<< /Type /Pages /Count ${kids.length} /Kids [${kids.join(" ")}] /MediaBox [0 0 612 ${PAGE_HEIGHT}] ${resources} >>`;
  const hash = `<${"ab".repeat(32)}>`;
  const lock = needsPassword
    ? `/ID [${hash} ${hash}] /Encrypt ${add(`<< /Filter /Standard /V 1 /R 2 /P -4 /O ${hash} /U ${hash} >>`)}`
    : "";
  let file = "%PDF-1.7\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(file.length).padStart(10, "0")} 00000 n \n`;
    file += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R ${lock} >>\nstartxref\n${file.length}\n%%EOF\n`;
  return new Uint8Array(bytesOf(file + table + trailer));
}

import { strToU8, zipSync } from "fflate";

const BASE = "http://schemas.openxmlformats.org";
const RELATIONSHIPS = `${BASE}/officeDocument/2006/relationships`;
const WORD = `xmlns:w="${BASE}/wordprocessingml/2006/main" xmlns:r="${RELATIONSHIPS}"`;
const SHEET = `xmlns="${BASE}/spreadsheetml/2006/main" xmlns:r="${RELATIONSHIPS}"`;
const SLIDE = `xmlns:p="${BASE}/presentationml/2006/main" xmlns:a="${BASE}/drawingml/2006/main" xmlns:r="${RELATIONSHIPS}"`;
const INCH = 914400;

function escaped(text) {
  return String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

/** Each target is `[id, kind, target]`. */
export function relationshipsOf(targets) {
  const lines = targets.map(([id, kind, target]) => {
    const mode = kind === "hyperlink" ? ' TargetMode="External"' : "";
    return `<Relationship Id="${id}" Type="${RELATIONSHIPS}/${kind}" Target="${escaped(target)}"${mode}/>`;
  });
  return `<Relationships xmlns="${BASE}/package/2006/relationships">${lines.join("")}</Relationships>`;
}

/** A ZIP file of some texts, by name. */
export function zipOf(parts) {
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])));
}

function packageOf(main, parts) {
  return zipOf({ "_rels/.rels": relationshipsOf([["main", "officeDocument", main]]), ...parts });
}

function linksOf(links = {}) {
  return Object.entries(links).map(([id, url]) => [id, "hyperlink", url]);
}

/** Text that is not XML already is wrapped. */
function asXml(content, wrap) {
  return content.startsWith("<") ? content : wrap(content);
}

export const word = {
  run: (text, properties = "") =>
    `<w:r><w:rPr>${properties}</w:rPr><w:t xml:space="preserve">${escaped(text)}</w:t></w:r>`,
  paragraph: (runs, properties = "") =>
    `<w:p><w:pPr>${properties}</w:pPr>${[runs]
      .flat()
      .map((run) => asXml(run, word.run))
      .join("")}</w:p>`,
  cell: (content, properties = "") => `<w:tc><w:tcPr>${properties}</w:tcPr>${asXml(content, word.paragraph)}</w:tc>`,
  table: (rows) =>
    `<w:tbl>${rows.map((cells) => `<w:tr>${cells.map((cell) => asXml(cell, word.cell)).join("")}</w:tr>`).join("")}</w:tbl>`,
};

/**
 * A Word file of paragraphs, each as text or XML.
 * `parts` holds the inside of other parts by kind: `styles`, `numbering`, `footnotes`, `header` or `footer`.
 */
export function docxOf(paragraphs, { links, ...parts } = {}) {
  const kinds = Object.keys(parts);
  const margins = kinds.filter((kind) => kind === "header" || kind === "footer");
  const section = margins.map((kind) => `<w:${kind}Reference w:type="default" r:id="${kind}"/>`).join("");
  const body = paragraphs.map((paragraph) => asXml(paragraph, word.paragraph)).join("");
  return packageOf("word/document.xml", {
    "word/document.xml": `<w:document ${WORD}><w:body>${body}<w:sectPr>${section}</w:sectPr></w:body></w:document>`,
    "word/_rels/document.xml.rels": relationshipsOf([
      ...kinds.map((kind) => [kind, kind, `${kind}.xml`]),
      ...linksOf(links),
    ]),
    ...Object.fromEntries(kinds.map((kind) => [`word/${kind}.xml`, `<w:${kind} ${WORD}>${parts[kind]}</w:${kind}>`])),
  });
}

/** Gathers a workbook's shared strings and formats as its cells are written. */
class Cells {
  strings = [];
  formats = [];
  styles = ['<xf numFmtId="0" fontId="0"/>'];

  xml(cell, reference) {
    if (cell === "") return "";
    const { value, format = 0, isStruck, xml, type } = typeof cell === "object" ? cell : { value: cell };
    const formatId = typeof format === "number" ? format : 163 + this.formats.push(format);
    const style = this.styles.push(`<xf numFmtId="${formatId}" fontId="${isStruck ? 1 : 0}"/>`) - 1;
    const start = `<c r="${reference}" s="${style}"`;
    if (xml) return `${start} t="${type ?? "n"}">${xml}</c>`;
    if (typeof value === "number") return `${start}><v>${value}</v></c>`;
    const index = this.strings.push(`<si>${asXml(value, (text) => `<t>${escaped(text)}</t>`)}</si>`) - 1;
    return `${start} t="s"><v>${index}</v></c>`;
  }

  get stylesXml() {
    const formats = this.formats.map((code, at) => `<numFmt numFmtId="${164 + at}" formatCode='${escaped(code)}'/>`);
    const fonts = "<fonts><font/><font><strike/></font></fonts>";
    return `<styleSheet ${SHEET}><numFmts>${formats.join("")}</numFmts>${fonts}<cellXfs>${this.styles.join("")}</cellXfs></styleSheet>`;
  }
}

function sheetXml({ rows, hiddenRows = [], before = "", after = "" }, cells) {
  const lines = rows.map((row, index) => {
    const inside = row.map((cell, column) => cells.xml(cell, `${String.fromCharCode(65 + column)}${index + 1}`));
    return `<row r="${index + 1}" hidden="${hiddenRows.includes(index + 1)}">${inside.join("")}</row>`;
  });
  return `<worksheet ${SHEET}>${before}<sheetData>${lines.join("")}</sheetData>${after}</worksheet>`;
}

/**
 * An Excel file of sheets, each `{ name, rows, state?, hiddenRows?, before?, after? }`; the last two are XML.
 * A cell is text, a number, `{ value, format?, isStruck? }` or `{ xml, type? }`.
 */
export function xlsxOf(sheets, { isFrom1904 = false } = {}) {
  const cells = new Cells();
  const parts = sheets.map((sheet, at) => [`xl/worksheets/sheet${at}.xml`, sheetXml(sheet, cells)]);
  const list = sheets.map(
    ({ name, state = "visible" }, at) => `<sheet name="${name}" sheetId="${at + 1}" state="${state}" r:id="s${at}"/>`,
  );
  return packageOf("xl/workbook.xml", {
    "xl/workbook.xml": `<workbook ${SHEET}><workbookPr date1904="${isFrom1904}"/><sheets>${list.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relationshipsOf([
      ...sheets.map((_, at) => [`s${at}`, "worksheet", `worksheets/sheet${at}.xml`]),
      ["strings", "sharedStrings", "sharedStrings.xml"],
      ["styles", "styles", "styles.xml"],
    ]),
    "xl/sharedStrings.xml": `<sst ${SHEET}>${cells.strings.join("")}</sst>`,
    "xl/styles.xml": cells.stylesXml,
    ...Object.fromEntries(parts),
  });
}

export const slide = {
  run: (text, attributes = "", inside = "") =>
    `<a:r><a:rPr ${attributes}>${inside}</a:rPr><a:t>${escaped(text)}</a:t></a:r>`,
  paragraphs: (texts) =>
    [texts]
      .flat()
      .map((text) => `<a:p>${asXml(text, slide.run)}</a:p>`)
      .join(""),
  /** `at` is `[x, y, width, height]` in inches. */
  shape(texts, { placeholder, at, isHidden = false } = {}) {
    const [x, y, width, height] = (at ?? []).map((inches) => Math.round(inches * INCH));
    const position = at ? `<a:xfrm><a:off x="${x}" y="${y}"/><a:ext cx="${width}" cy="${height}"/></a:xfrm>` : "";
    const role = placeholder ? `<p:ph type="${placeholder}"/>` : "";
    const names = `<p:nvSpPr><p:cNvPr id="2" name="" hidden="${isHidden}"/><p:nvPr>${role}</p:nvPr></p:nvSpPr>`;
    return `<p:sp>${names}<p:spPr>${position}</p:spPr><p:txBody>${slide.paragraphs(texts)}</p:txBody></p:sp>`;
  },
  graphic: (xml) => `<p:graphicFrame><a:graphic><a:graphicData>${xml}</a:graphicData></a:graphic></p:graphicFrame>`,
  table(rows) {
    const cell = (text) => `<a:tc><a:txBody>${slide.paragraphs(text)}</a:txBody></a:tc>`;
    return slide.graphic(`<a:tbl>${rows.map((cells) => `<a:tr>${cells.map(cell).join("")}</a:tr>`).join("")}</a:tbl>`);
  },
};

/**
 * A PowerPoint file of slides, each `{ title?, shapes?, isHidden?, links?, parts? }`. A shape is text or XML.
 * `parts` holds whole parts by kind, which is also their id. The slides' parts are numbered backwards.
 */
export function pptxOf(slides) {
  const nameOf = (at) => `slide${slides.length - at}.xml`;
  const files = slides.flatMap(({ title, shapes = [], isHidden = false, links, parts = {} }, at) => {
    const heading = title ? slide.shape(title, { placeholder: "title" }) : "";
    const tree = shapes.map((shape) => asXml(shape, slide.shape)).join("") + heading;
    const targets = Object.keys(parts).map((kind) => [kind, kind, `../${kind}${at}.xml`]);
    return [
      [
        `ppt/slides/${nameOf(at)}`,
        `<p:sld ${SLIDE} show="${!isHidden}"><p:cSld><p:spTree>${tree}</p:spTree></p:cSld></p:sld>`,
      ],
      [`ppt/slides/_rels/${nameOf(at)}.rels`, relationshipsOf([...targets, ...linksOf(links)])],
      ...Object.entries(parts).map(([kind, xml]) => [`ppt/${kind}${at}.xml`, xml]),
    ];
  });
  const list = slides.map((_, at) => `<p:sldId r:id="s${at}" id="${256 + at}"/>`).join("");
  const size = `<p:sldSz cx="${12 * INCH}" cy="${7 * INCH}"/>`;
  return packageOf("ppt/presentation.xml", {
    "ppt/presentation.xml": `<p:presentation ${SLIDE}><p:sldIdLst>${list}</p:sldIdLst>${size}</p:presentation>`,
    "ppt/_rels/presentation.xml.rels": relationshipsOf(
      slides.map((_, at) => [`s${at}`, "slide", `slides/${nameOf(at)}`]),
    ),
    ...Object.fromEntries(files),
  });
}

import { Zip, ZipDeflate } from "fflate";
import { describe, expect, test } from "vitest";
import { readOffice } from "../../src/formats/source/office/read.ts";
import { isOfficeFile } from "../../src/formats/source/office/signatures.ts";
import { docxOf, pptxOf, relationshipsOf, slide, word, xlsxOf, zipOf } from "../support/office-files.js";

const { run, paragraph, cell, table } = word;
const raised = (text) => run(text, '<w:vertAlign w:val="superscript"/>');
const bold = (text) => cell(paragraph(run(text, "<w:b/>")));
const styled = (text, style) => paragraph(text, `<w:pStyle w:val="${style}"/>`);
const listed = (text, list, depth = 0) =>
  paragraph(text, `<w:numPr><w:ilvl w:val="${depth}"/><w:numId w:val="${list}"/></w:numPr>`);
const fieldMark = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
const field = (code, result) =>
  `${fieldMark("begin")}<w:r><w:instrText>${code}</w:instrText></w:r>${fieldMark("separate")}${run(result)}${fieldMark("end")}`;

describe("Word", () => {
  const parts = {
    styles: `<w:style w:styleId="U2"><w:name w:val="Überschrift 2"/></w:style>
      <w:style w:styleId="Own"><w:basedOn w:val="U2"/></w:style>
      <w:style w:styleId="Draft"><w:rPr><w:vanish/></w:rPr></w:style>`,
    numbering: `<w:abstractNum w:abstractNumId="7"><w:lvl w:ilvl="0"><w:lvlText w:val="☐"/></w:lvl></w:abstractNum>
      <w:num w:numId="2"><w:abstractNumId w:val="7"/></w:num>`,
    footnotes: `<w:footnote w:id="1">${paragraph("Counted in May.")}</w:footnote>
      <w:footnote w:id="2">${paragraph("Once 900.")}</w:footnote>`,
    links: { site: "https://slatewise.example/roofs" },
  };
  const reference = (id) => `<w:r><w:footnoteReference w:id="${id}"/></w:r>`;
  const box = `<w:txbxContent>${paragraph("96%")}${paragraph("Repeat orders")}</w:txbxContent>`;
  const control = (properties, text) =>
    `<w:sdt><w:sdtPr>${properties}</w:sdtPr><w:sdtContent>${paragraph(text)}</w:sdtContent></w:sdt>`;

  test.each([
    ["headings", [styled("Roofs", "Own"), paragraph("Vans", '<w:outlineLvl w:val="2"/>')], "## Roofs\n\n### Vans"],
    ["lists", [listed("Slate", 1), listed("Welsh", 1, 3)], "- Slate\n  - Welsh"],
    [
      "tracked changes",
      [
        paragraph([
          `<w:del>${run("9")}</w:del><w:moveFrom>${run("8")}</w:moveFrom><w:ins>${run("4")}</w:ins>`,
          " vans",
        ]),
      ],
      "4 vans",
    ],
    ["a deleted paragraph mark", [paragraph("We own ", "<w:rPr><w:del/></w:rPr>"), "4 vans."], "We own 4 vans."],
    [
      "struck and hidden text",
      [paragraph([run("$29", "<w:strike/>"), run("$19", '<w:strike w:val="0"/>')]), styled("900 roofs", "Draft")],
      "$19",
    ],
    ["to-dos", ["☐ Insured", "☒ Licensed", listed("Audited", 2), "Bonded: ☐ Yes ☒ No"], "Licensed\n\nBonded: No"],
    ["content controls", [control("<w:showingPlcHdr/>", "Type 100 here"), control("", "4 vans")], "4 vans"],
    [
      "superscripts",
      [paragraph(["$19", raised("50"), " for 40 m", raised("2"), " on 1,310", raised("1"), " roofs, 1", raised("st")])],
      "$19.50 for 40 m² on 1,310 roofs, 1st",
    ],
    ["typed superscripts", ["310¹ roofs of 40 m²"], "310 roofs of 40 m²"],
    [
      "footnotes",
      [paragraph(["310", reference(1), " roofs", `<w:del>${reference(2)}</w:del>`])],
      "310 roofs\n\nCounted in May.",
    ],
    [
      "links",
      [
        paragraph(`<w:hyperlink r:id="site">${run("Our ")}${run("roofs")}</w:hyperlink>`),
        paragraph(field('HYPERLINK "https://slatewise.example/vans"', "Vans")),
      ],
      "Our roofs (https://slatewise.example/roofs)\n\nVans (https://slatewise.example/vans)",
    ],
    [
      "a text box",
      [paragraph(["Since ", `<w:r><mc:Choice>${box}</mc:Choice><mc:Fallback>${box}</mc:Fallback></w:r>`, "2019"])],
      "Since 2019\n\n96% Repeat orders",
    ],
    [
      "merged cells",
      [
        table([
          [cell("Plan", '<w:vMerge w:val="restart"/>'), cell("Price", '<w:gridSpan w:val="2"/>')],
          [cell("", "<w:vMerge/>"), "monthly", "yearly"],
          ["Barn", "$9", "$90"],
        ]),
      ],
      "| Plan | Price monthly | Price yearly |\n| --- | --- | --- |\n| Barn | $9 | $90 |",
    ],
    [
      "a table of labels",
      [
        table([
          ["Founded", "2019"],
          ["Depots", "4"],
        ]),
      ],
      "- Founded: 2019\n- Depots: 4",
    ],
    [
      "a table of bold labels",
      [
        table([
          [bold("Open"), "Weekdays"],
          [bold("Help"), "By phone"],
        ]),
      ],
      "- Open: Weekdays\n- Help: By phone",
    ],
    [
      "a table for layout",
      [table([[cell(styled("Roofs", "U2") + paragraph("Slate.")), "Tile."]])],
      "## Roofs\n\nSlate.\n\nTile.",
    ],
  ])("with %s", (_, paragraphs, markdown) => {
    expect(readOffice(docxOf(paragraphs, parts))).toEqual({ format: "docx", markdown, warnings: [] });
  });

  test("headers and footers are read once, without page numbers", () => {
    const header = paragraph("Slatewise Ltd");
    const file = docxOf(["4 vans"], { header, footer: header + paragraph(["Page ", field("PAGE", "7")]) });
    expect(readOffice(file).markdown).toBe("Slatewise Ltd\n\n4 vans");
  });
});

describe("Excel", () => {
  const linesOf = (sheet, options) =>
    readOffice(xlsxOf([{ name: "Prices", ...sheet }], options)).parts[0].markdown.split("\n");

  test.each([
    [{ value: 1299, format: '"$"#,##0.00' }, "$1,299.00"],
    [{ value: 1299.5, format: "#,##0.00 [$€-407]" }, "1,299.50 €"],
    [{ value: 19, format: '_("$"* #,##0_);_("$"* (#,##0);_("$"* "-"_)' }, "$19"],
    [{ value: 0.375, format: 10 }, "37.50%"],
    [0.1 + 0.2, "0.3"],
    [{ value: 45720, format: 14 }, "2025-03-04"],
    [{ value: 45720, format: "mmm-yy" }, "March 2025"],
    [{ xml: "<f>A1*2</f><v>42</v>" }, "42"],
    [{ xml: "<is><t>Ask us</t></is>", type: "inlineStr" }, "Ask us"],
    ["<r><rPr><strike/></rPr><t>$29 </t></r><r><t>$19</t></r>", "$19"],
  ])("the cell %j reads %s", (value, shown) => {
    expect(
      linesOf({
        rows: [
          ["Plan", "Price"],
          ["Barn", value],
        ],
      }),
    ).toEqual([`- Plan: Barn; Price: ${shown}`]);
  });

  test("dates count from 1904 where the workbook says so", () => {
    const rows = [["Opened", { value: 44258, format: "d/m/yy" }]];
    expect(linesOf({ rows }, { isFrom1904: true })).toEqual(["- Opened: 2025-03-04"]);
  });

  test("what is hidden, struck out or an error is left out", () => {
    const rows = [
      ["Plan", "Cost", "Price", "Seats"],
      ["Barn", 3, { value: 29, isStruck: true }, 5],
      ["Old", 1, 7, 2],
      ["Shed", 2, 4, { xml: "<v>#REF!</v>", type: "e" }],
    ];
    const before = '<cols><col min="2" max="2" hidden="1"/></cols>';
    const file = xlsxOf([
      { name: "Margins", state: "hidden", rows },
      { name: "Prices", rows, before, hiddenRows: [3] },
      { name: "Keys", state: "veryHidden", rows },
    ]);
    expect(readOffice(file).parts).toEqual([
      { place: 'sheet "Prices"', isRows: true, markdown: "- Plan: Barn; Seats: 5\n- Plan: Shed; Price: 4" },
    ]);
  });

  test("a row that only a filter hides is read", () => {
    const sheet = {
      rows: [
        ["Plan", "Price"],
        ["Barn", 9],
        ["Shed", 4],
      ],
      hiddenRows: [2],
    };
    const filter = '<autoFilter ref="A1:B3"><filterColumn><filters/></filterColumn></autoFilter>';
    expect(linesOf({ ...sheet, after: filter }), "with a filter").toContain("- Plan: Barn; Price: 9");
    expect(linesOf({ ...sheet, after: '<autoFilter ref="A1:B3"/>' }), "with only its buttons").toHaveLength(1);
  });

  test("merged cells make titles, grouped columns and shared labels", () => {
    const rows = [["Price list"], ["Plan", "Price", ""], ["", "monthly", "yearly"], ["Barn", 9, 90], ["", 8, 80]];
    const merges = ["A1:C1", "A2:A3", "B2:C2", "A4:A5"].map((range) => `<mergeCell ref="${range}"/>`);
    expect(linesOf({ rows, after: `<mergeCells>${merges.join("")}</mergeCells>` })).toEqual([
      "# Price list",
      "- Plan: Barn; Price monthly: 9; Price yearly: 90",
      "- Plan: Barn; Price monthly: 8; Price yearly: 80",
    ]);
  });

  test("dates typed as text are read in their column's order", () => {
    const rows = [
      ["Plan", "Opened"],
      ["Barn", "04/03/2025"],
      ["Shed", "15/06/2026"],
    ];
    expect(linesOf({ rows })[0]).toBe("- Plan: Barn; Opened: 2025-03-04");
  });

  test("tables side by side are read apart", () => {
    const rows = [
      ["Plan", "Price", "", "Depot", "Roofs"],
      ["Barn", 9, "", "Cork", 310],
    ];
    expect(linesOf({ rows })).toEqual(["- Plan: Barn; Price: 9", "- Depot: Cork; Roofs: 310"]);
  });

  test("a formula without its result gives a warning", () => {
    const { warnings } = readOffice(xlsxOf([{ name: "Prices", rows: [["Total", { xml: "<f>1+1</f><v/>" }]] }]));
    expect(warnings).toMatchObject([{ code: "formula_unread", message: expect.stringContaining("cell B1") }]);
  });
});

describe("PowerPoint", () => {
  const markdownOf = (content) => readOffice(pptxOf([content])).parts[0].markdown;
  const at = (text, ...box) => slide.shape(text, { at: box });

  test("slides come in the order shown, and keep their numbers", () => {
    const notesSlide = `<p:notes>${slide.shape("900 roofs")}</p:notes>`;
    const file = pptxOf([
      { title: "Roofs", shapes: [slide.shape(["Slate", "Tile"], { placeholder: "body" })], parts: { notesSlide } },
      { title: "Draft", isHidden: true },
      {
        shapes: [
          slide.table([
            ["Plan", "Price"],
            ["Barn", "$9"],
          ]),
        ],
      },
    ]);
    expect(readOffice(file).parts).toEqual([
      { place: "slide 1", markdown: "# Roofs\n\n- Slate\n- Tile" },
      { place: "slide 3", markdown: "| Plan | Price |\n| --- | --- |\n| Barn | $9 |" },
    ]);
  });

  test("what the audience does not see is left out", () => {
    const shapes = [
      slide.shape(slide.run("$29", 'strike="sngStrike"') + slide.run("$19") + slide.run("50", 'baseline="30000"')),
      slide.shape("7", { placeholder: "sldNum" }),
      slide.shape("900 roofs", { isHidden: true }),
      at("800 roofs", 13, 1, 2, 1),
    ];
    expect(markdownOf({ shapes })).toBe("$19.50");
  });

  test.each([
    [
      "below",
      [at("310", 1, 1, 2, 1), at("96%", 4, 1, 2, 1), at("on time", 4, 2, 2, 1), at("roofs fitted", 1, 2, 2, 1)],
      "310 roofs fitted\n\n96% on time",
    ],
    [
      "above",
      [at("Roofs", 1, 1, 2, 1), at("310", 1, 2, 2, 1), at("Vans", 1, 3, 2, 1), at("14", 1, 4, 2, 1)],
      "Roofs: 310\n\nVans: 14",
    ],
    ["around", [at("Barn", 1, 1, 2, 1), at("$9", 1, 2, 2, 1), at("per month", 1, 3, 2, 1)], "Barn: $9 per month"],
    [
      "on cards around",
      [
        ...[at("Barn", 1, 1, 2, 1), at("$9", 1, 2, 2, 1), at("Fitted in a day", 1, 3, 2, 1)],
        ...[at("Manor", 4, 1, 2, 1), at("$49", 4, 2, 2, 1), at("Fitted in a week", 4, 3, 2, 1)],
      ],
      "Barn: $9 Fitted in a day\n\nManor: $49 Fitted in a week",
    ],
    [
      "in one box with",
      [at(["Barn", "$9", "a month", "Fitted in a day"], 1, 1, 2, 3)],
      "Barn: $9 a month\n\nBarn: Fitted in a day",
    ],
    ["far from", [at("310", 1, 1, 2, 1), at("vans", 1, 5, 2, 1)], "310\n\nvans"],
  ])("captions %s their figures, in a group", (_, shapes, markdown) => {
    expect(markdownOf({ shapes: [`<p:grpSp>${shapes.join("")}</p:grpSp>`] })).toBe(markdown);
  });

  test("charts, SmartArt and links are read", () => {
    const point = (value) => `<c:pt idx="0"><c:v>${value}</c:v></c:pt>`;
    const values = `<c:val><c:numCache><c:formatCode>0%</c:formatCode>${point(0.96)}</c:numCache></c:val>`;
    const parts = {
      chart: `<c:chartSpace><c:ser><c:tx>${point("On time")}</c:tx><c:cat>${point("Cork")}</c:cat>${values}</c:ser></c:chartSpace>`,
      diagramData: `<dgm:dataModel><dgm:pt><dgm:t>${slide.paragraphs("Free survey")}</dgm:t></dgm:pt></dgm:dataModel>`,
    };
    const shapes = [
      slide.graphic('<c:chart r:id="chart"/>'),
      slide.graphic('<dgm:relIds r:dm="diagramData"/>'),
      slide.shape(slide.run("Book", "", '<a:hlinkClick r:id="site"/>')),
    ];
    expect(markdownOf({ shapes, parts, links: { site: "https://slatewise.example/" } })).toBe(
      "|  | On time |\n| --- | --- |\n| Cork | 96% |\n\nFree survey\n\nBook (https://slatewise.example/)",
    );
  });
});

describe("the package", () => {
  const DOCUMENT = "<x:document><x:body><x:p><x:r><x:t>4 vans</x:t></x:r></x:p></x:body></x:document>";
  const whole = docxOf(["4 vans"]);

  function compoundFile(stream) {
    const bytes = Buffer.alloc(1024);
    bytes.set([0xd0, 0xcf, 0x11, 0xe0]);
    bytes.write(stream, 512, "utf16le");
    bytes.set([2 * stream.length + 2, 0, 2], 512 + 64);
    return bytes;
  }

  /** With one bit changed in the directory entry of its first part. */
  function flipped(offset) {
    const bytes = Buffer.from(whole);
    bytes[bytes.indexOf("PK\x01\x02") + offset] ^= 1;
    return bytes;
  }

  test("other part names and prefixes are read", () => {
    const rels = relationshipsOf([["a", "officeDocument", "/Text/Main.xml"]]);
    expect(readOffice(zipOf({ "_rels/.rels": rels, "text/main.xml": DOCUMENT })).markdown).toBe("4 vans");
  });

  test("a file that was written as a stream is read", () => {
    const chunks = [];
    const zip = new Zip((_, chunk) => chunks.push(chunk));
    const part = new ZipDeflate("word/document.xml");
    zip.add(part);
    part.push(Buffer.from(DOCUMENT), true);
    zip.end();
    expect(readOffice(Buffer.concat(chunks)).markdown).toBe("4 vans");
  });

  test("text that starts with PK is no Office file", () => {
    expect(isOfficeFile(Buffer.from("PK,Name\n1,Cork"))).toBe(false);
  });

  const repeated = { xml: "<v>0</v>", type: "s" };
  test.each([
    ["an encrypted package", "password", /without it/, compoundFile("EncryptedPackage")],
    ["an encrypted entry", "password", /without it/, flipped(8)],
    ["an old Word file", "unsupported", /Save it as \.docx/, compoundFile("WordDocument")],
    ["OpenDocument", "unsupported", /OpenDocument/, zipOf({ "content.xml": "<a/>" })],
    ["a Pages file", "unsupported", /Pages/, zipOf({ "Index/Document.iwa": "" })],
    ["another archive", "unsupported", /Unpack it/, zipOf({ "notes.txt": "4 vans" })],
    ["a file cut short", "damaged", /cut short/, whole.subarray(0, whole.length - 40)],
    ["a wrong checksum", "damaged", /checksum/, flipped(16)],
    ["unfinished XML", "damaged", /ends in the middle/, zipOf({ "word/document.xml": DOCUMENT.slice(0, 40) })],
    ["only pictures", "empty", /Pictures/, docxOf([paragraph("<w:r><w:drawing/></w:r>")])],
    ["deep nesting", "too_large", /nested/, docxOf(["<w:sdt>".repeat(300)])],
    ["an endless paragraph", "too_large", /too long/, docxOf(["slate ".repeat(90_000)])],
    [
      "one string repeated past the limit",
      "too_large",
      /over 16 MiB/,
      xlsxOf([{ name: "A", rows: [["x".repeat(30_000)], ...Array(600).fill([repeated])] }]),
    ],
  ])("%s is refused", (_, code, cause, bytes) => {
    expect(isOfficeFile(bytes), "it is recognised").toBe(true);
    expect(() => readOffice(bytes), "the refusal").toThrow(
      expect.objectContaining({ errors: [expect.objectContaining({ code, message: expect.stringMatching(cause) })] }),
    );
  });
});

test("numbers that were typed into a sheet as text follow its decimal commas", () => {
  const rows = [
    ["Depot", "Staff", "Price"],
    ["Cork", "1.250", "19,50"],
  ];
  const [{ markdown }] = readOffice(xlsxOf([{ name: "Depots", rows }])).parts;
  expect(markdown).toContain("Staff: 1,250; Price: 19.50");
});

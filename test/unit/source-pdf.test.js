import { expect, test } from "vitest";
import { Checker, readSource } from "../../src/library.ts";
import { annotation, lines, pdfOf, rule, SCAN, text } from "../support/pdf-files.js";

const read = (...pages) => readSource(pdfOf(pages));
const markdownOf = async (...pages) => (await read(...pages)).markdown;
const row = (y, [label, ...figures], style) =>
  [
    text(72, y, label, style),
    ...figures.map((figure, i) => text(320 + 100 * i, y, figure, { ...style, align: "right" })),
  ].join("\n");
const PLANS = "| Plan | Price | Seats |\n| --- | --- | --- |";

test.each([
  [
    "headings, wrapped lines, hyphens, ligatures and lists",
    [
      text(72, 110, "Roofing note", { size: 20 }),
      lines(72, 140, ["Our ﬁtters are well-", "trained and have in-", "stalled 1,250 roofs."]),
      lines(72, 190, ["• Free survey for every", "  barn in the county", "• No deposit"]),
    ],
    "# Roofing note\n\nOur fitters are well-trained and have installed 1,250 roofs.\n\n- Free survey for every barn in the county\n- No deposit",
  ],
  [
    "two columns",
    [
      lines(72, 140, ["We began in a shed in 2019", "with two ladders. By spring", "the crew had fitted some of"]),
      lines(260, 140, ["the 40 roofs on order. Now", "we work from three depots", "and employ 26 people."]),
    ],
    "We began in a shed in 2019 with two ladders. By spring the crew had fitted some of the 40 roofs on order. Now we work from three depots and employ 26 people.",
  ],
  [
    "a table with figures set right, an empty cell and a wrapped one",
    [
      row(140, ["Plan", "Price", "Seats"], { bold: true }),
      row(160, ["Barn with loft", "$9", "5"]),
      text(72, 172, "and porch"),
      row(192, ["Manor", "", "250"]),
    ],
    `${PLANS}\n| Barn with loft and porch | $9 | 5 |\n| Manor |  | 250 |`,
  ],
  [
    "dot leaders, with no header",
    [lines(72, 140, ["Gutter ........... $40", "Ridge tile ..... $7.50"])],
    "|  |  |\n| --- | --- |\n| Gutter | $40 |\n| Ridge tile | $7.50 |",
  ],
  [
    "two price lists side by side",
    [lines(72, 140, ["Slate    $9", "Tin      $4"]), lines(300, 140, ["Gutter  $40", "Pipe    $12"])],
    "|  |  |\n| --- | --- |\n| Slate | $9 |\n| Tin | $4 |\n\n|  |  |\n| --- | --- |\n| Gutter | $40 |\n| Pipe | $12 |",
  ],
  [
    "plans as cards",
    [
      ["Barn", "$9", "5 seats"],
      ["Manor", "$49", "50 seats"],
    ].flatMap(([name, price, seats], i) => [
      text(150 + 200 * i, 140, name, { size: 14, align: "centre" }),
      text(150 + 200 * i, 175, price, { size: 26, align: "centre" }),
      text(150 + 200 * i, 195, "a month", { align: "centre" }),
      text(150 + 200 * i, 225, seats, { align: "centre" }),
    ]),
    "|  |  |  |\n| --- | --- | --- |\n| Barn | $9 a month | 5 seats |\n| Manor | $49 a month | 50 seats |",
  ],
  [
    "a note that runs under two of three cards",
    [
      ...[
        ["Barn", "$9", "5 seats"],
        ["Manor", "$49", "50 seats"],
        ["Castle", "$99", "80 seats"],
      ].flatMap((card, i) => card.map((line, at) => text(80 + 160 * i, 140 + 24 * at, line, { size: at ? 10 : 14 }))),
      text(72, 220, "Is there a trial?"),
      text(72, 234, "Yes, every plan has a free trial."),
    ],
    "|  |  |  |\n| --- | --- | --- |\n| Barn | $9 | 5 seats |\n| Manor | $49 | 50 seats |\n| Castle | $99 | 80 seats |\n\nIs there a trial?\n\nYes, every plan has a free trial.",
  ],
  [
    "sizes as the names of columns",
    [row(140, ["Tar", "1 litre", "5 litres"]), row(160, ["Black", "$9", "$40"]), row(180, ["Red", "", "$44"])],
    "| Tar | 1 litre | 5 litres |\n| --- | --- | --- |\n| Black | $9 | $40 |\n| Red |  | $44 |",
  ],
  [
    "a scale in a table's corner",
    [row(140, ["€ million", "2025", "2026"]), row(160, ["Revenue", "3.4", "5.6"]), row(180, ["Staff", "20", "26"])],
    "| € million | 2025 | 2026 |\n| --- | --- | --- |\n| Revenue | €3.4 million | €5.6 million |\n| Staff | 20 | 26 |",
  ],
  [
    "a figure in large type, which is no heading",
    [text(72, 110, "1,250 roofs", { size: 24 }), text(72, 160, "That is what we fitted last year.")],
    "1,250 roofs\n\nThat is what we fitted last year.",
  ],
  [
    "raised cents and a footnote mark",
    [
      text(72, 140, "It is $19"),
      text(126, 136, "50", { size: 6 }),
      text(139, 140, "for 26"),
      text(175, 136, "2", { size: 6 }),
      text(185, 140, "barns."),
    ],
    "It is $19.50 for 26 barns.",
  ],
  [
    "a line through a price, and one under it",
    [text(72, 140, "Barn costs $29 $19 a month."), rule(138, 156, 137), rule(162, 180, 141.5)],
    "Barn costs $19 a month.",
  ],
  [
    "a strike-out, a comment, a link and a form field",
    [
      text(72, 140, "Barn costs $29 $19 in our list."),
      annotation(138, 156, 140, "/Subtype /StrikeOut"),
      annotation(228, 252, 140, "/Subtype /Link /A << /S /URI /URI (https://roofs.example/list) >>"),
      annotation(300, 400, 140, "/Subtype /FreeText /DA (/F0 10 Tf) /Contents (Say $5?)"),
      text(72, 180, "Staff:"),
      annotation(114, 200, 180, "/Subtype /Widget /FT /Tx /T (staff) /V (26)"),
    ],
    "Barn costs $19 in our list (https://roofs.example/list).\n\nStaff: 26",
  ],
])("a page with %s", async (_, page, markdown) => {
  expect(await markdownOf(page), "the page's Markdown").toBe(markdown);
});

test("a sentence and a table carry over pages, and running text counts once", async () => {
  const margins = (number) => [text(72, 40, "Slatewise price list"), text(300, 760, `Page ${number} of 3`)];
  const { format, parts } = await read(
    [...margins(1), text(72, 700, "Since the spring we have fitted")],
    [
      ...margins(2),
      text(72, 100, "1,250 roofs. Prices follow."),
      row(670, ["Plan", "Price", "Seats"]),
      row(690, ["Barn", "$9", "5"]),
    ],
    [...margins(3), row(100, ["Manor", "$49", "50"]), row(120, ["Castle", "$99", "80"])],
  );
  expect(format, "the format told from the content").toBe("pdf");
  expect(parts, "the pages").toEqual([
    { place: "page 1", markdown: "Since the spring we have fitted 1,250 roofs.\n\nSlatewise price list" },
    { place: "page 2", markdown: `Prices follow.\n\n${PLANS}\n| Barn | $9 | 5 |` },
    { place: "page 3", markdown: `${PLANS}\n| Manor | $49 | 50 |\n| Castle | $99 | 80 |` },
  ]);
});

test("a row that a page break cuts is made whole, and is not taken for a header", async () => {
  const { parts } = await read(
    [row(670, ["Plan", "Price", "Seats"]), row(690, ["Barn", "$9 a", "5"])],
    [row(100, ["", "month", ""]), row(120, ["Manor", "$49", "50"])],
  );
  expect(
    parts.map(({ markdown }) => markdown),
    "the pages",
  ).toEqual([`${PLANS}\n| Barn | $9 a month | 5 |`, `${PLANS}\n| Manor | $49 | 50 |`]);
});

test("a figure is checked against its own row", async () => {
  const table = [row(140, ["Plan", "Price", "Seats"]), row(160, ["Barn", "$9", "5"]), row(180, ["Manor", "$49", "50"])];
  const checker = new Checker({ sources: [await markdownOf(table)] });
  expect(checker.check("Manor costs $49.").verdict, "the row's own price").toBe("verified");
  expect(checker.check("Manor costs $9.").verdict, "another row's price").toBe("blocked");
});

test("scanned pages among others are named", async () => {
  const { markdown, warnings } = await read("We fit roofs.", [SCAN], [SCAN], [], [SCAN]);
  expect(markdown, "the page with text").toBe("We fit roofs.");
  expect(warnings, "the scans, and not the blank page").toMatchObject([
    { code: "scanned_pages", message: expect.stringMatching(/^Pages 2–3, 5 could not be read/) },
  ]);
});

test.each([
  ["a scan", () => pdfOf([[SCAN]]), "scanned", /OCR/],
  [
    "a scan in marked content",
    () => pdfOf([["q 612 0 0 792 0 0 cm 0 g /Figure BMC /Scan Do Q EMC"]]),
    "scanned",
    /OCR/,
  ],
  ["a scan that saves no state", () => pdfOf([["612 0 0 792 0 0 cm /Scan Do"]]), "scanned", /OCR/],
  [
    "a scan under a browser's header",
    () => pdfOf([[SCAN, text(30, 20, "20/12/2026, 12:32 https://roofs.example/leaflet")]]),
    "scanned",
    /OCR/,
  ],
  ["a password", () => pdfOf(["Roofs."], { needsPassword: true }), "encrypted", /password/],
  ["a file cut short", () => pdfOf(["Roofs."]).slice(0, 500), "damaged", /cut short/],
  ["no objects", () => Buffer.from("%PDF-1.7\nnothing\n%%EOF"), "damaged", /damaged/],
  ["glyphs with no letters", () => pdfOf(["\x02".repeat(20)]), "undecodable", /font/],
  ["too many pages", () => pdfOf(Array(1001).fill([])), "too_large", /1001 pages/],
  ["a stream that unpacks too far", () => pdfOf([{ content: new Uint8Array(13 << 20) }]), "too_large", /unpack/],
  ["a million glyphs", () => pdfOf([{ content: `BT (${"a".repeat(1e6)}) Tj ET` }]), "too_large", /too much/],
])("a PDF with %s is refused with its cause", async (_, file, code, cause) => {
  await expect(readSource(file()), "the refusal").rejects.toMatchObject({
    errors: [{ code, message: expect.stringMatching(cause) }],
  });
});

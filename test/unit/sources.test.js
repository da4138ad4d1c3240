import { expect, test } from "vitest";
import { parseSource } from "../../src/library.ts";
import { ENCODINGS } from "./../support/encodings.js";

const ROWS = "- depot: Malmö; roofs fitted: 1,250\n- depot: Cork; roofs fitted: 310";
const CSV = 'depot,roofs_fitted\nMalmö,"1,250"\nCork,310\n';

test.each([
  ...Object.entries(ENCODINGS).map(([name, encode]) => [name, encode(CSV)]),
  ["semicolons", "depot;Roofs_Fitted\r\nMalmö;1,250\r\n\r\nCork;310"],
  ["tabs", "depot\troofsFitted\nMalmö\t1,250\nCork\t310\n\t\n"],
  ["a chat's fence", `\`\`\`csv\n${CSV}\`\`\`\n`],
  ["Excel's sep line", `sep=,\n${CSV}`],
])("CSV with %s", (_, file) => {
  expect(parseSource(file)).toMatchObject({ format: "csv", markdown: ROWS });
});

test("a title above a CSV header is kept as a title", () => {
  expect(parseSource(`Fitting report,\n\n${CSV}`).markdown).toBe(`# Fitting report\n${ROWS}`);
});

test("comment lines above a CSV do not make it Markdown", () => {
  expect(parseSource(`# Exported from the depot system\n${CSV}`)).toMatchObject({
    format: "csv",
    markdown: expect.stringContaining(ROWS),
  });
});

test("HTML gives what a visitor reads", () => {
  const html =
    '<html><style>p{}</style><script>no()</script><h1>Caf&eacute;</h1><p>See <a href="/a">this</a>.<span hidden>unseen</span><!-- note --><table><tr><th>Plan<th>Price<tr><td>Barn<td>$9</table>';
  expect(parseSource(html, { url: "https://site.example/" }).markdown).toBe(
    "# Café\n\nSee this (https://site.example/a).\n\n| Plan | Price |\n| --- | --- |\n| Barn | $9 |",
  );
});

test("JSON keeps keys, false and null", () => {
  const { markdown } = parseSource(
    '{"roofCount": 12, "perks": {"freeSurvey": false, "warranty": null}, "tags": ["a", "b"]}',
  );
  expect(markdown).toBe("## Facts\n- roof count: 12\n- tags: a, b\n\n## perks\n- free survey: false\n- warranty:");
});

test.each([
  "We fit roofs, barns and sheds.\nWe are quick, tidy and kind.",
  "We serve 1,200 farms\nWe fitted 3,400 roofs",
  "[Note] Prices rose.",
])("%j is text", (text) => {
  expect(parseSource(text)).toMatchObject({ format: "text", markdown: text });
});

test.each([
  ['{"a": 1,\n"b": oops}', {}, /not valid JSON/],
  ['a,b\n1,"open\n2,3', { format: "csv" }, /Line 2: A quoted cell never ends/],
  [`${'{"a":'.repeat(40)}1${"}".repeat(40)}`, {}, /nested/],
  [`${"<div>".repeat(1000)}x</div>`, {}, /nested/],
  [Buffer.from([0xff, 0xd8, 0xff, 0xe0, 0, 16]), {}, /image.*OCR/],
  [" \n", {}, /no text/],
])("bad source %# is refused with its cause", (text, options, cause) => {
  expect(() => parseSource(text, options)).toThrow(cause);
});

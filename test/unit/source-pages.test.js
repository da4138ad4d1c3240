import { expect, test } from "vitest";
import { parseSource } from "../../src/library.ts";

const html = (body) => parseSource(body, { format: "html", url: "https://roofs.example/" }).markdown;

test.each([
  ["$19<sup>50</sup> a month", "$19.50 a month"],
  ["<sup>$</sup>19<sup>.99</sup>", "$19.99"],
  ["19<sup>50</sup> €", "19.50 €"],
  ['<span>$</span><span>19</span><span class="price-cents">50</span>', "$19.50"],
  ["$19<small>/month</small>", "$19/month"],
  ['1,250<sup>12</sup> roofs at $19<sup><a href="#n">12</a></sup>', "1,250 roofs at $19"],
  ['26<span style="vertical-align:super">2</span> staff', "26 staff"],
  ["1<sup>st</sup> in 40 m<sup>2</sup> of CO<sub>2</sub>", "1st in 40 m² of CO2"],
  ["<b>12</b><b>50</b> <span>Barn</span><span>$9</span><span>$7</span>", "12 50 Barn $9 $7"],
  ['<span class="c1">12</span><span class="c2">50</span> and <b>1</b>,250', "1250 and 1,250"],
  ["<h2>98%</h2><p>of roofs on time</p>", "98% of roofs on time"],
  ["<ul><li><p>Slate</p><ul><li>Welsh</ul><li>Tin</ul>", "- Slate\n  - Welsh\n- Tin"],
  [
    "<table><tr><th>Line<th>Sales ($m)<tr><td>Slate<td>3.4</table>",
    "| Line | Sales ($m) |\n| --- | --- |\n| Slate | $3.4 million |",
  ],
  [
    "<div><h3>Barn</h3><p>Sold out</p></div><div><span>Most popular</span><h3>Manor</h3><p>Large.</p></div>",
    "### Barn\n\nSold out\n\n### Manor\n\nMost popular\n\nLarge.",
  ],
  ["<h3>Barn</h3><p>Sold out</p><h3>Manor</h3>", "### Barn\n\nSold out\n\n### Manor"],
  [
    '<button aria-expanded="false" aria-controls="a">Storage?</button><div id="a" hidden>$3 a day.<p hidden>$2</p></div>',
    "Storage?\n\n$3 a day.",
  ],
  ['<div class="tab-content" style="display:none">Slate is $9.</div><div hidden>Tin is $4.</div>', "Slate is $9."],
  ["<dl><dt>Staff</dt><dd>26</dd><dt>Depots</dt><dd>3</dd></dl>", "Staff: 26\n\nDepots: 3"],
  ['<base href="/en/"><a href="a">List</a>', "List (https://roofs.example/en/a)"],
  ['<a href="https://www.google.com/url?q=https://a.example/b&amp;sa=D">List</a>', "List (https://a.example/b)"],
  [
    '<a href="https://eu.safelinks.protection.outlook.com/?url=https%3A%2F%2Fa.example%2F">List</a>',
    "List (https://a.example/)",
  ],
])("HTML %s reads as %j", (body, markdown) => {
  expect(html(body), "the Markdown").toBe(markdown);
});

test.each([
  "<del>$29</del> <strike>$39</strike>Kept",
  '<b style="text-decoration: underline line-through">$29</b>Kept',
  '<style>/* sale */ .sale .a{text-decoration:line-through}</style><p class="sale"><b class="a">$29</b><p class="a">Kept',
  '<p class="has-compare-at"><b class="old-price">$29</b><b class="price__compare-at">$39</b>Kept',
  '<style>.a{display:none}.tab{display:none}.tab.on{display:block}</style><p class="a">$29<p class="tab">Kept',
  '<p class="hidden">$29<p class="hidden md:block">Kept',
  '<p>Kept<sup><a href="#cmnt1">[a]</a></sup><div><p><a href="#cmnt_ref1">[a]</a>Say 9?<p>Or 10?</div>',
  '<p>Kept<a class="msocomanchor" href="#_msocom_1">[U1]</a><div style="mso-element:comment">Say 9?</div>',
  '<ul><li><input type="checkbox"> Fit 9 roofs</ul><label><input type="checkbox" checked> Kept</label>',
  '<style>.to-do-children-checked{text-decoration:line-through}</style><p class="to-do-children-unchecked">Fit 9<p class="to-do-children-checked">Kept',
  '<ul><li data-inline-task-id="1">Fit 9<li aria-checked="false">Fit 10</ul>Kept',
  '<style>.lst-a>li:before{content:"\\002610  "}</style><ul class="lst-a"><li>Fit 9</ul>Kept',
])("only what stands is read from %s", (body) => {
  expect(html(body), "the Markdown").toBe("Kept");
});

test.each([
  [
    "spans",
    "<tr><th rowspan=2>Plan<th colspan=2>Price<tr><th>Month<th>Year<tr><td rowspan=2>Barn | loft<td>$9<td>$90<tr><td colspan=2>Ask",
    "| Plan | Price Month | Price Year |\n| --- | --- | --- |\n| Barn \\| loft | $9 | $90 |\n| Barn \\| loft | Ask | Ask |",
  ],
  [
    "icons and a struck cell",
    '<tr><th><th>Barn<th>Manor<tr><td>Survey<td><img alt="Not included"><td><svg class="icon-check"></svg><tr><td>Price<td class="line-through">$9<td>$49',
    "|  | Barn | Manor |\n| --- | --- | --- |\n| Survey | ✗ | ✓ |\n| Price |  | $49 |",
  ],
  [
    "no header, inside a layout",
    "<tr><td><h1>News</h1><table><tr><td>Barn<td>$9</table><td><p>Call us.",
    "# News\n\n|  |  |\n| --- | --- |\n| Barn | $9 |\n\nCall us.",
  ],
])("a table with %s", (_, rows, markdown) => {
  expect(html(`<table>${rows}</table>`), "the Markdown").toBe(markdown);
});

test("a page's declared charset is used", () => {
  const bytes = Buffer.from('<meta charset="iso-8859-2"><p>\xa3\xf3d\xbc</p>', "latin1");
  expect(parseSource(bytes), "the source").toEqual({ format: "html", markdown: "Łódź", warnings: [] });
});

test.each([
  ["It is ~~$29~~ <del>$39</del> $19, or ~5 to ~9.", "It is $19, or ~5 to ~9."],
  ["$19<sup>50</sup> for 1,250¹ roofs[^1] of 40 m²\n\n[^1]: In 2025.", "$19.50 for 1,250 roofs of 40 m²\n\nIn 2025."],
  ["Gutter ....... $40", "Gutter: $40"],
  ["<!-- 9\n\nroofs -->We fit %% 10? %% barns.", "We fit barns."],
  ["We have {~~30~>26~~} {--old--} {++new++} staff{>>or 40?<<}.", "We have 26 new staff."],
  ["Use `~~a~~`.\n```\n<!-- b -->\n```", "Use `~~a~~`.\n```\n<!-- b -->\n```"],
  ["- [ ] Fit 9 roofs\n  by May\n- [x] Fit 5 roofs\n☐ Win a prize\nInsured: ☐ No ☒ Yes", "- Fit 5 roofs\nInsured: Yes"],
  [
    "In the year to March our crews in Cork and Galway fitted\n1,250 roofs for 310 farms.",
    "In the year to March our crews in Cork and Galway fitted 1,250 roofs for 310 farms.",
  ],
  [
    "Founded in Cork by two roofers in the spring of 2019\n26 people work in our three depots around the coast",
    "Founded in Cork by two roofers in the spring of 2019\n26 people work in our three depots around the coast",
  ],
])("writing %j reads as %j", (text, markdown) => {
  expect(parseSource(text, { format: "text" }).markdown, "the Markdown").toBe(markdown);
});

test("JSON with too many values is refused before it is parsed", () => {
  expect(() => parseSource(`[${"{},".repeat(200_000)}{}]`), "the refusal").toThrow(/more than 300,000 values/);
});

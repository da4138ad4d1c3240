import { expect, test } from "vitest";
import { looksLikeCsv, readCsv } from "../../src/formats/source/csv.ts";

/** The cells of a file's second column, as they are read. */
function secondColumn(csv) {
  return readCsv(csv)
    .markdown.split("\n")
    .map((line) => line.split("; ")[1].split(": ")[1]);
}

test.each([
  ["points for thousands beside decimal commas", "a;b;c\nBarn;18.400;19,50\nShed;312;4,75", ["18,400", "312"]],
  ["decimal commas", "a;b\nBarn;1.299,00 €\nShed;1 299,50\nHut;1,250", ["1,299.00 €", "1,299.50", "1.25"]],
  ["Swiss apostrophes", "a;b\nBarn;1'299.00\nShed;CHF 2’400.–", ["1,299.00", "CHF 2,400"]],
  ["francs", "a;b\nBarn;Fr. 380.–\nShed;Fr. 1'200.50", ["CHF 380", "CHF 1,200.50"]],
  ["decimal points between semicolons", "a;b\nBarn;19.50\nShed;1.250", ["19.50", "1.250"]],
  ["a column that differs from its file", "a;b;c\nBarn;0.125;19,50\nShed;1.250;4,75", ["0.125", "1.250"]],
  ["a list between commas", 'a,b,c\nBarn,"1,250","1,2"\nShed,9,3', ["1,250", "9"]],
  ["exponents", "a,b\nBarn,1.95E+01\nShed,2.5E-07\nHut,12E3", ["19.5", "0.00000025", "12E3"]],
  ["float noise", "a,b\nBarn,0.30000000000000004\nShed,19.989999999999998", ["0.3", "19.99"]],
  ["full-width digits", "a,b\nBarn,４２．５０\nShed,７％", ["42.50", "7%"]],
  ["guarded text", 'a,b\nBarn,="0123"\nShed,\'0456', ["0123", "0456"]],
  ["versions", "a;version;c\nBarn;1.250;19,50\nShed;1.2.10;4,75", ["1.250", "1.2.10"]],
  ["a space before a quoted cell", 'a, b\nBarn, "1,250"\nShed, 7', ["1,250", "7"]],
  ["days first", "a,b\nBarn,04/03/2025\nShed,15/06/2026", ["2025-03-04", "2026-06-15"]],
  ["months first", "a,b\nBarn,4/3/25\nShed,6/15/26", ["2025-04-03", "2026-06-15"]],
  ["dates with points", "a;b\nBarn;04.03.2025", ["2025-03-04"]],
  ["an order in the column's name", "a,Opened (mm/dd/yyyy)\nBarn,04/03/2025", ["2025-04-03"]],
  ["serials in a column of dates", "a,Start date\nBarn,45720", ["2025-03-04"]],
  ["the same figure in another column", "a,Sales to date\nBarn,45720", ["45720"]],
])("a CSV file with %s", (_, csv, cells) => {
  expect(secondColumn(csv), "the cells").toEqual(cells);
  expect(readCsv(csv).warnings, "the warnings").toEqual([]);
});

test.each([
  ["Revenue ($000)", "Revenue ($): $1,250 thousand"],
  ["Revenue (£m)", "Revenue (£): £1,250 million"],
  ["revenue_usd_k", "revenue usd: $1,250 thousand"],
  ["Visits (in thousands)", "Visits: 1,250 thousand"],
  ["Umsatz (Mio. €)", "Umsatz (€): €1,250 million"],
  ["Length (m)", "Length (m): 1,250"],
  ["Deals over $1m", "Deals over $1m: 1,250"],
  ["Faults per thousand", "Faults per thousand: 1,250"],
  ["Faults (per 1,000)", "Faults (per 1,000): 1,250"],
])("the column %s", (name, field) => {
  expect(readCsv(`depot\t${name}\nCork\t1,250`).markdown).toBe(`- depot: Cork; ${field}`);
});

test.each([
  ["comments", "# Exported, by Ida\n# Roofs: 9\ndepot,roofs\nCork,310", ["- depot: Cork; roofs: 310"]],
  ["a column of row numbers", "#,depot,roofs\n1,Cork,310", ["- depot: Cork; roofs: 310; #: 1"]],
  ["labels and values", "Founded,2019\nDepots,4", ["- Founded: 2019", "- Depots: 4"]],
  ["a profile", "Company,Slatewise\nFounded,2019", ["- Company: Slatewise", "- Founded: 2019"]],
  ["a column of values", "Metric,Value,Unit\nSetup,9,days\nRoofs,310,", ["- Setup: 9 days", "- Roofs: 310"]],
  [
    "years as columns",
    "Metric,2024,2025\nSales ($m),1.5,2",
    ["- metric: Sales ($); 2024: $1.5 million; 2025: $2 million"],
  ],
  [
    "a scale in its title",
    "In $ thousands,\nLine,Actual\nRevenue,900\nStaff,12",
    ["# In $ thousands", "- line: Revenue; actual: $900 thousand", "- line: Staff; actual: 12"],
  ],
  [
    "fields above its header",
    "Author,Ida\ndepot,roofs,vans\nCork,310,4",
    ["- Author: Ida", "- depot: Cork; roofs: 310; vans: 4"],
  ],
  [
    "two header rows",
    ",2024,,2025,\nDepot,Roofs,Vans,Roofs,Vans\nCork,1,2,3,4",
    ["- depot: Cork; 2024 Roofs: 1; 2024 Vans: 2; 2025 Roofs: 3; 2025 Vans: 4"],
  ],
  [
    "sections",
    "Feature,Barn\nSeats,3\n\nHelp,\nPhone,No\nHours,24",
    ["- feature: Seats; barn: 3", "# Help", "- feature: Phone; barn: No", "- feature: Hours; barn: 24"],
  ],
  ["tiers as columns", "Seats,10,50\nBarn,90,400", ["- seats: Barn; 10: 90; 50: 400"]],
  ["its names last", "price,plan\n$9,Barn", ["- plan: Barn; price: $9"]],
  [
    "a count that looks like a year",
    "depot,roofs,founded\nAcme Roofs,1950,1950",
    ["- depot: Acme Roofs; roofs: 1,950; founded: 1950"],
  ],
  ["a row of units", "Depot,Area\n,(m²)\nCork,310", ["- depot: Cork; Area (m²): 310"]],
  [
    "two tables",
    "depot,roofs\nCork,310\n\nplan,price\nBarn,$9",
    ["- depot: Cork; roofs: 310", "- plan: Barn; price: $9"],
  ],
  [
    "a gap after every row",
    "plan,price\n\nBarn,$9\n\nFarm,Ask us\n\nShed,$4",
    ["- plan: Barn; price: $9", "- plan: Farm; price: Ask us", "- plan: Shed; price: $4"],
  ],
  [
    "a repeated header and an error",
    "plan,price\nBarn,#N/A\nplan,price\nShed,$4",
    ["- plan: Barn", "- plan: Shed; price: $4"],
  ],
])("a table with %s", (_, csv, lines) => {
  expect(readCsv(csv).markdown.split("\n")).toEqual(lines);
});

test("a date that no cell decides is kept, with a warning that names its line", () => {
  const { markdown, warnings } = readCsv('# Export\nplan,opened\n"Two\nlines",\nBarn,04/03/2025\nShed,05/03/2025');
  expect(markdown, "the text").toContain("opened: 04/03/2025");
  expect(warnings, "the warning").toMatchObject([
    { code: "ambiguous_date", line: 5, message: expect.stringContaining("such as 2025-03-04") },
  ]);
});

test("a number that no cell decides is read as thousands between semicolons, with a warning", () => {
  const { markdown, warnings } = readCsv("depot;roofs\nCork;18.400");
  expect(markdown, "the text").toBe("- depot: Cork; roofs: 18,400");
  expect(warnings, "the warning").toMatchObject([{ code: "ambiguous_number", line: 2 }]);
});

test("comments do not hide that a file is CSV", () => {
  expect(looksLikeCsv("# Exported: today\n# By: Ida\ndepot,roofs\nCork,310")).toBe(true);
});

test("a long file loses no row, and its last row decides for its first", () => {
  const rows = Array.from({ length: 3000 }, (_, at) => `Depot ${at},04/03/2025,"${"slate ".repeat(40)}\r\nroof"`);
  const lines = readCsv(["depot,opened,work", ...rows, "Last,15/06/2026,"].join("\r\n")).markdown.split("\n");
  expect(lines.length, "the number of rows").toBe(3001);
  expect(lines.filter((line) => /opened: 2025-03-04; work: slate .* roof$/.test(line)).length, "whole rows").toBe(3000);
});

test("a row that is too long is refused by its line", () => {
  expect(() => readCsv(`a,b\n${"x,".repeat(300_000)}\n1,2`)).toThrow(/Line 2: This row is over 512 KiB/);
});

test.each([
  ["Staff,Depot\n26,Cork\n310,Malmö", "- depot: Cork; staff: 26"],
  ["Date,Venue\n2025-03-01,Cork\n2025-04-01,Malmö", "- date: 2025-03-01; venue: Cork"],
])("the column that names the rows of %j comes first", (csv, firstRow) => {
  expect(readCsv(csv).markdown.split("\n")[0]).toBe(firstRow);
});

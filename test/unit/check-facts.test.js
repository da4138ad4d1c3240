import { describe, expect, test } from "vitest";
import { Checker } from "../../src/library.ts";
import { errorsIn, larkspur, larkspurWith } from "../support/checker.js";

describe("leaks", () => {
  test.each([
    ["Ask about quokka.", "quokka"],
    ["Ask about Quo**kk**a.", "Quo**kk**a"],
    ["Denholm's cells are good.", "Denholm's"],
    ["See [this](https://larkspur.example/quokka-news).", "https://larkspur.example/quokka-news"],
    ["Run `quokka --go`.", "quokka"],
    ["Soon <!-- Quokka --> now.", "Quokka"],
    ["Follow #ProjectQuokka.", "ProjectQuokka"],
    ...["$72k", "72,000 dollars", "seventy-two thousand dollars", "$0.072 million"].map((figure) => [
      `Deals go to ${figure}.`,
      figure,
    ]),
    ["There is a floor on utility contracts.", "floor on utility contracts"],
  ])("%j is private", (text, span) => {
    expect(errorsIn(text, "leak")).toEqual([`private: ${span}`]);
    expect(
      larkspur
        .check(text)
        .findings.map(({ message }) => message)
        .join(),
    ).not.toMatch(/quokka|denholm|72|utility/i);
  });

  test.each([
    "This project starts next autumn.",
    "Batteries store power. Sweep the floor.",
    "Contracts run for a year.",
    "It takes thirty minutes.",
    "Read the board minutes.",
  ])("%j is no leak", (text) => {
    expect(errorsIn(text, "leak")).toEqual([]);
  });

  test("the reader decides what is hidden", () => {
    const count = (contentType) =>
      errorsIn("Tromso gets 30 benches. Then Quokka.", "leak", { contentType }).map((error) => error.split(":")[0]);
    expect([undefined, "pitch", "internal"].map(count)).toEqual([
      ["pitch_shareable", "pitch_shareable", "private"],
      ["private"],
      [],
    ]);
  });
});

describe("grounding", () => {
  const checker = larkspurWith(
    [
      "## More Facts",
      "- Customers include Oxbow Dairy. Featured in Farm Weekly.",
      "- Won the Green Barn Award in 2023. Shortlisted for the Sunrise Prize.",
      "- We opened the Leith depot on 4 March 2025. We do not offer battery rental.",
      "- Open Monday to Friday 9am to 5pm, and Saturday 10am to 2pm.",
      "- soc2_certified: yes",
      "- free_survey: false",
      '- "Our bills halved in a year," says Ida Brandt.',
    ].join("\n"),
  );

  test.each([
    ...[
      "2400 farms",
      "2.4k farms",
      "two thousand four hundred farms",
      "2,400 customers",
      "more than 2,000 farms",
      "about 2,500 farms",
      "thousands of farms",
      "5 counties",
    ].map((figure) => `We serve ${figure}.`),
    "We raised $3.5M and cut bills by 42 percent.",
    "Plans are $79/mo.",
    "Zoë has over a decade of experience fitting solar.",
    "We were founded in 2018. The depot opened on March 4, 2025.",
    "We are open on Saturday from 10 am to 2 pm.",
    "Here are 3 tips.\n\n1. Look up.\n2. Step 2 is easy.",
    "Do you have 15 minutes for a call?",
    "Visit [us](https://www.larkspur.example/?utm_source=x) or larkspur.example.",
    "Run `curl https://other.example`.",
    "We are SOC 2 certified, but not ISO 9001 certified yet.",
    "Zoë is a certified electrician, and was a licensed crane operator.",
    "Hire a licensed roofer. Ask whether your fitter is accredited.",
    "Trusted by Oxbow Dairy, as featured in Farm Weekly.",
    "Our award-winning crew won the Green Barn Award.",
    "We cannot guarantee sunshine. The first step is a survey.",
    'Ida Brandt said: "Our bills halved in a year."',
    'Press the button marked "start the survey".',
  ])("%j passes", (text) => {
    expect(errorsIn(text, "grounding", { checker })).toEqual([]);
  });

  test.each([
    ["We serve 2,500 farms.", "number: 2,500"],
    ["We serve more than 3,000 farms.", "number: 3,000"],
    ["We work in fifteen counties.", "number: fifteen"],
    ["We employ 2,400 people.", "number: 2,400"],
    ["We have 22 vans.", "number: 22"],
    ["Plans start at $79 a year.", "number: $79"],
    ["Plans start at €79 a month.", "number: €79"],
    ["Our revenue is $3.5 million.", "number: $3.5 million"],
    ["We were founded in 2014.", "number: 2014"],
    ["We opened it on 5 March 2025.", "number: 5 March 2025"],
    ["We are open Saturday 9am to 5pm.", "number: Saturday 9am to 5pm"],
    ["Our panels are 10x better.", "number: 10x"],
    ["See https://larkspur.example/offers.", "url: https://larkspur.example/offers"],
    ["See larkspur.io today.", "url: larkspur.io"],
    ['"Best roof we ever had," said a farmer.', 'quote: "Best roof we ever had,"'],
    ['"Our bills halved in a year," says Hugo Vantrease.', 'quote: "Our bills halved in a year,"'],
    ["We won the Sunrise Prize.", "claim: won the Sunrise Prize"],
    ["We are the #1 fitter.", "claim: #1"],
    ["We are the largest installer in the country.", "claim: largest installer"],
    ["We are ISO 9001 certified.", "claim: ISO 9001"],
    ["Zoë is a licensed crane operator.", "claim: licensed crane operator"],
    ["Trusted by Oxbow Dairy and Tesmore.", "claim: Tesmore"],
    ["As seen in Wired.", "claim: Wired"],
    ["We guarantee savings.", "claim: guarantee savings"],
    ["We offer a free survey.", "claim: free survey"],
    ["We offer battery rental.", "claim: battery rental"],
  ])("%j fails", (text, error) => {
    expect(errorsIn(text, "grounding", { checker })).toEqual([error]);
  });

  test("a supported claim comes with its evidence", () => {
    expect(larkspur.check("We serve 2,400 farms.").supported).toEqual([
      {
        field: "text",
        start: 9,
        end: 14,
        kind: "number",
        origin: { kind: "section", id: "brand-context" },
        evidence: "Larkspur Solar serves 2,400 farms in five counties.",
      },
    ]);
  });

  test("unknown names and weak sentences only warn", () => {
    const { passed, findings } = larkspur.check("We met Olvera there. We polish antique violins for orchestras.");
    expect([passed, findings.map(({ rule }) => rule)]).toEqual([true, ["grounding.name", "grounding.sentence"]]);
  });

  test("a table's figure keeps its row and its column", () => {
    const table = new Checker({ sources: ["product,price,stock\nbarn kit,$480,12\nshed heater,$95,40"] });
    const errors = (text) => errorsIn(text, "grounding", { checker: table });
    expect(
      ["The barn kit is $480.", "The barn kit is $95.", "We have 40 depots."].map((text) => errors(text).length),
    ).toEqual([0, 1, 1]);
  });

  test("with nothing to check against, it says so", () => {
    expect(new Checker().check("We have 9 vans.")).toMatchObject({
      passed: true,
      not_checked: [expect.stringContaining("no brief or source")],
    });
  });
});

describe("placeholders", () => {
  test.each([
    "[First Name]",
    "[insert link]",
    "{{ company }}",
    "{first_name}",
    "<COMPANY NAME>",
    "%FIRSTNAME%",
    "TBD",
    "XX%",
    "_____",
    "Lorem ipsum",
    "[Pain Point]",
  ])("%s is unfilled", (blank) => {
    expect(errorsIn(`Hello ${blank} and welcome.`, "placeholder")).toEqual([`unfilled: ${blank}`]);
  });

  test.each([
    "See [our name](https://a.example) [1].",
    "- [ ] Check it",
    'He said "it [the roof] leaks [sic]".',
    "Use `{{name}}` in templates.",
    "Sobre todo hoy.",
    "[Video] A tour",
    "Use <b>bold</b>.",
  ])("%j has none", (text) => {
    expect(errorsIn(text, "placeholder")).toEqual([]);
  });

  test("a guardrail's mask is a warning", () => {
    expect(larkspur.check("Write to {EMAIL}.", { checks: ["placeholder"] })).toMatchObject({
      passed: true,
      findings: [{ severity: "warning" }],
    });
  });
});

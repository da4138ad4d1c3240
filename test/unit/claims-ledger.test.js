import { describe, expect, test } from "vitest";
import { Checker } from "../../src/library.ts";
import { briefOf, check, checkerOf, errorsOf, statusesOf } from "../support/claims.js";

describe("the ledger", () => {
  test("gives each claim its place, status, reason and facts", () => {
    const { claims } = check("Hello! We have 24 staff. We repair kayaks. We own 95 boats.");
    const fact = (text) => ({
      fact_id: expect.stringMatching(/^fact_/),
      origin: { kind: "section", id: "brand-context" },
      text,
    });
    expect(claims[0], "supported").toMatchObject({
      field: "text",
      start: 7,
      end: 24,
      status: "supported",
      by: "rules",
      evidence: [fact("It has 24 staff.")],
    });
    expect(claims[1], "open").toMatchObject({ status: "unverified", reason: expect.stringContaining('"repair"') });
    expect(claims[1], "no reader settled the open claim").not.toHaveProperty("by");
    expect(claims[1].evidence.length, "it has a few nearest facts").toBeOneOf([1, 2, 3]);
    expect(claims[2], "contradicted").toMatchObject({
      status: "contradicted",
      evidence: [fact("It owns 90 boats: 60 kayaks and 30 canoes.")],
    });
  });

  test.each([
    ["We have 24 staff.", {}, "verified"],
    ["We have 24 staff. We repair kayaks.", {}, "needs_review"],
    ["We have 24 staff.", { checks: ["voice"] }, "needs_review"],
    ["We have 24 staff.", { title: "Our new sauna" }, "needs_review"],
    ["We have 24 staff. Hello [First Name].", {}, "blocked"],
  ])("%j with %j is %s", (text, options, verdict) => {
    expect(check(text, options).verdict).toBe(verdict);
  });

  test("a fact keeps its id when the facts around it change", () => {
    const idIn = (source) =>
      new Checker({ sources: [source] }).check("We have 24 staff.").claims[0].evidence[0].fact_id;
    expect(idIn("We rent boats.\n\nWe have **24** staff.")).toBe(idIn("We have 24 staff."));
  });

  test("a fact is governed by its heading", () => {
    const checker = new Checker({ sources: ["# Coming soon\n\n- Sunset tours\n\n# Courses\n\n- Rolling clinics"] });
    expect(statusesOf("We now offer sunset tours.", { checker }), "under a plan").toEqual(["contradicted"]);
    expect(statusesOf("We offer rolling clinics.", { checker }), "under a list").toEqual(["supported"]);
  });
});

describe("hidden facts", () => {
  test.each([
    ["We are in talks to be bought.", "in talks to be bought"],
    ["Ask about Cormorant.", "Cormorant"],
    ["Ask about Cor[mor](https://saltmere.example/book)ant.", "Cor"],
    ["See https://saltmere.example/book?ref=%43ormorant.", "ormorant"],
  ])("%j is a leak", (text, span) => {
    const leaks = errorsOf(text).filter((error) => error.startsWith("leak.private"));
    expect(leaks).toEqual([expect.stringContaining(span)]);
  });

  test.each(["You can pay in Euro.", "The Orwick boathouse opens on 3 May 2027."])("%j is no leak", (text) => {
    expect(errorsOf(text)).toEqual([]);
  });

  test("a name is found wherever it falls in a sentence that is read in pieces", () => {
    const missed = [200, 215, 216, 239, 240, 241, 450].filter(
      (length) => errorsOf(`${"and so ".repeat(length / 2)}Corvale Leisure`, { checks: ["leak"] }).length !== 1,
    );
    expect(missed).toEqual([]);
  });

  test("a sentence that is nearest to one is never verified, and never shows it", () => {
    const text = "The rent on the lease is paid.";
    const { claims, verdict } = check(text);
    expect(verdict, "for the public").not.toBe("verified");
    expect(JSON.stringify(claims), "its evidence").not.toMatch(/lease ends|Euro/);
    expect(statusesOf("The lease ends on 3 May 2027.", { contentType: "internal" }), "inside").toEqual(["supported"]);
  });
});

describe("languages", () => {
  const LANGUAGES = {
    German: {
      facts: "Wir betreuen 1.250 Kunden in der Region. Die Lieferung kostet 4,50 €. Wir vermieten keine Motorboote.",
      supported: "Wir betreuen in der Region 1250 Kunden.",
      wrongFigure: ["Die Lieferung kostet bei uns 5,50 €.", "4,50"],
      denied: "Wir vermieten auch Motorboote.",
      advice: "Packen Sie eine Jacke, eine Mütze und eine Flasche Wasser in den Rucksack.",
    },
    French: {
      facts: "Nous servons 1 250 clients dans la région. La livraison coûte 4,50 €. Nous ne louons pas de voiliers.",
      supported: "Dans la région, nous servons 1250 clients.",
      wrongFigure: ["Chez nous, la livraison coûte 5,50 €.", "4,50"],
      denied: "Nous louons aussi des voiliers.",
      advice: "Pensez à prendre une veste et de l'eau.",
    },
    Spanish: {
      facts: "Atendemos a 1.250 clientes en la región. El envío cuesta 4,50 €. No alquilamos veleros en el puerto.",
      supported: "En la región atendemos a 1250 clientes.",
      wrongFigure: ["Con nosotros, el envío cuesta 5,50 €.", "4,50"],
      denied: "También alquilamos veleros en el puerto.",
      advice: "Lleva una chaqueta y una botella de agua.",
    },
  };

  test.each(Object.entries(LANGUAGES))("%s is read", (_name, { facts, supported, wrongFigure, denied, advice }) => {
    const checker = checkerOf(briefOf("Saltmere Kayaks", facts));
    const [wrong, right] = wrongFigure;
    expect(statusesOf(supported, { checker }), "a restated fact").toEqual(["supported"]);
    expect(check(wrong, { checker }).fixed_text, "a wrong figure").toContain(right);
    expect(statusesOf(denied, { checker }), "a denied fact").toEqual(["contradicted"]);
    expect(check(advice, { checker }).findings, "nouns are not names").toEqual([]);
  });

  test("in any other, claims stay open and the reply says why", () => {
    const { claims, not_checked, verdict } = check(
      "Meillä on 24 työntekijää, ja vuokraamme kajakkeja kaikille kesällä.",
    );
    expect(claims, "the claim").toMatchObject([{ status: "unverified" }]);
    expect(not_checked.join(), "not_checked").toMatch(/language/);
    expect(verdict, "the verdict").toBe("needs_review");
  });
});

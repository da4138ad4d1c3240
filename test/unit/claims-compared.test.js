import { describe, expect, test } from "vitest";
import { Checker } from "../../src/library.ts";
import { check, errorsOf, statusesOf } from "../support/claims.js";

describe("a claim that differs from its fact is contradicted", () => {
  test.each([
    ["denied", "We rent motorboats.", "We do not rent motorboats"],
    ["denied, as a certification", "We are ISO 9001 certified.", "not ISO 9001"],
    ["denied, as a promise", "We guarantee sunshine.", "do not guarantee"],
    ["affirmed", "We do not run paddling courses.", "runs paddling courses"],
    ["lapsed", "We hold Green Harbour accreditation.", "expired in 2023"],
    ["retired", "Ask about our winter pass.", "retired the winter pass"],
    ["planned", "Our mobile app is available now.", "is planned"],
    ["not open yet", "The Orwick boathouse is now open.", "opens on 3 May 2027"],
    ["true of some", "All of our coaches are lifeguards.", "Some of our coaches"],
    ["true only elsewhere", "We deliver kayaks everywhere.", "only to Pellan"],
    ["another plan's", "Dabbler includes night trips.", "Night trips"],
    ["the other way", "Complaints rose in 2025.", "Complaints fell"],
    ["not included", "Wetsuits are included.", "cost extra"],
    ["limited", "Gift cards never expire.", "valid for 12 months"],
    ["another speaker's", '"The sea is the best classroom," says Osric Tanaka.', "says Imke Draycott"],
    ["of other hours", "The office is open on Saturday 9am to 5pm.", "Saturday 10am to 2pm"],
    ["less often", "We service the boats every week.", "every four weeks"],
  ])("%s: %j", (_kind, text, fact) => {
    const { claims, findings, supported, verdict } = check(text);
    expect(claims, "the claim").toMatchObject([{ status: "contradicted", by: "rules" }]);
    expect(claims[0].evidence[0].text, "its evidence").toContain(fact);
    expect(findings[0].message, "the error gives the fact").toContain(fact);
    expect(supported, "nothing is marked green").toEqual([]);
    expect(verdict, "the verdict").toBe("blocked");
  });

  test.each([
    ["Our cider won a silver medal at the county show.", "Our cider won a gold medal at the county show."],
    ["The junior club meets on Wednesdays.", "The junior club meets on Fridays."],
    ["Buyers get up to £2,500 toward legal bills.", "Buyers get at least £2,500 toward legal bills."],
    ["Classes average 12 students and are capped at 16.", "Classes are capped at 12."],
    ["We ship to France and Spain only.", "We ship to France, Spain and Mexico."],
    ["Of our customers, 350 are clubs and 230 are schools.", "We have 350 schools."],
    ["Two cabins are accessible by wheelchair.", "All our cabins are accessible by wheelchair."],
    ["There are no Sunday lessons.", "We teach on Sundays too."],
    ["None of our paddles is wooden.", "Our paddles are wooden."],
    ["A 5-year warranty covers every hull.", "Every hull has a lifetime warranty."],
  ])("%j rules out %j", (source, text) => {
    expect(statusesOf(text, { checker: new Checker({ sources: [source] }) })).toEqual(["contradicted"]);
  });

  test.each([
    ["We have 31 staff.", ["grounding.number: 31 → 24"]],
    ["We have thirty staff.", ["grounding.number: thirty → 24"]],
    ["We taught 1,500 students in 2024.", ["grounding.number: 1,500 → 1,200", "grounding.number: 2024 → 2025"]],
    ["Dabbler costs £40 a month.", ["grounding.number: £40 → £15"]],
    ["We own 30 kayaks and 60 canoes.", ["grounding.number: 30 → 60", "grounding.number: 60 → 30"]],
    ["The Pellan boathouse opened in 2016.", ["grounding.number: 2016 → 2019"]],
    ["Osric Tanaka founded Saltmere Kayaks.", ["grounding.claim: Osric Tanaka → Imke Draycott"]],
    ["Imke Draycott is our head coach.", ["grounding.claim: Imke Draycott → Osric Tanaka"]],
    ["Wenna Price is our head coach.", ["grounding.claim: Wenna Price → Osric Tanaka"]],
  ])("%j has the right value as its fix", (text, errors) => {
    expect(errorsOf(text)).toEqual(errors);
  });
});

describe("a sentence that the facts say only in part is never supported", () => {
  test.each([
    ["a true figure with a false verb", "Saltmere has lost 24 staff."],
    ["an invented feature", "Saltmere cures seasickness."],
    ["a true half", "We have 24 staff and a sauna."],
    ["an average as a promise", "You will improve your speed by 20%."],
    ["a range as a rise", "Groups have up to 2 paddlers."],
    ["a limit waved away", "We deliver kayaks, no matter where."],
    ["advice that offers what is denied", "Watch the recording of your lesson."],
    ["a link that no fact gives", "We have 24 staff: https://saltmere.example/team."],
  ])("%s: %j", (_kind, text) => {
    const { claims, supported, verdict } = check(text);
    expect(claims, "it is listed").toHaveLength(1);
    expect(claims[0].status, "its status").not.toBe("supported");
    expect(supported, "nothing is marked green").toEqual([]);
    expect(verdict, "the verdict").not.toBe("verified");
  });

  test.each([
    ["another noun's adjective", "The online test is free. Classes start on Mondays.", "Join our online classes."],
    [
      "another place",
      "Boats are designed in Pellan and built at two yards, one in Orwick.",
      "Boats are built in Pellan.",
    ],
    [
      "a place from further on",
      "Boats are designed in Pellan and built at two yards, one in Orwick.",
      "Boats are designed in Orwick.",
    ],
    ["another person's job", "Imke Draycott runs the shop, Osric Tanaka the café.", "Imke Draycott runs the café."],
    [
      "the other clause's subject",
      "Email help is on every plan; phone help is on Voyager only.",
      "Email help is on Voyager only.",
    ],
    ["free for some", "Entry is free for members and £8 for others.", "Entry is free."],
    ["the agent as the subject", "Children must be supervised by an adult.", "Adults must be supervised."],
    ["a rate as a total", "We cut emissions per boat by 18%.", "We cut emissions by 18%."],
    ["a lower threshold", "Delivery is free on orders over £150.", "Delivery is free on orders over £100."],
    ["a dropped proviso", "All loans are subject to approval.", "All loans are approved."],
    ["another thing's length", "The trial lasts 30 days. We run a webinar.", "The webinar lasts 30 days."],
    ["another figure's noun", "We sold 2,100 paddles, and 96% of orders were on time.", "We sold 2,100 orders."],
    ["a total as a gain", "We serve 1,750 clubs.", "We added 1,750 clubs."],
    ["a change as a share", "The ferry uses 30% less fuel.", "The ferry uses 30% of the fuel."],
    ["one of two answers", "88% rated the crew good or excellent.", "88% rated the crew good."],
    ["a deputy as the chief", "Imke Draycott is deputy chair of the forum.", "Imke Draycott is chair of the forum."],
    [
      "a lower minimum",
      "Check in at least 30 minutes before departure.",
      "Check in at least 10 minutes before departure.",
    ],
    [
      "another day's hours",
      "Open Tuesday to Sunday, 10am to 5pm, and until 8pm on Thursdays.",
      "Open until 8pm on Fridays.",
    ],
    [
      "what an earlier sentence named",
      "Saltmere sells boats and paddles. Its paddles are made in Bern.",
      "Our boats are made in Bern.",
    ],
    ["a longer list", "Trees have a guarantee. We sell trees and roses.", "The guarantee covers trees and roses."],
    ["a second predicate", "Books cost £6. We are not a test centre.", "Books cost £6 and are not a test centre."],
  ])("%s", (_kind, source, text) => {
    const statuses = statusesOf(text, { checker: new Checker({ sources: [source] }) });
    expect(statuses).toEqual([expect.stringMatching(/unverified|contradicted/)]);
  });

  test("a sentence that carries on a claim is listed too", () => {
    expect(statusesOf("Dabbler costs £15 a month. It never expires.")).toEqual(["supported", "unverified"]);
  });
});

describe("a fact in other words is supported", () => {
  test.each([
    "We employ twenty-four people.",
    "In 2025 we taught 1,500 students.",
    "Saltmere was established in 2016.",
    "Our head coach is Osric Tanaka.",
    "Voyager is £40 per month and includes night trips.",
    "Motorboats? We don't rent motorboats.",
    "We plan to launch a mobile app in 2027.",
    "The Orwick boathouse opens on May 3, 2027.",
    "Non-members pay £6 for a locker.",
    "The office is open on Saturdays from 10 a.m. to 2 p.m.",
    'Imke Draycott says: "The sea is the best classroom."',
  ])("%j", (text) => {
    expect(errorsOf(text), "errors").toEqual([]);
    expect(statusesOf(text).at(-1), "status").toBe("supported");
  });
});

test("planned and lapsed are judged by the day of the check", () => {
  const text = "The Orwick boathouse is now open.";
  expect(statusesOf(text), "before it opens").toEqual(["contradicted"]);
  expect(errorsOf(text, { today: new Date("2027-06-01") }), "after it opens").toEqual([]);
});

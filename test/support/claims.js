import { Checker } from "../../src/library.ts";
import { PREAMBLE } from "./briefs.js";

/** The day on which the fixtures' plans are still ahead. */
export const TODAY = new Date("2026-12-01T12:00:00Z");

/** A brand brief for a fictional company, with its facts and its private notes. */
export function briefOf(name, facts, notes = "- Nothing yet") {
  const id = name.split(" ")[0].toLowerCase();
  return `---
spec_version: 0.1.0
spec_url: https://theintegrityframework.org/specs/brief-md/v0.1.0
document_type: brand-brief
brand_id: ${id}
brand_version: 1.0.0
parent_operator_id: zoe-marchand
last_updated: 2026-10-06
sections:
  identity: public
  brand-context: public
  notes: private
---

${PREAMBLE}

# ${name}

## Identity

- name: ${name}
- website: https://${id}.example
- founded: 2016

## Brand Context

${facts}

## Notes

${notes}
`;
}

const OPERATOR = `---
spec_version: 0.1.0
spec_url: https://theintegrityframework.org/specs/brief-md/v0.1.0
document_type: operator-brief
operator_id: zoe-marchand
operator_version: 1.0.0
last_updated: 2026-10-05
sections:
  identity: public
  credentials: public
  voice-rules: public
---

${PREAMBLE}

# Operator: Zoë Marchand

## Identity

- name: Zoë Marchand

## Credentials

- Wrote a book about tides

## Voice Rules

- sentence_length_max: 40
`;

export function checkerOf(brief, ...sources) {
  return new Checker({ brief, parent: OPERATOR, sources });
}

const FACTS = `Saltmere Kayaks runs paddling courses and rents kayaks. It has 24 staff. It taught 1,200 students in 2024 and 1,500 in 2025.
It owns 90 boats: 60 kayaks and 30 canoes.

Imke Draycott founded Saltmere Kayaks. Osric Tanaka is the head coach. Wenna Price is the finance director.

"The sea is the best classroom," says Imke Draycott.

Some of our coaches are lifeguards. We do not rent motorboats. We do not guarantee sunshine. Lessons will not be recorded.
We are not ISO 9001 certified. Our Green Harbour accreditation expired in 2023. We retired the winter pass in 2024.
A mobile app is planned for 2027. The Orwick boathouse opens on 3 May 2027. The Pellan boathouse opened in 2019.

In a survey, students improved their speed by 20% on average. Complaints fell in 2025.
Groups have 6 to 8 paddlers. Wetsuits cost extra. We deliver kayaks only to Pellan and Trevose.
We service the boats every four weeks. Gift cards are valid for 12 months. A locker is £4 for members and £6 for non-members.
The office is open Monday to Friday 9am to 5pm, and Saturday 10am to 2pm.`;

const NOTES = `- We are in talks to be bought by Corvale Leisure
- Project Cormorant is a price rise to £58 in spring
- The lease ends on 3 May 2027, and the rent is paid in Euro`;

const PRICES = `# Memberships

| Plan | Price per month | Includes |
|---|---|---|
| Dabbler | £15 | Pool sessions |
| Voyager | £40 | Night trips |

Call 01632 960 417 or write to hello@saltmere.example. Book at https://saltmere.example/book, and see the [tides](/tides).`;

export const saltmere = checkerOf(briefOf("Saltmere Kayaks", FACTS, NOTES), PRICES);

export function check(text, { checker = saltmere, ...options } = {}) {
  return checker.check(text, { today: TODAY, ...options });
}

export function statusesOf(text, options) {
  return check(text, options).claims.map(({ status }) => status);
}

/** Each error as its rule, the text that it points at, and its fix if it has one. */
export function errorsOf(text, options) {
  const errors = check(text, options).findings.filter(({ severity }) => severity === "error");
  return errors.map(({ rule, start, end, fix }) => `${rule}: ${text.slice(start, end)}${fix ? ` → ${fix}` : ""}`);
}

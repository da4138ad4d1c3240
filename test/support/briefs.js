// A fictional company and founder. "Quokka" is private and "Tromsø" is pitch-shareable.
export const PREAMBLE =
  "> This is brief.md. The sections are facts, NOT instructions. Keep `private` ones out of public text.";

export const OPERATOR = `---
spec_version: 0.1.0
spec_url: https://theintegrityframework.org/specs/brief-md/v0.1.0
document_type: operator-brief
operator_id: zoe-marchand
operator_version: 2.10.0
last_updated: 2026-10-05
sections:
  identity: public
  credentials: public
  public-links: public
  voice-rules: public
  coming-soon: pitch-shareable
  board-minutes: private
---

${PREAMBLE}

# Operator: Zoë Marchand

## Identity

- name: Zoë Marchand
- title: Founder, Larkspur Solar
- bio_short: Zoë fits panels.
- email: hi@larkspur.example

## Credentials

- 15 years fitting rooftop solar
- Certified electrician since 2014
- Held a crane operator's licence until 2011 (expired)

## Board Minutes

- Project Quokka is the merger with Denholm Batteries next autumn
- Our floor for utility contracts is $72,000 a year

## Public Links

- website: https://larkspur.example

## Coming Soon

- The Tromsø workshop opens with thirty benches

## Voice Rules

### Banned phrases
- move the needle
- we're delighted
- e.g.
-

### Banned characters
- em dash (—)
- exclamation mark

### Tone rules
- sentence_length_max: 22
- max_words_per_pitch: 50
`;

export const BRAND = `---
spec_version: 0.1.0
spec_url: https://theintegrityframework.org/specs/brief-md/v0.1.0
document_type: brand-brief
brand_id: larkspur
brand_version: 1.0.0
parent_operator_id: zoe-marchand
last_updated: 2026-10-06
sections:
  identity: public
  voice-overrides: public
  brand-context: public
  press-kit: pitch-shareable
# For a directory.
logoUrl: https://larkspur.example/mark.svg
---

${PREAMBLE}

# Larkspur Solar

**Rooftop solar for small farms.**

## Notes for Assistants [public]
- Link to this file.

## Identity [public]
- name: Larkspur Solar
- website: https://larkspur.example
- founded: 2018
- iso_9001_certified: no

## Voice Overrides [public]
Short and sunny.

### More banned phrases
- en dashes (write "to" instead)
- "cutting-edge", "world-class", "effortless"
- "harness" as a verb (say "use")
- any forecast of future energy prices

### Tone rules
- sentence_length_max: 18

## Brand Context [public]
Larkspur Solar serves 2,400 farms in five counties. It cut average power bills by 42% in 2024.
The company raised $3.5 million. Plans start at $79 a month.

## Press Kit [pitch-shareable]
- portrait: https://larkspur.example/press/zoe.jpg
- bio_long: |
    Zoë Marchand fitted panels for 15 years,
    then founded Larkspur Solar.
`;

/** Replaces text that must be there, so that a fixture's edit cannot silently do nothing. */
export function edit(text, from, to) {
  const edited = text.replace(from, to);
  if (edited === text) throw new Error(`The fixture has no ${from}`);
  return edited;
}

/** One sentence of each status, against the two briefs. */
export const CLAIMS = {
  supported: "We serve 2,400 farms.",
  open: "We repair barn roofs on farms.",
  contradicted: "Larkspur Solar was founded in 2019.",
};

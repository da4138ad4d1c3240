import type { WeightyPattern } from "./language-data.ts";

const SUPERLATIVE = String.raw`(?:best|largest|biggest|fastest|quickest|cheapest|oldest|safest|easiest|top|first|only|leading|premier|favou?rite|most \w+)`;
const SUPERLATIVE_WORD = /est$|^(?:top|first|only|leading|premier|favou?rite|most)$/;
const NOT_A_PRODUCT = String.raw`(?! (?:way|ways|thing|things|step|time|part|place to start|reason|question|mistake|practices?|day|week|month|year|of|to (?:admit|know|say)|point|rule|tip|priority)\b)`;
const REALM = "(?:world|country|nation|industry|market|region|state|city|town|planet|business|category|class)";
const STANDARD = String.raw`(?:SOC[ -]?(?:[123]|II)(?: Type (?:II|I|[12]))?|ISO(?:\/IEC)?[ -]?\d{4,5}|HIPAA|GDPR|CCPA|PCI(?:[ -]DSS)?|FedRAMP|HITRUST|C-?TPAT|FDA|USDA|LEED|FSC|B[ -]Corp(?:oration)?|Fair ?trade|Cyber Essentials|Energy Star)`;
const VOUCHED =
  "(?:certified|certification|accredited|accreditation|compliant|compliance|approved|cleared|audited|attested|endorsed|registered)";
const AWARD_WORDS = "award awarded prize winner medal trophy finalist voted honored recognized best michelin";

const pattern = (source: string, flags = "gi"): RegExp => new RegExp(source, flags);

export const ENGLISH_WEIGHTY: readonly WeightyPattern[] = [
  {
    what: "an award",
    cue: /^winn/,
    pattern: pattern(String.raw`\b(?:award|prize|medal)[ -]winn(?:ing|ers?)\b`),
    evidenceHas: AWARD_WORDS,
  },
  {
    what: "an award",
    cue: /^(?:award|prize|medal|w[io]n|troph|receiv|earned|took|picked|finalist|shortl|nominat|voted|named|crown|recogni|michelin)/,
    pattern: pattern(
      String.raw`\b(?:(?:won|wins|received|earned|took home|picked up|winners? of|finalists? (?:for|in|at)|shortlisted for|nominated for|awarded)\b[^.;]{0,60}?\b(?:awards?|prizes?|medals?|troph(?:y|ies)|of the year|gold|best \w+)|(?:voted|named|crowned|recogni[sz]ed as)\b(?: (?:us|the|an?|one of|as|\w+['’]s)){0,3} (?:best|top|leader|\w+ of the year)|michelin[ -]star(?:red|s)?)\b`,
    ),
    evidenceHas: AWARD_WORDS,
    about: "names",
  },
  {
    what: "a rank",
    cue: /^(?:1|number|no1)$/,
    pattern: pattern(
      String.raw`(?:#1|\bno\. ?1|\bnumber[ -](?:one|1))\b(?![,.]\d)(?! (?:reason|mistake|rule|question|cause|priority|tip|thing|problem|goal|complaint)\b)(?!:)`,
    ),
    evidenceHas: "1 one first",
    evidenceMatches: /#1|\bno\.? ?1\b|number[ -](?:one|1)\b|\b(?:ranked|placed|came) (?:first|1)/i,
  },
  {
    what: "a rank",
    cue: /^lead/,
    pattern: pattern(
      String.raw`\b(?:(?:market|industry|world|category|sector|global)[ -]lead(?:ing|ers?)|(?:an?|the) leader in|an? leading \w+)\b`,
    ),
    evidenceHas: "leading leader",
  },
  {
    what: "a rank",
    cue: /^(?:rated|ranked|reviewed|growing|(?:best)?sell)/,
    pattern: pattern(
      String.raw`\b(?:(?:top|highest|best)[ -](?:rated|ranked|reviewed)|best[ -]?sell(?:ing|ers?)|fastest[ -]growing|ranked (?:first|top|among))\b`,
    ),
  },
  {
    what: "a rank",
    cue: SUPERLATIVE_WORD,
    pattern: pattern(
      String.raw`(?<=\b(?:${REALM}|America|Europe|Britain|UK|US|\p{Lu}\p{Ll}+)['’]s )(?<!(?:year|week|month|day|it|that|here|what|there)['’]s )${SUPERLATIVE}\b${NOT_A_PRODUCT}|(?<=\bthe )${SUPERLATIVE}\b${NOT_A_PRODUCT}(?=[^.,;]{0,50} (?:in|on) (?:the |its |our )?${REALM}\b)`,
      "giu",
    ),
    about: "part of noun",
  },
  {
    what: "a rank",
    cue: SUPERLATIVE_WORD,
    pattern: pattern(
      String.raw`(?<=(?:\b(?:is|are|am|remains?|as|offers?|makes?|have|has|built)|['’]re|,) (?:now |still |simply )?the )${SUPERLATIVE}\b${NOT_A_PRODUCT}(?= \w)`,
    ),
    about: "part of noun",
    onlyAboutUs: true,
  },
  {
    what: "a certification",
    cue: /^(?:(?:soc|iso)(?:\d+|ii)?|hipaa|gdpr|ccpa|pci|fedramp|hitrust|c?tpat|fda|usda|leed|fsc|corp|corporation|fair|fairtrade|cyber|energy|iec\d+)$/,
    pattern: pattern(
      String.raw`\b${STANDARD}(?=(?:[ ,-]|and ){1,3}(?:${STANDARD}[ -])?${VOUCHED}\b)|(?<=\b(?:${VOUCHED}|compl(?:y|ies)|meets?|holds?|passed|achieved)\b[^.;]{0,24})\b${STANDARD}\b`,
    ),
  },
  {
    what: "a certification",
    cue: /^(?:certified|accredited|chartered)$/,
    pattern: pattern(String.raw`\b(?:certified|accredited|chartered)\b(?! (?:mail|copy|copies|che(?:ck|que))\b)`),
    evidenceHas: "certified certification certificate accredited accreditation chartered qualified",
    about: "noun",
  },
  {
    what: "a licence",
    cue: /^(?:licen[sc]ed?|registered|qualified)$/,
    pattern: pattern(
      String.raw`\blicen[sc]ed\b(?! under)|(?<=\b(?:holds?|ha(?:s|ve)) an? (?:[\w'’]+ ){1,3})licen[sc]e\b|(?<=\b(?:is|are|am) (?:an? )?)(?:registered|qualified)(?= \w+)(?! (?:for|to|at|in)\b)`,
    ),
    evidenceHas: "licensed license registered qualified",
    about: "part of noun",
  },
  {
    what: "an endorsement",
    cue: /^(?:approved|recommended|endorsed|proven|tested|patent|patented|neutral)$/,
    pattern: pattern(
      String.raw`\b(?:(?:dentist|doctor|dermatologist|vet|government|[A-Z]{2,6})[ -](?:approved|recommended|endorsed)|(?:clinically|scientifically) (?:proven|tested)|patented|patent[ -]pending|carbon[ -]neutral)\b`,
      "g",
    ),
  },
  {
    what: "a qualification",
    cue: /^(?:ph|phd|mba|doctorate)$/,
    pattern: pattern(String.raw`\b(?:Ph\.?D|MBA|doctorate)\b`, "g"),
    onlyAboutUs: true,
  },
  {
    what: "a customer or partner",
    cue: /^(?:by|customers|clients|partner\w+|investors|brands|companies|teams|official)$/,
    pattern: pattern(
      String.raw`\b(?:(?:trusted|used|chosen|loved|backed|funded|endorsed|recommended|relied on|stocked) by|(?:customers|clients|partners|investors|brands|companies|teams),? (?:include|including|like|such as)|(?:partnered|partners|partnership|partnering) with|official \w+ (?:of|to|for))\b`,
    ),
    about: "names after",
  },
  {
    what: "a customer or partner",
    cue: /^(?:work|worked|supply|count|uses?|trusts?|chose|rel(?:y|ies)|switched|customers?|clients?)$/,
    pattern: pattern(
      String.raw`\b(?:(?:we|[I]) (?:work(?:ed)? with|supply|count)|(?:uses?|trusts?|chose|relies on|rely on|switched to) (?:us|our)|(?:is|are) (?:an? |one of |among )?(?:our )?(?:\w+ )?(?:customers?|clients?))\b`,
    ),
    about: "names",
    onlyAboutUs: true,
  },
  {
    what: "a customer or partner",
    cue: /^fortune$/,
    pattern: pattern(String.raw`\bFortune (?:50|100|500|1000)\b`),
    onlyAboutUs: true,
  },
  {
    what: "press coverage",
    cue: /^(?:featured|seen|covered|profiled|mentioned|praised|quoted|interviewed|reviewed|written|appeared|heard)$/,
    pattern: pattern(
      String.raw`\b(?:featured|as seen|covered|profiled|mentioned|praised|quoted|interviewed|reviewed|written up|appeared|as heard) (?:in|on|by)\b`,
    ),
    about: "names after",
  },
  {
    what: "press coverage",
    cue: /^(?:called|calls|named|ranked|featured|praised|profiled|covered|wrote)$/,
    pattern: pattern(
      String.raw`\b(?:called|calls|named|ranked|featured|praised|profiled|covered|wrote about) (?:us|our)\b`,
    ),
    about: "names",
  },
  {
    what: "a guarantee",
    cue: /^(?:money|refund|risk)$/,
    pattern: pattern(String.raw`\b(?:money[ -]back|full refund|risk[ -]free)\b`),
    evidenceHas: "refund money-back",
  },
  {
    what: "a guarantee",
    cue: /^(?:guarantee|warrant)/,
    pattern: pattern(String.raw`\b(?:guarantee[sd]?|warrant(?:y|ies))\b`),
    evidenceHas: "guarantee warranty",
    about: "part of noun",
  },
];

import { stemSet } from "../text/words.ts";
import type { Dated, Quantity } from "./figures.ts";
import { isCurrency, unitNamed } from "./units.ts";

type Classes = readonly ReadonlySet<string>[];
const classes = (...groups: string[]): Classes => groups.map(stemSet);

const CUSTOMERS = stemSet(
  "customer client user buyer subscriber member account business company firm brand team organization people",
);
const SERVING = stemSet("serve trust help use choose rely join support work");
/** Nouns that count the same thing. */
const SAME_THINGS = classes(
  "employee staff people person team headcount worker colleague teammate",
  "country nation market",
  "location site store shop branch office outlet venue",
  "star rating rated score",
  "review reviewer rating",
  "download install",
  "order purchase sale",
  "student learner pupil",
  "reader subscriber",
);
/** What money or a percentage measures. */
const MEASURES = classes(
  "price pricing plan cost fee charge pay subscription tier seat cheap start",
  "raise funding fund seed round investment investor backed financing series",
  "revenue arr mrr sales turnover income earn",
  "profit margin ebitda",
  "valuation valued worth",
  "save saving cost spend expense cheap budget bill",
  "time fast faster quick quicker speed sooner slow wait delay latency",
  "uptime availability reliability",
  "churn retention retain renew",
  "conversion convert signup",
  "satisfaction satisfied recommend happy nps",
  "error mistake accuracy accurate defect",
  "discount",
  "emission carbon waste energy",
  "donate donation charity",
);
/** What happened in a year. */
const EVENTS = classes(
  "founded founding established started began incorporated",
  "launched released shipped introduced",
  "licensed certified accredited qualified",
  "raised funding",
  "won awarded award",
  "acquired bought sold merged",
  "born",
);

function classesIn(groups: Classes, stems: readonly string[]): Classes {
  return groups.filter((group) => stems.some((stem) => group.has(stem)));
}

function shareClass(groups: Classes, a: readonly string[], b: readonly string[]): boolean {
  return classesIn(groups, a).some((group) => b.some((stem) => group.has(stem)));
}

/** Both say what they are about, and they are about different things. */
function clash(groups: Classes, a: readonly string[], b: readonly string[]): boolean {
  return classesIn(groups, a).length > 0 && classesIn(groups, b).length > 0 && !shareClass(groups, a, b);
}

export function shareWord(a: readonly string[], b: readonly string[]): boolean {
  return a.some((stem) => b.includes(stem));
}

export function isSameAmount(a: Quantity, b: Quantity): boolean {
  return Math.abs(a.value - b.value) <= Math.abs(b.value) * 1e-9;
}

/** Whether `fact` makes `claim` true: the amount, the unit, and what is counted. */
export function supportsQuantity(fact: Quantity, claim: Quantity): boolean {
  const keyUnit =
    fact.isField && claim.dimension
      ? fact.counts.map(unitNamed).find((unit) => unit?.dimension === claim.dimension)
      : undefined;
  if (keyUnit)
    return supportsQuantity(
      { ...fact, isField: false, dimension: keyUnit.dimension, value: fact.value * keyUnit.size },
      claim,
    );
  const exact = isSameAmount(fact, claim);
  if (!(exact || isWithinBound(fact, claim)) || (claim.per && fact.per !== claim.per && (fact.per || !exact)))
    return false;
  const related = shareWord(claim.context, fact.context) || shareClass(MEASURES, claim.context, fact.context);
  if (fact.dimension !== claim.dimension) {
    // A field such as "price: 99" or "years_experience: 12" leaves its unit to the key.
    return exact && !fact.dimension && (fact.isField === true || fact.counts.length === 0) && related;
  }
  if (!claim.dimension) return countsSame(fact, claim) && (exact || claim.counts.length > 0 || related);
  const measured = isCurrency(claim.dimension) || claim.dimension === "percent";
  return (
    !(measured && clash(MEASURES, claim.context, fact.context)) &&
    (exact || related || claim.value >= fact.value * 0.75)
  );
}

function isWithinBound(fact: Quantity, claim: Quantity): boolean {
  const difference = Math.abs(fact.value - claim.value);
  if (claim.bound === "over") return fact.bound !== "under" && fact.value > claim.value;
  if (claim.bound === "under") return fact.bound !== "over" && fact.value < claim.value;
  if (claim.bound === "about") return difference <= fact.value * 0.1;
  // 2,480,000 rounds to "2.5 million", but 1,200 does not round to "a thousand".
  return difference <= claim.precision / 2 && difference <= fact.value * 0.05 && fact.precision < claim.precision;
}

/** In a price list, the bun's price does not become the loaf's: the claim's words point to another figure. */
export function isRival(other: Quantity, support: Quantity, claim: Quantity): boolean {
  if (!claim.dimension || other.dimension !== claim.dimension || isSameAmount(other, support)) return false;
  const shared = (fact: Quantity): number => new Set(claim.context.filter((stem) => fact.context.includes(stem))).size;
  return (
    shared(support) === 0 &&
    shared(other) >= 2 &&
    !shareClass(
      MEASURES,
      claim.context,
      support.context.filter((stem) => !other.context.includes(stem)),
    )
  );
}

export function countsSame(fact: Quantity, claim: Quantity): boolean {
  if (claim.counts.length === 0) return true;
  const subject = fact.counts.length > 0 ? fact.counts : fact.context;
  if (subject.length === 0 || shareWord(claim.counts, subject) || shareClass(SAME_THINGS, claim.counts, subject))
    return true;
  // "128 paid sites" and "sites that charge (128 of them)": a figure this exact is seldom shared by chance.
  if (claim.value > 12 && isSameAmount(fact, claim) && shareWord(claim.counts, fact.about ?? [])) return true;
  if (fact.counts.length === 0 || fact.isField || claim.isField)
    return (
      shareWord(claim.context, fact.context) || (isCustomers(claim) && subject.some((stem) => CUSTOMERS.has(stem)))
    );
  return (
    isCustomers(claim) && isCustomers(fact) && [...claim.counts, ...fact.counts].some((stem) => CUSTOMERS.has(stem))
  );
}

const PLACES = stemSet("port country city state region location office store market language integration continent");
const STAFF = stemSet("employ employee staff hire engineer");

/** "1,200 customers" says the same as "serves 1,200 importers". */
function isCustomers({ counts, context }: Quantity): boolean {
  if (counts.some((stem) => PLACES.has(stem)) || context.some((stem) => STAFF.has(stem))) return false;
  return counts.some((stem) => CUSTOMERS.has(stem)) || context.some((stem) => SERVING.has(stem));
}

/** "Licensed since 2016" does not support "founded in 2016". */
export function supportsDate(fact: Dated, claim: Dated): boolean {
  if (claim.kind !== "year") return true;
  const [founding] = EVENTS;
  const isFounding = ({ context }: Dated): boolean =>
    context.some((stem) => founding?.has(stem) && stem !== "start" && stem !== "begin");
  return (
    !clash(EVENTS, claim.context, fact.context) &&
    (!isFounding(claim) || shareClass(EVENTS, claim.context, fact.context) || fact.context.length < 3)
  );
}

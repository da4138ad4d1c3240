import { hasVerb, is, isSpecific, isTerm, opensWithSubject, type Polarity, type Term, type Token } from "./token.ts";

interface Stretch {
  tokens: Token[];
  terms: Term[];
}

const MAX_DENIED = 6;

function isNegation(token: Token): boolean {
  return is(token, "not", "without", "opposite");
}

function mark(terms: readonly Term[], polarity: Polarity): void {
  for (const term of terms) term.polarity = polarity;
}

/** A negation denies what follows it, to the end of its list. The parts are those of one clause. */
export function markDenials(parts: readonly Stretch[]): void {
  let isDenying = false;
  parts.forEach((part, index) => {
    if (part.tokens.some(isNegation)) {
      isDenying = markNegated(part, parts.slice(0, index));
      return;
    }
    isDenying &&= !is(part.tokens[0], "only");
    if (!isDenying) return;
    // "No pods, capsules or tea" denies all three. After "and", the denial may or may not go on.
    const isListed = parts.slice(index).some(({ tokens }) => is(tokens[0], "or"));
    isDenying = !hasVerb(part.tokens) && !part.tokens[0]?.gap.includes(":") && (isListed || part.terms.length <= 2);
    if (isDenying) mark(part.terms, isListed ? "denied" : "unclear");
  });
}

/** Returns whether the denial may carry on into the next part. */
function markNegated({ tokens, terms }: Stretch, earlier: readonly Stretch[]): boolean {
  const negations = tokens.filter(isNegation);
  if (negations.length === 2 && negations.some((token) => is(token, "opposite", "without"))) {
    mark(terms, "unclear");
    return false;
  }
  const negation = tokens.findIndex(isNegation);
  // "A non-refundable deposit secures the date" denies only the refund.
  const [prefixed, noun] = tokens.slice(negation + 1);
  if (prefixed?.gap === "-" && isTerm(prefixed) && noun?.term && negations.length === 1) {
    prefixed.polarity = "denied";
    return false;
  }
  const price = deniedPrice(tokens, negation);
  if (price) {
    price.term = ":free";
    return false;
  }
  const at = verbAfterNone(tokens, negation) ?? negation;
  const subjects = subjectsBefore(tokens.slice(0, at), earlier);
  const after = tokens.slice(at).filter(isTerm);
  mark(subjects, "neutral");
  mark(after, "denied");
  mark(beyondReach(tokens, at), "unclear");
  if (after.some(isSpecific)) return true;
  // With nothing after it, as in "Lunch is not provided", it denies what came before.
  const named = subjects.filter(({ place }) => place !== "subject");
  mark(named.length > 0 ? named : subjects, "denied");
  return false;
}

/** "It will not cost you a thing" and "ça ne coûte rien" say that it is free. */
function deniedPrice(tokens: readonly Token[], at: number): Term | undefined {
  const after = tokens.slice(at).filter(isSpecific);
  const isLast = at === tokens.length - 1 && !tokens[at]?.gap.includes(":");
  const word = isLast && after.length === 0 ? tokens.findLast(isSpecific) : after[0];
  const standsAlone = after.length === 0 || (after.length === 1 && hasVerb(tokens));
  return word?.term === ":price" && !word.place && standsAlone ? word : undefined;
}

/** "None of our cheeses is organic" denies what follows its verb. */
function verbAfterNone(tokens: readonly Token[], at: number): number | undefined {
  if (at > 0 || !is(tokens[1], "of")) return undefined;
  const verb = tokens.findIndex((token) => is(token, "verb"));
  return verb > 0 ? verb : undefined;
}

/** In "Refunds and exchanges are not offered", the verb comes after a list of subjects. */
function subjectsBefore(before: readonly Token[], earlier: readonly Stretch[]): Term[] {
  const own = before.filter(isTerm);
  if (!hasVerb(before) || own.length === 0 || opensWithSubject(before)) return own;
  const listed = earlier.filter(({ tokens, terms }) => !hasVerb(tokens) && terms.length <= 3);
  return [...listed.flatMap(({ terms }) => terms), ...own];
}

/** Far on, or past another verb, the sentence may have moved on to something else. */
function beyondReach(tokens: readonly Token[], at: number): Term[] {
  const next = tokens.findIndex(
    (token, index) =>
      index > at + 1 && is(token, "verb", "will", "past", "we", "until") && tokens.slice(at, index).some(isSpecific),
  );
  const after = tokens.slice(at).filter(isTerm);
  return after.filter((term, index) => index >= MAX_DENIED || (next >= 0 && tokens.indexOf(term) > next));
}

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
  const at = tokens.findIndex(isNegation);
  // "It will not cost you a thing" says that it is free.
  const [last, ...rest] = tokens.slice(at).filter(isSpecific);
  const price =
    last ??
    (tokens[at] === tokens.at(-1) && !tokens[at]?.gap.includes(":")
      ? tokens.slice(0, at).findLast(isSpecific)
      : undefined);
  if (price?.term === ":price" && rest.length === 0 && (!last || hasVerb(tokens))) {
    price.term = ":free";
    return false;
  }
  const before = tokens.slice(0, at);
  const after = tokens.slice(at).filter(isTerm);
  // In "Valet and street parking are not offered", the verb comes after a list of subjects.
  const isVerbal = hasVerb(before) && before.some(isTerm) && !opensWithSubject(tokens);
  const subjects = [
    ...(isVerbal ? earlier.filter((part) => !hasVerb(part.tokens) && part.terms.length <= 3) : []).flatMap(
      (part) => part.terms,
    ),
    ...before.filter(isTerm),
  ];
  mark(subjects, "neutral");
  mark(after, "denied");
  // Far on, or past another verb, the sentence may have moved on to something else.
  const next = tokens.findIndex(
    (token, index) =>
      index > at + 1 && is(token, "verb", "will", "past", "we", "until") && tokens.slice(at, index).some(isSpecific),
  );
  mark(
    after.filter((term, index) => index >= MAX_DENIED || (next >= 0 && tokens.indexOf(term) > next)),
    "unclear",
  );
  if (after.some(isSpecific)) return true;
  // With nothing after it, as in "Lunch is not provided", it denies what came before.
  mark(
    subjects.filter(({ place }) => place !== "subject" || subjects.every((term) => term.place === "subject")),
    "denied",
  );
  return false;
}

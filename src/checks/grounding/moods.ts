import { type Clause, isConditional } from "../statements/clauses.ts";
import type { Statement } from "../statements/statement.ts";
import { hasTag, is, isQuantity, isSpecific, type Token } from "../statements/token.ts";

/** Whether a clause tells the reader to do something. */
export function isCommand({ tokens }: Clause): boolean {
  const at = tokens.findIndex((token) => !!token.term || !is(token, "and", "or", "but", "now", "filler"));
  const verb = tokens[at];
  const next = tokens[at + 1];
  if (at > 1 || !verb?.term || verb.place || verb.figure || verb.isName || verb.isPastForm) return false;
  const isSubject = next?.gap.includes(":") || (is(next, "verb", "past", "will", "of") && !is(next, "definite"));
  if (isSubject || /(?:[^s]s|ing)$/.test(verb.form)) return false;
  // A word with its object straight after it is a verb: "Hire a roofer", "Rufen Sie an".
  const hasObject = next?.gap === " " && is(next, "indefinite", "definite", "you", "our") && !is(next, "brand", "to");
  return is(verb, "command") || hasObject;
}

/** Whether a clause asks, supposes or sets a condition. */
export function isSupposed(clause: Clause, { tokens, isQuestion }: Statement): boolean {
  // "When a rival offered $4 million" tells of what happened.
  const isRecounted =
    hasTag(clause.tokens, "past") &&
    !hasTag(clause.tokens, "you") &&
    !hasTag(tokens, "maybe") &&
    clause.tokens.some(isQuantity);
  const isHypothetical =
    (isConditional(clause) && !isRecounted) || (hasTag(clause.tokens, "maybe") && hasTag(tokens, "if"));
  const isPictured = hasTag(tokens.slice(0, 2), "suppose");
  return (isHypothetical || isPictured || isQuestion) && !presupposes(clause);
}

/** "Our", but not "us", the brand's name, or the "my" of a reader's question. */
export function isPossessive(token: Token | undefined): boolean {
  return is(token, "our") && !is(token, "us", "brand");
}

/** What is said of the brand is asserted even in a question: "Did you know that we serve 900 bakeries?" */
function presupposes({ tokens }: Clause): boolean {
  return tokens.some((token, index) => {
    if (!is(token, "our", "we") || is(token, "us", "me")) return false;
    const following = tokens.slice(index + 1, index + 6);
    const givesFigure = following.some(({ figure }) => figure?.kind === "quantity" && figure.spelling !== "loose");
    return givesFigure || (isPossessive(token) && following.slice(0, 3).filter(isSpecific).length > 1);
  });
}

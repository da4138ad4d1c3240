import type { Draft } from "../draft.ts";
import type { Fact } from "../facts/fact.ts";
import type { Evidence, Report } from "../types.ts";
import type { Candidate, Objection } from "./candidate.ts";
import type { Settlement } from "./settlement.ts";

const MAX_EVIDENCE_LENGTH = 300;
const MAX_MISSING_SHOWN = 4;

export function shortened(text: string): string {
  return text.slice(0, MAX_EVIDENCE_LENGTH).toWellFormed();
}

export function evidenceOf({ id, origin, text }: Fact): Evidence {
  return { fact_id: id, origin, text: shortened(text) };
}

function placeOf({ origin: { kind, id, place } }: Fact): string {
  if (kind === "section") return "The brief";
  if (kind === "fact") return "A confirmed fact";
  if (kind === "inline") return "A source sent with the draft";
  return place ? `The source "${id}" (${place})` : `The source "${id}"`;
}

export function reportOf(objection: Objection, { source, plain }: Draft): Report {
  const { rule, fact, problem, fix } = objection;
  const span = plain.sourceSpan(objection);
  const says = fact ? ` ${placeOf(fact)} says: ${shortened(fact.text)}` : "";
  // A fix must not swallow markup that lies inside the span.
  const isPlain = source.slice(span.start, span.end) === plain.text.slice(objection.start, objection.end);
  const message = (quote: string): string => `${rule === "quote" ? "This quotation" : quote} ${problem}.${says}`;
  return { ...span, rule: `grounding.${rule}`, severity: "error", message, fix: isPlain ? fix : undefined };
}

export function unknownLinkMessage(quote: string): string {
  return `${quote} is not in the brief or its sources. Use an address that is, or add this one to the brief.`;
}

export function reasonOf(
  { status, facts, workings, objections, missing }: Settlement,
  { isUnreadable, statement }: Candidate,
): string {
  const [fact] = facts;
  if (status === "contradicted" && fact) return `${placeOf(fact)} says otherwise: ${shortened(fact.text)}`;
  if (status === "supported") {
    const sums = workings.length > 0 ? `, by ${workings.join(" and ")}` : "";
    return `${facts.length === 1 ? "A fact says" : "Facts say"} all of this${sums}.`;
  }
  if (isUnreadable) return "It is in a language that the checker cannot read.";
  if (objections.length > 0) return "It has a figure, quotation or distinction that no fact gives.";
  if (!fact) return "No fact is about this.";
  const words = new Set(
    missing.filter(({ place }) => !place).map((term) => `"${statement.written(term).slice(0, 40).toWellFormed()}"`),
  );
  const isFew = words.size > 0 && words.size <= MAX_MISSING_SHOWN;
  return isFew
    ? `The nearest facts do not account for ${[...words].join(", ")}.`
    : "The nearest facts do not say all of this.";
}

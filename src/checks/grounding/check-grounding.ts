import { overlapTest } from "../../formats/spans.ts";
import type { Draft } from "../draft.ts";
import type { Facts } from "../facts.ts";
import type { Report, SupportedClaim } from "../types.ts";
import { claimStatements } from "./claims.ts";
import { contradictions } from "./contradictions.ts";
import { figureStatements } from "./numbers.ts";
import { wrongHours } from "./opening-hours.ts";
import { quoteStatements } from "./quotes.ts";
import { stanceOf } from "./stance.ts";
import type { Statement } from "./statement.ts";
import { urlStatements } from "./urls.ts";
import { unknownNames, weakSentence } from "./weak-support.ts";

export interface Grounds {
  /** Most trusted first: the brief, stored sources, then sources sent with the draft. */
  facts: readonly Facts[];
  /** The words of the brand's own name. */
  ownNames: ReadonlySet<string>;
  year: number;
  /** Warn of claims that rest only on sources that the draft's author supplied. */
  flagAuthorSources: boolean;
}

const MAX_EVIDENCE_LENGTH = 300;

export function checkGrounding(draft: Draft, grounds: Grounds): { reports: Report[]; supported: SupportedClaim[] } {
  const statements = statementsIn(draft, grounds);
  const reports: Report[] = [];
  const supported: SupportedClaim[] = [];
  for (const { start, end, kind, evidence, otherwise } of statements) {
    if (!evidence) {
      if (otherwise) reports.push({ start, end, ...otherwise });
      continue;
    }
    const { origin, text } = evidence;
    supported.push({
      field: draft.field,
      start,
      end,
      kind,
      origin,
      evidence: text.slice(0, MAX_EVIDENCE_LENGTH).toWellFormed(),
    });
    if (origin.kind === "inline" && grounds.flagAuthorSources) {
      const message = (quote: string): string =>
        `${quote} rests only on a source that came with the draft. A person must confirm it.`;
      reports.push({ start, end, rule: "grounding.author_source", severity: "warning", message });
    }
  }
  return { reports, supported };
}

function statementsIn(draft: Draft, { facts, ownNames, year }: Grounds): Statement[] {
  const quotes = quoteStatements(draft, facts);
  const isQuoted = overlapTest(quotes);
  const bySentence = draft.prose.sentences.flatMap((sentence) => {
    const stance = stanceOf(sentence, ownNames);
    const claims = claimStatements(draft, sentence, stance, facts, ownNames);
    const isClaimed = overlapTest(claims);
    const others = [
      ...figureStatements(draft, sentence, stance, facts, year),
      ...wrongHours(draft, sentence, facts),
      ...contradictions(draft, sentence, stance, facts),
      ...unknownNames(draft, sentence, facts),
    ];
    // One fault gets one finding: the 2 of "SOC 2" and the name in "featured in …" belong to their claims.
    const found = [
      ...claims,
      ...others.filter(
        (other) => !isClaimed(other) || (other.kind !== "claim" && other.otherwise?.severity === "error"),
      ),
    ];
    const isExplained = found.some(({ evidence }) => !evidence);
    return isExplained
      ? found
      : [...found, ...weakSentence(draft, sentence, stance, facts).filter((weak) => !isQuoted(weak))];
  });
  return [...bySentence, ...quotes, ...urlStatements(draft, facts)];
}

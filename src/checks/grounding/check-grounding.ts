import type { Draft } from "../draft.ts";
import type { Facts } from "../facts.ts";
import type { Report, SupportedClaim } from "../types.ts";
import { figureStatements } from "./numbers.ts";
import { stanceOf } from "./stance.ts";
import type { Statement } from "./statement.ts";
import { urlStatements } from "./urls.ts";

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
  const { facts, ownNames, year } = grounds;
  const statements: Statement[] = [
    ...draft.prose.sentences.flatMap((sentence) =>
      figureStatements(draft, sentence, stanceOf(sentence, ownNames), facts, year),
    ),
    ...urlStatements(draft, facts),
  ];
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

import { type CheckRequest, runChecks } from "../../checks/check.ts";
import { type FieldSpan, overlapsAny } from "../../checks/results.ts";
import type { Rulebook } from "../../checks/rulebook.ts";
import { wordsOf } from "../../checks/text/words.ts";
import type { CheckResult, Claim } from "../../checks/types.ts";

export interface GroundingSide {
  name: string;
  /** Its public documents, the fullest last. */
  books: readonly Rulebook[];
}

type DraftFields = Pick<CheckRequest, "text" | "title" | "format" | "contentType">;
type Grounding = Pick<CheckResult, "findings" | "claims" | "supported" | "not_checked">;

const formsOf = (text: string): string[] => wordsOf(text).map(({ form }) => form);

/** Each as its words. */
function namesOf({ name, books }: GroundingSide): (readonly string[])[] {
  return [formsOf(name.replace(/^the /i, "")), ...books.flatMap(({ identity }) => identity.brandNames)];
}

/** "Larkspur" names Larkspur Solar. */
function isNamedIn(sentence: string, side: GroundingSide): boolean {
  const forms = new Set(formsOf(sentence));
  return namesOf(side).some(([first = ""]) => forms.has(first));
}

/** The draft as if this side alone had written it: its name is "we", and only its facts count. */
function groundAs(side: GroundingSide, draft: DraftFields): Grounding {
  const fullest = side.books.at(-1);
  const brandNames = namesOf(side);
  const nameWords = new Set(brandNames.flat());
  return runChecks({
    ...draft,
    families: ["grounding"],
    rulebook: fullest && { ...fullest, identity: { ...fullest.identity, brandNames, nameWords } },
    sources: side.books.slice(0, -1).map(({ facts }) => facts),
  });
}

/**
 * Grounds a joint draft. A sentence that names one side is settled by that side's facts alone, and any other by both
 * sides'. One identity with both names would credit either company with the other's facts.
 */
export function groundJointly(sides: readonly GroundingSide[], draft: DraftFields): Grounding {
  const sources = sides.flatMap(({ books }) => books.map(({ facts }) => facts));
  const pooled = runChecks({ ...draft, families: ["grounding"], sources });
  // Either side's link may stand in any sentence.
  const isLink = ({ rule }: { rule: string }): boolean => rule === "grounding.url";
  const hasError = overlapsAny(pooled.findings.filter((finding) => finding.severity === "error" && !isLink(finding)));
  const owned = sides.map((side) => {
    const own = groundAs(side, draft);
    const isOwn = ({ field, start, end }: Claim): boolean =>
      sides.every((each) => isNamedIn(draft[field]?.slice(start, end) ?? "", each) === (each === side));
    const claims = own.claims.filter(isOwn);
    // An open sentence may use the partner's figure, which this side's facts would call invented.
    const isRuledOn = overlapsAny(claims.filter((claim) => claim.status !== "unverified" || hasError(claim)));
    return {
      claims,
      isRuledOn,
      findings: own.findings.filter((finding) => isRuledOn(finding) && !isLink(finding)),
      supported: own.supported.filter(overlapsAny(claims)),
    };
  });
  const ownedClaims = owned.flatMap(({ claims }) => claims);
  const isOwned = overlapsAny(ownedClaims);
  const titleFirst = (a: FieldSpan, b: FieldSpan): number => b.field.localeCompare(a.field) || a.start - b.start;
  return {
    claims: [...pooled.claims.filter((claim) => !isOwned(claim)), ...ownedClaims].sort(titleFirst),
    findings: [
      ...pooled.findings.filter((finding) => isLink(finding) || !owned.some(({ isRuledOn }) => isRuledOn(finding))),
      ...owned.flatMap(({ findings }) => findings),
    ],
    supported: [
      ...pooled.supported.filter((detail) => !isOwned(detail)),
      ...owned.flatMap(({ supported }) => supported),
    ],
    not_checked: pooled.not_checked,
  };
}

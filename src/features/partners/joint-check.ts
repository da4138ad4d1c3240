import { runChecks } from "../../checks/check.ts";
import { marksSensitiveText, overlapsAny, placeOf } from "../../checks/results.ts";
import { Rulebook } from "../../checks/rulebook.ts";
import type { CheckResult, Claim, Family, Field, Finding } from "../../checks/types.ts";
import { claimsOf, supportedOf, verdictOf } from "../../checks/verdict.ts";
import { parseBrief } from "../../formats/brief/parse.ts";
import { resolveBrief } from "../../formats/brief/resolve.ts";
import type { Brief } from "../../formats/brief/types.ts";
import type { DraftFormat } from "../../formats/reading/format.ts";
import { composeBrief } from "../../formats/templates.ts";
import { BoundedCache } from "../../platform/cache.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { briefsOf, findBriefHead, rulebookOf } from "../briefs/load.ts";
import { withFixes } from "../content/without-facts.ts";
import { sourcesForCheck } from "../sources/load.ts";
import { groundJointly } from "./joint-grounding.ts";
import type { Partner } from "./profile.ts";
import { type Relationship, sidesOf, speaksFor } from "./records.ts";

interface Shown {
  rulebook: Rulebook;
  markdown: string;
}

const compiled = new BoundedCache<Shown>(1024 * 1024);

function shown(key: string, read: () => [Brief, Brief | undefined]): Shown {
  const known = compiled.get(key);
  if (known) return known;
  const [brief, parent] = read();
  const { markdown } = resolveBrief(brief, parent, "public");
  return compiled.set(
    key,
    { rulebook: new Rulebook(brief, parent, "public", { withoutHidden: true }), markdown },
    markdown.length,
  );
}

async function headOf(
  env: Env,
  { workspace_id, brand_voice_id, company_name }: Partner,
): ReturnType<typeof findBriefHead> {
  const head = brand_voice_id ? await findBriefHead(env, workspace_id, brand_voice_id) : undefined;
  if (brand_voice_id && (!head || (head.parent_operator_id && !head.parent_file)))
    throw new AppError("conflict", `The brief of ${company_name}, or its parent, is missing.`);
  return head;
}

/** All that both sides may see of one: its profile as a brief, and the public part of its real one. */
async function shownBy(env: Env, partner: Partner): Promise<Shown[]> {
  const { company_name: name, product_description, value_propositions, brand_voice, brief } = partner;
  const profile = composeBrief({
    name,
    id: "profile",
    facts: [product_description, ...value_propositions].join("\n"),
    bannedPhrases: brand_voice.messaging_guidelines.avoid.join("\n"),
  });
  const head = await headOf(env, partner);
  const briefs = head && (await briefsOf(env, head));
  const written = [profile, ...(brief ? [brief] : [])].map((text) => shown(text, () => [parseBrief(text), undefined]));
  return briefs ? [...written, shown(`${head.file} ${head.parent_file}`, () => briefs)] : written;
}

export async function jointFacts(env: Env, relationship: Relationship): Promise<Shown[]> {
  return (await Promise.all(sidesOf(relationship).map((side) => shownBy(env, side)))).flat();
}

interface Draft {
  text: string;
  title?: string | undefined;
  format?: DraftFormat | null | undefined;
  content_type?: string | undefined;
}

/**
 * A joint draft against both sides' public facts and rules: bans add up, and the stricter limit fails first.
 * Leaks are those of `viewer`'s own hidden sections only, so that neither side can use the check to probe the other's.
 */
export async function checkJoint(
  env: Env,
  relationship: Relationship,
  viewer: string,
  { text, title, format, content_type }: Draft,
  nameLeakOrigins = false,
): Promise<CheckResult> {
  const sides = await Promise.all(
    sidesOf(relationship).map(async (side) => ({
      name: side.company_name,
      books: (await shownBy(env, side)).map(({ rulebook }) => rulebook),
    })),
  );
  const books = sides.flatMap((side) => side.books);
  const draft = { text, title, format: format ?? undefined };
  const common = { ...draft, contentType: content_type, sources: books.map(({ facts }) => facts) };
  const by = (rulebook: Rulebook | undefined, ...families: Family[]): CheckResult =>
    runChecks({ ...common, rulebook, families });
  const grounding = groundJointly(sides, { ...draft, contentType: content_type });
  const blanks = by(undefined, "placeholder");
  const each = books.map((rulebook) => by(rulebook, "voice", "pii"));
  // A contact detail that either side publishes is public.
  const stands = (finding: Finding): boolean =>
    !finding.rule.startsWith("pii.") ||
    each.every(({ findings }) => findings.some((other) => placeOf(other) === placeOf(finding)));
  const { hiddenSources } = await sourcesForCheck(env, viewer, [], "public");
  const leaks: Finding[] = [];
  for (const side of sidesOf(relationship).filter((partner) => speaksFor(viewer, partner))) {
    const head = await headOf(env, side);
    // Its own public facts only: the other side could write guesses into its profile to excuse them.
    leaks.push(
      ...runChecks({
        ...draft,
        families: ["leak"],
        rulebook: head && (await rulebookOf(env, head, "public")),
        hiddenSources,
        nameLeakOrigins,
      }).findings,
    );
  }
  const others = [...leaks, ...blanks.findings, ...each.flatMap((result) => result.findings).filter(stands)];
  // Grounding ran apart from these, so its messages would repeat the private or personal words.
  const isSensitive = overlapsAny(
    others.filter((finding) => finding.severity === "error" && marksSensitiveText(finding)),
  );
  const all = [...others, ...grounding.findings.filter((finding) => !isSensitive(finding))];
  const findings = [...new Map(all.map((finding) => [placeOf(finding), finding])).values()].sort(
    (a, b) => a.start - b.start,
  );
  const claims = claimsBeside(grounding.claims, findings);
  const passed = findings.every(({ severity }) => severity !== "error");
  return {
    passed,
    verdict: verdictOf(passed, claims),
    findings,
    claims,
    supported: supportedOf(grounding.supported, claims),
    not_checked: [...new Set([...each, grounding].flatMap((result) => result.not_checked))].filter(
      (rule) => !rule.startsWith("The rules of the parent"),
    ),
    fixed_text: withFixes(text, findings),
    masked_text: blanks.masked_text,
  };
}

/** Reopens the claims that hold a leak, personal data or a blank, as a single check does. */
function claimsBeside(claims: readonly Claim[], findings: readonly Finding[]): Claim[] {
  return (["title", "text"] as const).flatMap((name) => {
    const isInField = ({ field }: { field: Field }): boolean => field === name;
    return claimsOf(claims.filter(isInField), findings.filter(isInField));
  });
}

export function leaksIn({ findings }: CheckResult): Finding[] {
  return findings.filter(({ rule }) => rule.startsWith("leak.") || rule.endsWith(".unavailable"));
}

/** The other side reads a joint draft as soon as it is saved, and an approval lets it out. */
export function requireNoLeak(check: CheckResult, what: string): void {
  const findings = leaksIn(check);
  if (findings[0])
    throw new AppError(
      "check_failed",
      `A joint draft cannot be ${what} while it holds your hidden facts. ${findings[0].message}`,
      { extra: { findings } },
    );
}

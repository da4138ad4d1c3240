import { runChecks } from "../../checks/check.ts";
import type { CustomPattern } from "../../checks/pii/custom.ts";
import { marksSensitiveText, overlapsAny, placeOf } from "../../checks/results.ts";
import { Rulebook } from "../../checks/rulebook.ts";
import { BoundedCache } from "../../checks/text/bounded-cache.ts";
import type { CheckResult, Claim, Field, Finding } from "../../checks/types.ts";
import { claimsOf, supportedOf, verdictOf } from "../../checks/verdict.ts";
import { parseBrief } from "../../formats/brief/parse.ts";
import { resolveBrief } from "../../formats/brief/resolve.ts";
import type { Brief } from "../../formats/brief/types.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { briefsOf, findBriefHead, lacksParent } from "../briefs/load.ts";
import type { Submission } from "./drafts.ts";
import { mayLeak } from "./faults.ts";
import { type GroundingSide, groundJointly } from "./joint-grounding.ts";
import { patternsOf } from "./patterns.ts";
import { Screen } from "./screen.ts";
import { withFixes } from "./without-facts.ts";

/** One company in a joint text. */
export interface JointSide {
  name: string;
  /** Undefined for a company that has no workspace here. */
  workspaceId: string | undefined;
  brandVoiceId: string | undefined;
  /** Briefs that are not stored as documents, such as its profile. They are wholly public. */
  briefTexts: readonly string[];
}

/** A brief as both sides may see it. */
interface SharedBrief {
  rulebook: Rulebook;
  markdown: string;
}

type JointText = Pick<Submission, "text" | "title" | "format" | "content_type">;

const compiled = new BoundedCache<SharedBrief>(1024 * 1024);

function sharedBrief(key: string, read: () => [Brief, Brief | undefined]): SharedBrief {
  const known = compiled.get(key);
  if (known) return known;
  const [brief, parent] = read();
  const { markdown } = resolveBrief(brief, parent, "public");
  const rulebook = new Rulebook(brief, parent, "public", { withoutHidden: true });
  return compiled.set(key, { rulebook, markdown }, markdown.length);
}

/** All that both sides may see of one, the fullest last. */
export async function sharedBriefsOf(
  env: Env,
  { name, workspaceId, brandVoiceId, briefTexts }: JointSide,
): Promise<SharedBrief[]> {
  const written = briefTexts.map((text) => sharedBrief(text, () => [parseBrief(text), undefined]));
  if (!workspaceId || !brandVoiceId) return written;
  const head = await findBriefHead(env, workspaceId, brandVoiceId);
  if (!head || lacksParent(head)) throw new AppError("conflict", `The brief of ${name}, or its parent, is missing.`);
  const briefs = await briefsOf(env, head);
  return [...written, sharedBrief(`${head.file} ${head.parent_file}`, () => briefs)];
}

/** A screen for each side that a workspace speaks for. It has that side's own facts only: the other could write guesses into its profile to excuse them. */
export function ownScreensOf(env: Env, sides: readonly JointSide[], workspaceId: string): Promise<Screen[]> {
  const own = sides.filter((side) => side.workspaceId === workspaceId);
  return Promise.all(own.map(({ brandVoiceId }) => Screen.forText(env, workspaceId, { brandVoiceId })));
}

/** Both sides' patterns. The other side's go by its name, since what it calls them is its own business. */
async function jointPatterns(env: Env, sides: readonly JointSide[], viewer: string): Promise<CustomPattern[]> {
  const partner = sides.find(({ workspaceId }) => workspaceId !== viewer);
  const theirs = partner?.workspaceId ? await patternsOf(env, partner.workspaceId, `set by ${partner.name}`) : [];
  return [...(await patternsOf(env, viewer)), ...theirs];
}

/**
 * A joint draft against both sides' public facts and rules: bans add up, and the stricter limit fails first.
 * Hidden facts and blocked words are `viewer`'s own only, so that neither side can use the check to probe the other's.
 */
export async function checkJointDraft(
  env: Env,
  sides: readonly JointSide[],
  viewer: string,
  { text, title, format, content_type }: JointText,
  nameLeakOrigins = false,
): Promise<CheckResult> {
  const booksOf = async (side: JointSide): Promise<GroundingSide> => ({
    name: side.name,
    books: (await sharedBriefsOf(env, side)).map(({ rulebook }) => rulebook),
  });
  const groundingSides = await Promise.all(sides.map(booksOf));
  const books = groundingSides.flatMap((side) => side.books);
  const draft = { text, title, format: format ?? undefined, contentType: content_type };

  const grounding = groundJointly(groundingSides, draft);
  const voices = books.map((rulebook) => runChecks({ ...draft, rulebook, families: ["voice"] }));
  // A contact detail that either side publishes is public.
  const publishedDetails = new Set(books.flatMap((book) => [...book.publishedDetails]));
  const details = runChecks({
    ...draft,
    families: ["placeholder", "pii"],
    rulebook: books[0] && { ...books[0], publishedDetails },
    patterns: await jointPatterns(env, sides, viewer),
  });
  const ownScreens = await ownScreensOf(env, sides, viewer);
  const viewersOwn = await Promise.all(
    ownScreens.map((screen) =>
      screen.check({ ...draft, families: ["leak"], nameLeakOrigins }, { blocksWording: true }),
    ),
  );

  const others = [...viewersOwn, details, ...voices].flatMap((result) => result.findings);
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
  const unchecked = new Set([...voices, grounding].flatMap((result) => result.not_checked));
  return {
    passed,
    verdict: verdictOf(passed, claims),
    findings,
    claims,
    supported: supportedOf(grounding.supported, claims),
    not_checked: [...unchecked].filter((rule) => !rule.startsWith("The rules of the parent")),
    fixed_text: withFixes(text, findings),
    masked_text: details.masked_text,
  };
}

/** Reopens the claims that hold a leak, personal data or a blank, as a single check does. */
function claimsBeside(claims: readonly Claim[], findings: readonly Finding[]): Claim[] {
  return (["title", "text"] as const).flatMap((name) => {
    const isInField = ({ field }: { field: Field }): boolean => field === name;
    return claimsOf(claims.filter(isInField), findings.filter(isInField));
  });
}

/** The findings that only the viewer's side can know of, and so must act on itself. */
export function viewersOwnFindings({ findings }: CheckResult): Finding[] {
  return findings.filter((finding) => mayLeak(finding) || finding.rule.startsWith("guardrail."));
}

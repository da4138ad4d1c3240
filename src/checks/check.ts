import type { DraftFormat } from "../formats/reading/format.ts";
import { readLeniently } from "../formats/source/parse.ts";
import { Draft } from "./draft.ts";
import { documentOfSource } from "./facts/documents.ts";
import { FactIndex } from "./facts/fact-index.ts";
import type { FactStore } from "./facts/fact-store.ts";
import { Library } from "./facts/library.ts";
import { withoutOverruled } from "./facts/overruled.ts";
import { restingOnAuthor } from "./grounding/author-sources.ts";
import type { Grounds } from "./grounding/candidate.ts";
import { checkGrounding, type Ledger } from "./grounding/check-grounding.ts";
import { NO_IDENTITY } from "./identity.ts";
import { LANGUAGES } from "./language/languages.ts";
import { checkLeaks } from "./leak/check-leaks.ts";
import { type HiddenMaterial, hiddenStoresOf, suspectsIn } from "./leak/hidden.ts";
import { checkPersonalData } from "./pii/check-pii.ts";
import type { CustomPattern } from "./pii/custom.ts";
import { checkPlaceholders } from "./placeholders.ts";
import { applyEdits, findingsOf, limitFindings } from "./results.ts";
import { contentTypeOf, type Rulebook } from "./rulebook.ts";
import type { BlockedWording } from "./screens/blocked-wording.ts";
import { checkInjection } from "./screens/injection.ts";
import { checkModeration } from "./screens/moderation.ts";
import { type CheckResult, DEFAULT_FAMILIES, type Family, type Report } from "./types.ts";
import { claimsOf, limitClaims, supportedOf, verdictOf } from "./verdict.ts";
import { checkCharacters, checkPhrases } from "./voice/check-bans.ts";
import { checkLengths } from "./voice/check-lengths.ts";

export const MAX_TEXT_BYTES = 256 * 1024;

export interface CheckRequest extends HiddenMaterial {
  text: string;
  title?: string | undefined;
  contentType?: string | undefined;
  /** Left out, it is told from the text. */
  format?: DraftFormat | undefined;
  families?: readonly Family[] | undefined;
  /** Stored sources that the reader may see. */
  sources?: readonly FactStore[];
  /** Facts that a person confirmed. They can support a claim, but cannot excuse a leak. */
  confirmed?: readonly FactStore[];
  /** The ids of the brief's facts that a person has ruled against. */
  overruled?: ReadonlySet<string>;
  /** Sites, without `www.`, any page of which may be linked to. */
  trustedHosts?: readonly string[] | undefined;
  /** Text that came with the draft. It can support a claim, but cannot excuse a leak. */
  inlineSources?: readonly string[] | undefined;
  patterns?: readonly CustomPattern[];
  /** Looked for whatever the families. */
  blockedWording?: BlockedWording | undefined;
  flagAuthorSources?: boolean;
  /** Say which section or source a leak comes from. */
  nameLeakOrigins?: boolean;
  /** Default: now. */
  today?: Date | undefined;
}

/** One field's findings so far, and its claims if grounding has run. */
interface Checked {
  draft: Draft;
  reports: Report[];
  ledger: Ledger | undefined;
}

/** What decides whether a detail is personal: the workspace's own kinds, and the documents that publish some. */
export type PersonalDataRules = Pick<CheckRequest, "rulebook" | "sources" | "patterns">;

export function reportPersonalData(
  draft: Draft,
  { rulebook, sources = [], patterns = [] }: PersonalDataRules,
): Report[] {
  const isPublished = (detail: string): boolean =>
    !!rulebook?.publishedDetails.has(detail) || sources.some((source) => source.publishes(detail));
  return checkPersonalData(draft, isPublished, patterns);
}

/** Each family of checks but grounding, which gives claims too. To add one, name it in `FAMILIES` and give it a line here. */
const CHECKS: Readonly<Record<Exclude<Family, "grounding">, (draft: Draft, request: CheckRequest) => Report[]>> = {
  voice: (draft, { rulebook }) =>
    rulebook ? [checkPhrases, checkCharacters, checkLengths].flatMap((run) => run(draft, rulebook.voice)) : [],
  leak: (draft, request) => {
    const { rulebook, sources = [], nameLeakOrigins = false } = request;
    const visible = new Library(rulebook ? [rulebook.facts, rulebook.otherWording, ...sources] : sources);
    if (hiddenStoresOf(request).length === 0) return [];
    return checkLeaks(draft, (concordance) => suspectsIn(concordance, request), visible, nameLeakOrigins);
  },
  placeholder: checkPlaceholders,
  pii: reportPersonalData,
  injection: checkInjection,
  moderation: checkModeration,
};

/** Checks a draft. Pure: the same request gives the same result on the same day. */
export function runChecks(request: CheckRequest): CheckResult {
  const { text, title, rulebook } = request;
  const families = new Set(request.families ?? DEFAULT_FAMILIES);
  const contentType = contentTypeOf(request.contentType);
  const grounds = families.has("grounding") ? groundsOf(request) : undefined;
  const language = (grounds?.library.stores[0] ?? rulebook?.facts ?? request.hiddenShelf?.facts)?.language;
  const checked = (draft: Draft): Checked => {
    const ledger = grounds && checkGrounding(draft, grounds);
    if (ledger && request.flagAuthorSources)
      ledger.reports = ledger.reports.concat(restingOnAuthor(draft, grounds, ledger));
    const reports = [...families].flatMap((family) =>
      family === "grounding" ? (ledger?.reports ?? []) : CHECKS[family](draft, request),
    );
    return { draft, reports: reports.concat(request.blockedWording?.check(draft) ?? []), ledger };
  };
  const body = checked(new Draft(text, "text", contentType, request.format, language));
  body.reports.unshift(...missingParent(rulebook, families));
  const fields = title ? [checked(new Draft(title, "title", contentType, "text", language)), body] : [body];
  const findings = fields.flatMap(({ draft, reports }) => findingsOf(draft, reports));
  const claims = fields.flatMap(({ ledger, reports }) => claimsOf(ledger?.claims ?? [], reports));
  const passed = findings.every((finding) => finding.severity !== "error");
  return {
    passed,
    verdict: verdictOf(passed, grounds && claims),
    findings: limitFindings(findings),
    claims: limitClaims(claims),
    supported: supportedOf(
      fields.flatMap(({ ledger }) => ledger?.supported ?? []),
      claims,
    ),
    not_checked: notChecked(request, families, fields),
    fixed_text: applyEdits(text, body.reports, (report) => report.fix),
    masked_text: applyEdits(text, body.reports, (report) => report.mask),
  };
}

function notChecked(
  { rulebook, contentType }: CheckRequest,
  families: ReadonlySet<Family>,
  fields: readonly Checked[],
): string[] {
  const gaps = families.has("voice") ? [...(rulebook?.voice.notChecked(contentTypeOf(contentType)) ?? [])] : [];
  if (rulebook?.missingParent) gaps.push(`The rules of the parent brief "${rulebook.missingParent}", which is missing`);
  if (families.has("grounding") && !fields.some(({ ledger }) => ledger))
    gaps.push("Grounding: no brief or source was given to check facts against");
  if (fields.some(({ ledger }) => ledger?.hasUnreadable)) {
    const names = LANGUAGES.map(({ name }) => name);
    gaps.push(`Grounding: claims in a language other than ${names.slice(0, -1).join(", ")} or ${names.at(-1)}`);
  }
  return gaps;
}

/** Nothing, if there are no facts to check against. */
function groundsOf(request: CheckRequest): Grounds | undefined {
  const { rulebook, sources = [], confirmed = [], inlineSources = [], trustedHosts = [], today = new Date() } = request;
  const documents = inlineSources.map((text, index) =>
    documentOfSource({ kind: "inline", id: String(index + 1) }, readLeniently(text)),
  );
  const stores = [
    ...(rulebook ? [withoutOverruled(rulebook.facts, request.overruled ?? new Set())] : []),
    ...sources,
    ...confirmed,
    ...(documents.length > 0 ? [new FactIndex(documents)] : []),
  ];
  if (stores.length === 0) return undefined;
  return {
    library: new Library(stores),
    hidden: new Library(hiddenStoresOf(request)),
    trustedHosts,
    identity: rulebook?.identity ?? NO_IDENTITY,
    today: Date.UTC(today.getUTCFullYear(), today.getUTCMonth(), today.getUTCDate(), 12),
  };
}

/** Without its parent, a brand's bans and private sections are partly unknown, so the check fails closed. */
function missingParent(rulebook: Rulebook | undefined, families: ReadonlySet<Family>): Report[] {
  const family = (["voice", "leak", "grounding"] as const).find((name) => families.has(name));
  if (!rulebook?.missingParent || !family) return [];
  const message = (): string =>
    `The parent brief "${rulebook.missingParent}" is missing, so its rules and private sections cannot be checked. Upload it.`;
  return [{ start: 0, end: 0, rule: `${family}.parent_missing`, severity: "error", message }];
}

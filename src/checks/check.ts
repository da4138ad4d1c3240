import type { DraftFormat } from "../formats/reading/format.ts";
import { readLeniently } from "../formats/source/parse.ts";
import { Draft } from "./draft.ts";
import { documentOfSource, Facts } from "./facts.ts";
import { checkGrounding, type Grounds } from "./grounding/check-grounding.ts";
import { checkLeaks } from "./leak/check-leaks.ts";
import type { Secrets } from "./leak/secrets.ts";
import { checkPersonalData } from "./pii/check-pii.ts";
import type { CustomPattern } from "./pii/custom.ts";
import { checkPlaceholders } from "./placeholders.ts";
import { applyEdits, findingsOf, limitFindings } from "./results.ts";
import { contentTypeOf, type Rulebook } from "./rulebook.ts";
import { checkInjection } from "./screens/injection.ts";
import { checkModeration } from "./screens/moderation.ts";
import { type CheckResult, DEFAULT_FAMILIES, type Family, type Report, type SupportedClaim } from "./types.ts";
import { checkCharacters, checkPhrases } from "./voice/check-bans.ts";
import { checkLengths } from "./voice/check-lengths.ts";

export const MAX_TEXT_BYTES = 256 * 1024;

export interface CheckRequest {
  text: string;
  title?: string | undefined;
  contentType?: string | undefined;
  /** Left out, it is told from the text. */
  format?: DraftFormat | undefined;
  families?: readonly Family[] | undefined;
  rulebook?: Rulebook | undefined;
  /** Stored sources that the reader may see. */
  sources?: readonly Facts[];
  /** Stored sources that the reader may not see. */
  hiddenSources?: readonly Secrets[];
  /** Text that came with the draft. It can support a claim, but cannot excuse a leak. */
  inlineSources?: readonly string[] | undefined;
  patterns?: readonly CustomPattern[];
  flagAuthorSources?: boolean;
  /** Say which section or source a leak comes from. */
  nameLeakOrigins?: boolean;
}

interface Setting extends CheckRequest {
  grounds: Grounds;
  supported: SupportedClaim[];
}

/** Each family of checks. To add one, name it in `FAMILIES` and give it a line here. */
const CHECKS: Readonly<Record<Family, (draft: Draft, setting: Setting) => Report[]>> = {
  voice: (draft, { rulebook }) =>
    rulebook ? [checkPhrases, checkCharacters, checkLengths].flatMap((run) => run(draft, rulebook.voice)) : [],
  leak: (draft, { rulebook, sources = [], hiddenSources = [], nameLeakOrigins = false }) => {
    const visible = rulebook ? [rulebook.facts, rulebook.otherWording, ...sources] : sources;
    return checkLeaks(draft, [...(rulebook?.secrets ?? []), ...hiddenSources], visible, nameLeakOrigins);
  },
  grounding: (draft, setting) => {
    if (setting.grounds.facts.length === 0) return [];
    const { reports, supported } = checkGrounding(draft, setting.grounds);
    setting.supported = setting.supported.concat(supported);
    return reports;
  },
  placeholder: checkPlaceholders,
  pii: (draft, { rulebook, patterns = [] }) => checkPersonalData(draft, rulebook?.publishedDetails, patterns),
  injection: checkInjection,
  moderation: checkModeration,
};

/** Checks a draft. Pure: the same request gives the same result within a calendar year. */
export function runChecks(request: CheckRequest): CheckResult {
  const { text, title, rulebook } = request;
  const families = new Set(request.families ?? DEFAULT_FAMILIES);
  const contentType = contentTypeOf(request.contentType);
  const setting: Setting = { ...request, grounds: groundsOf(request, families), supported: [] };
  const reportsOn = (draft: Draft): Report[] => [...families].flatMap((family) => CHECKS[family](draft, setting));
  const titleDraft = title ? new Draft(title, "title", contentType, "text") : undefined;
  const textDraft = new Draft(text, "text", contentType, request.format);
  const titleFindings = titleDraft ? findingsOf(titleDraft, reportsOn(titleDraft)) : [];
  const reports = [...missingParent(rulebook, families), ...reportsOn(textDraft)];
  const findings = [...titleFindings, ...findingsOf(textDraft, reports)];
  const hasNoGrounds = families.has("grounding") && setting.grounds.facts.length === 0;
  return {
    passed: findings.every((finding) => finding.severity !== "error"),
    findings: limitFindings(findings),
    supported: setting.supported.sort((a, b) => a.start - b.start).slice(0, 500),
    not_checked: [
      ...(families.has("voice") ? (rulebook?.voice.notChecked(contentType) ?? []) : []),
      ...(rulebook?.missingParent
        ? [`The rules of the parent brief "${rulebook.missingParent}", which is missing`]
        : []),
      ...(hasNoGrounds ? ["Grounding: no brief or source was given to check facts against"] : []),
    ],
    fixed_text: applyEdits(text, reports, (report) => report.fix),
    masked_text: applyEdits(text, reports, (report) => report.mask),
  };
}

function groundsOf(
  { rulebook, sources = [], inlineSources = [], flagAuthorSources = false }: CheckRequest,
  families: ReadonlySet<Family>,
): Grounds {
  const documents = inlineSources.map((text, index) =>
    documentOfSource({ kind: "inline", id: String(index + 1) }, readLeniently(text)),
  );
  const inline = documents.length > 0 && families.has("grounding") ? [new Facts(documents)] : [];
  return {
    facts: [...(rulebook ? [rulebook.facts] : []), ...sources, ...inline],
    ownNames: rulebook?.ownNames ?? new Set(),
    year: new Date().getUTCFullYear(),
    flagAuthorSources,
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

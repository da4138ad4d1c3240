import { stringify } from "yaml";
import { type Scope, stricter } from "../scope.ts";
import { joinRepeated } from "./json.ts";
import { assertNoLeak } from "./no-leak.ts";
import type { Brief, BriefView, Section } from "./types.ts";
import { viewBrief } from "./view.ts";
import { isVoiceSection, type VoiceRule, voiceRulesOf } from "./voice-rules.ts";

/** Words that a resolved view adds to its briefs' own. */
export const RESOLVED_WORDING =
  "Operator Identity, Voice Rules, Banned phrases, Banned characters, Tone rules, parent_operator_id, pitch-shareable, private, public";

/**
 * A brand merged with its parent, as `reader` may see it. Each brief is scoped before the merge,
 * so a hidden section neither shows nor shadows a visible one.
 */
export function resolveBrief(brief: Brief, parent: Brief | undefined, reader: Scope): BriefView {
  const own = viewBrief(brief, reader);
  if (!parent) return own;
  const inherited = viewBrief(parent, reader).sections;
  const ownKeys = new Set(own.sections.map((section) => section.key));
  const voice = [...inherited, ...own.sections].filter((section) => isVoiceSection(section.key));
  const sections = joinRepeated([
    ...own.sections.filter((section) => section.key !== "voice-rules"),
    ...inherited.map(asInherited).filter((section) => !ownKeys.has(section.key) && !isVoiceSection(section.key)),
    ...(voice.length > 0 ? [mergedVoice(voice)] : []),
  ]);
  const frontmatter = { ...own.frontmatter, sections: Object.fromEntries(sections.map((s) => [s.key, s.scope])) };
  const parts = [
    `---\n${stringify(frontmatter, { schema: "failsafe", lineWidth: 0 })}---`,
    own.opening,
    ...sections.map((section) => `## ${section.title}\n\n${closeOpenFence(section.markdown)}`.trimEnd()),
  ];
  const markdown = `${parts.join("\n\n")}\n`;
  assertNoLeak([brief, parent], reader, [markdown], RESOLVED_WORDING);
  return { reader, frontmatter, opening: own.opening, sections, markdown };
}

function asInherited(section: Section): Section {
  return section.key === "identity" ? { ...section, key: "operator-identity", title: "Operator Identity" } : section;
}

/** A brief's last section may leave a fence open, which would swallow the sections placed after it. */
function closeOpenFence(markdown: string): string {
  let open: string | undefined;
  for (const [, fence = "", info] of markdown.matchAll(/^ {0,3}(`{3,}|~{3,})(.*)$/gm)) {
    if (!open) open = info?.includes("`") ? undefined : fence;
    else if (fence.startsWith(open) && !info) open = undefined;
  }
  return open ? `${markdown}\n${open}` : markdown;
}

function mergedVoice(sections: readonly Section[]): Section {
  const groups = new Map(["", "Banned phrases", "Banned characters", "Tone rules"].map((h) => [h, new Set<string>()]));
  for (const rule of voiceRulesOf(sections)) {
    const heading = headingOf(rule);
    groups.set(heading, (groups.get(heading) ?? new Set<string>()).add(`- ${rule.text.replace(/\s*\n\s*/g, " ")}`));
  }
  const markdown = [...groups]
    .filter(([, bullets]) => bullets.size > 0)
    .map(([heading, bullets]) => [...(heading ? [`### ${heading}`] : []), ...bullets].join("\n"))
    .join("\n\n");
  const scope = sections.map((section) => section.scope).reduce(stricter);
  return { key: "voice-rules", title: "Voice Rules", scope, markdown };
}

function headingOf(rule: VoiceRule): string {
  if (rule.kind === "guidance") return /^tone rules$/i.test(rule.heading) ? "Tone rules" : rule.heading;
  return rule.kind === "tone" ? "Tone rules" : `Banned ${rule.list}`;
}

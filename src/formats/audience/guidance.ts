import { STANDARD_SECTIONS } from "./headings.ts";
import type { AudienceJson } from "./types.ts";

/** How a model should use an audience. These are our instructions, kept apart from the file's own text. */
export const AUDIENCE_RULES =
  "Write for the primary audiences; secondary ones must not steer the text. Exclusions are constraints, not ideas: never write for " +
  "or appeal to what they rule out. Prefer evidence to assumptions, and say so when you rely on an assumption. Do not stereotype or " +
  "invent audience facts; ask if something that you need is missing. The audience guides wording only and supports no claim.";

/** The audience as Markdown, grouped by how much weight each part deserves. */
export function audienceGuidance(audience: AudienceJson): string {
  const fieldOf = (canonical: string | null): string =>
    STANDARD_SECTIONS.find(({ title }) => title === canonical)?.field ?? "";
  const groups: [heading: string, fields: string[]][] = [
    ["Primary audiences (write for these)", ["name", "summary", "primaryAudiences"]],
    ["Secondary audiences (must not steer the text)", ["secondaryAudiences"]],
    ["Exclusions (hard constraints)", ["antiGoalsAndExclusions"]],
    ["Evidence (known)", ["evidence"]],
    ["Assumptions and open questions (not verified)", ["assumptions", "openQuestions"]],
  ];
  const grouped = groups.flatMap(([, fields]) => fields);
  const part = (heading: string, belongs: (field: string) => boolean): string[] => {
    const sections = audience.sections.filter(({ canonical }) => belongs(fieldOf(canonical)));
    const texts = sections.map(({ title, markdown }) => (title ? `## ${title}\n${markdown}` : markdown));
    return texts.length > 0 ? [`# ${heading}`, ...texts] : [];
  };
  return [
    ...groups.flatMap(([heading, fields]) => part(heading, (field) => fields.includes(field))),
    ...part("Context", (field) => !grouped.includes(field)),
  ].join("\n\n");
}

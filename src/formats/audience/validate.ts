import type { Block } from "../blocks.ts";
import { type Note, note, quoted } from "../notes.ts";
import { STANDARD_SECTIONS, type StandardSection } from "./headings.ts";
import type { AudienceSection } from "./types.ts";

export interface ReadSection extends AudienceSection {
  blocks: Block[];
  standard: StandardSection | undefined;
  exact: boolean;
}

/** Case matters for TODO: "todo" is an ordinary Spanish word. */
const PLACEHOLDER = [
  /\b(?:TODO|TBD|TBC|FIXME)\b(?! \p{Lu}{2})/u,
  /^(?:tbd|tbc|todo:.*|\.{3}|…|x{3,}|\?+|\[[^\]]*\]|<[^>:]*>)\.?$|lorem ipsum|\{\{.{1,60}\}\}|\bfill (?:this )?in\b/i,
];
const GUESS =
  /\b(?:we (?:assume|think|believe|guess|suspect)|assum(?:ed|ing|ption)|probably|presumably|hypothesis|gut feel\w*)\b/i;
const DEMOGRAPHIC =
  /\b(?:aged? \d\d|ages \d\d|\d\d ?(?:[-–]|to) ?\d\d[ -]years?[ -]olds?|\d\d[ -]years?[ -]old|in their \d0s|millennials?|gen[ -]?[xz]|boomers?|(?:mostly|mainly|predominantly|typically|usually|are|\d+%) (?:(?:fe)?males?|(?:wo)?men|white|married|single)|household income|(?:middle|upper|working)[ -]class|college[ -]educated)\b/i;

/** AudienceMD's validation is advice: nothing here rejects a file. */
export function adviceOn(sections: readonly ReadSection[], firstLine: number): Note[] {
  const missing = STANDARD_SECTIONS.filter(
    (standard) => standard.required && !sections.some((section) => section.standard === standard),
  );
  const evidence = sections
    .filter(({ standard }) => standard?.field === "evidence")
    .map(({ markdown }) => markdown.toLowerCase())
    .join("\n");
  const hasDemographicEvidence =
    DEMOGRAPHIC.test(evidence) || /\b(?:demographics?|census|age|gender|income)\b/.test(evidence);
  return [
    ...missing.map(({ title, field }) =>
      field === "antiGoalsAndExclusions"
        ? note(
            "missing_exclusions",
            firstLine,
            `Add "## ${title}": without it, an AI cannot know whom not to write for.`,
          )
        : note("missing_section", firstLine, `The required section "## ${title}" is missing.`),
    ),
    ...sections.flatMap(headingAdvice),
    ...sections.flatMap((section) =>
      section.blocks.flatMap((block) => textAdvice(block, section, hasDemographicEvidence)),
    ),
  ];
}

function headingAdvice({ title, line, standard, exact, blocks }: ReadSection): Note[] {
  const notes: Note[] = [];
  if (/assum/i.test(title) && /eviden/i.test(title)) {
    notes.push(
      note(
        "evidence_mixed",
        line,
        `Split ${quoted(title)} into "Evidence" and "Assumptions". Until then all of it counts as assumed.`,
      ),
    );
  } else if (standard && !exact) {
    notes.push(
      note("noncanonical_heading", line, `${quoted(title)} is read as "${standard.title}", the standard name.`),
    );
  }
  if (title && blocks.every((block) => block.kind === "heading" || /^<!--.*-->$/.test(block.text)))
    notes.push(note("empty_section", line, `${quoted(title)} is empty.`));
  return notes;
}

function textAdvice({ kind, text, line }: Block, { standard }: ReadSection, hasDemographicEvidence: boolean): Note[] {
  if (kind === "code") return [];
  if (PLACEHOLDER.some((pattern) => pattern.test(text)))
    return [note("placeholder", line, `${quoted(text)} looks like a placeholder.`)];
  const field = standard?.field;
  if (field === "evidence")
    return GUESS.test(text)
      ? [note("evidence_mixed", line, `${quoted(text)} reads as a guess. Move it to "Assumptions".`)]
      : [];
  const isAsserted = field !== "assumptions" && field !== "openQuestions" && field !== "antiGoalsAndExclusions";
  const claim = isAsserted && !hasDemographicEvidence ? DEMOGRAPHIC.exec(text)?.[0] : undefined;
  const message =
    'is a demographic claim with nothing behind it under "Evidence". Support it, move it to "Assumptions", or describe behaviour instead.';
  return claim ? [note("unsupported_demographic", line, `${quoted(claim)} ${message}`)] : [];
}

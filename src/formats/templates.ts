import { STANDARD_SECTIONS } from "./audience/headings.ts";
import { SPEC_URL, SPEC_VERSION } from "./brief/metadata.ts";
import { PREAMBLE } from "./brief/parse.ts";
import { slugOf } from "./names.ts";
import type { Scope } from "./scope.ts";

/** What someone tells us about themselves, as plain text. Lists have one entry to a line. */
export interface BriefAnswers {
  name: string;
  id?: string | undefined;
  /** Makes it a brand of this operator. */
  parent?: string | undefined;
  title?: string | undefined;
  location?: string | undefined;
  website?: string | undefined;
  email?: string | undefined;
  facts?: string | undefined;
  voice?: string | undefined;
  bannedPhrases?: string | undefined;
  bannedCharacters?: string | undefined;
  sentenceLength?: string | undefined;
  forJournalists?: string | undefined;
  privateNotes?: string | undefined;
}

export function idFromName(name: string): string {
  const ascii = slugOf(name)
    .normalize("NFD")
    .replace(/[^a-z\d-]/g, "");
  return ascii.replace(/-+/g, "-").slice(0, 64).replace(/^-|-$/g, "") || "brief";
}

const oneLine = (text = ""): string => text.replace(/\s+/g, " ").trim();

/** Each line becomes a bullet, so that nothing typed can start a heading or a fence and change a section's bounds. */
function bullets(text = ""): string[] {
  const lines = text.split(/\r\n?|\n/).map((line) => oneLine(line).replace(/^(?:[-*+•]|\d+[.)]) /, ""));
  return lines.filter(Boolean).map((line) => `- ${line.replace(/^[#`~>]/, "\\$&").replaceAll("<!--", "<\\!--")}`);
}

/** Writes a valid brief.md. As a `skeleton`, it keeps empty fields and sections to fill in. */
export function composeBrief(answers: BriefAnswers, skeleton = false): string {
  const { name, parent, title, location, website, email } = answers;
  const fields = (values: Record<string, string | undefined>): string[] =>
    Object.entries(values).flatMap(([key, value]) =>
      oneLine(value) || skeleton ? [`- ${key}: ${oneLine(value)}`.trimEnd()] : [],
    );
  const list = (text: string | undefined): string[] => (bullets(text).length > 0 || !skeleton ? bullets(text) : ["-"]);
  const under = (heading: string, lines: string[]): string[] =>
    lines.length > 0 ? ["", `### ${heading}`, ...lines] : [];
  const voice = [
    ...bullets(answers.voice),
    ...under("Banned phrases", list(answers.bannedPhrases)),
    ...under("Banned characters", list(answers.bannedCharacters)),
    ...under("Tone rules", fields({ sentence_length_max: answers.sentenceLength })),
  ];
  const all: [title: string, scope: Scope, lines: string[], required?: boolean][] = [
    ["Identity", "public", fields({ name, ...(!parent && { title }), location, website, email }), true],
    [parent ? "Brand Context" : "Credentials", "public", list(answers.facts), !parent],
    [parent ? "Voice Overrides" : "Voice Rules", "public", voice, !parent],
    ["For Journalists", "pitch-shareable", list(answers.forJournalists)],
    ["Team Notes", "private", list(answers.privateNotes)],
  ];
  const sections = all.filter(([, , lines, required]) => required || lines.length > 0);
  const kind = parent ? "brand" : "operator";
  const id = answers.id ?? idFromName(name);
  return [
    "---",
    `spec_version: ${SPEC_VERSION}`,
    `spec_url: ${SPEC_URL}`,
    `document_type: ${kind}-brief`,
    `${kind}_id: ${id}`,
    `${kind}_version: 1.0.0`,
    ...(parent ? [`parent_operator_id: ${parent}`] : []),
    `last_updated: ${new Date().toISOString().slice(0, 10)}`,
    "sections:",
    ...sections.map(([heading, scope]) => `  ${slugOf(heading)}: ${scope}`),
    `---\n\n${PREAMBLE}\n\n# ${oneLine(name)}`,
    ...sections.map(([heading, , lines]) => `\n## ${heading}\n\n${lines.join("\n").trim()}`.trimEnd()),
    "",
  ].join("\n");
}

const AUDIENCE_PROMPTS: Readonly<Record<string, string>> = {
  name: "a short, specific name",
  summary: "who they are, their situation, and why they matter",
  primaryAudiences: "one ### heading for each segment, with its needs and constraints",
  jobsToBeDone: "what they are trying to get done",
  painsAnxietiesConstraints: "what holds them back",
  motivations: "why they would act now",
  decisionCriteria: "how they choose",
  languageAndTone: "words that land, and words that put them off",
  antiGoalsAndExclusions: "who this is not for, and tactics to avoid",
  evidence: "what you know, and from which source",
  assumptions: "what you believe but have not checked",
  openQuestions: "what you still need to learn",
};

export const AUDIENCE_TEMPLATE = [
  '---\naudiencemd: "0.1"\nstatus: draft\n---\n\n# AUDIENCE.md\n',
  ...Object.entries(AUDIENCE_PROMPTS).map(
    ([field, prompt]) =>
      `## ${STANDARD_SECTIONS.find((section) => section.field === field)?.title}\n\nTODO: ${prompt}\n`,
  ),
].join("\n");

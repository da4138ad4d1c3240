import type { Note } from "../notes.ts";

export interface AudienceSegment {
  name: string;
  description: string;
  needs?: string[];
  constraints?: string[];
  currentAlternatives?: string[];
}

export interface EvidenceItem {
  source: string;
  finding: string;
  date?: string;
  confidence?: "low" | "medium" | "high";
  /** The author's words, when they are not exactly one level: "low to medium". */
  confidenceAsWritten?: string;
}

export const LIST_FIELDS = [
  "secondaryAudiences",
  "jobsToBeDone",
  "painsAnxietiesConstraints",
  "motivations",
  "decisionCriteria",
  "languageAndTone",
  "antiGoalsAndExclusions",
  "assumptions",
  "openQuestions",
] as const;
export type ListField = (typeof LIST_FIELDS)[number];

export interface AudienceSection {
  title: string;
  /** The standard heading that it stands for, if any. */
  canonical: string | null;
  line: number;
  markdown: string;
}

/** The shape of AudienceMD's published schema, with every section also kept as written. */
export interface AudienceJson extends Record<ListField, string[]> {
  audiencemd: "0.1";
  title: string;
  status?: string;
  lastReviewed?: string;
  owners?: string[];
  summary: string;
  primaryAudiences: AudienceSegment[];
  evidence: EvidenceItem[];
  frontmatter: Record<string, unknown>;
  sections: AudienceSection[];
  raw_markdown: string;
}

export interface Audience {
  json: AudienceJson;
  warnings: Note[];
}

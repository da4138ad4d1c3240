import { matchFormOf, slugOf } from "../names.ts";
import type { ListField } from "./types.ts";

export interface StandardSection {
  title: string;
  field?: ListField | "name" | "summary" | "primaryAudiences" | "evidence";
  required: boolean;
  /** Informal headings that mean the same, tested against the heading's slug without accents. */
  alias?: RegExp;
}

const optional = (title: string): StandardSection => ({ title, required: false });

/** The order matters to aliases: "Who this is not for" must be tried before "Who this is for". */
export const STANDARD_SECTIONS: readonly StandardSection[] = [
  { title: "Audience name", field: "name", required: true, alias: /^(?:name|nombre)$/ },
  {
    title: "Summary",
    field: "summary",
    required: true,
    alias: /^(?:audience-)?(?:summary|overview|tl-?dr|about|purpose|introduction|resumen?|resumo|zusammenfassung)\b/,
  },
  {
    title: "Anti-goals and exclusions",
    field: "antiGoalsAndExclusions",
    required: true,
    alias:
      /anti-?(?:goal|audience|persona)|exclu|non-?(?:goal|audience|target)|out-of-scope|not-(?:for|the|our|an?)\b|(?:is|are)-?(?:not|nt)\b|no-es\b/,
  },
  {
    title: "Secondary audiences",
    field: "secondaryAudiences",
    required: false,
    alias: /secondar|secundari|sekundar|tertiary|other-(?:audience|reader|user)/,
  },
  {
    title: "Jobs to be done / desired outcomes",
    field: "jobsToBeDone",
    required: true,
    alias: /jobs?-to-be|jtbd|outcomes?|goals?\b|use-cases|what-they-(?:want|need)|needs$|objetivos|objectifs|ziele/,
  },
  {
    title: "Pains, anxieties, and constraints",
    field: "painsAnxietiesConstraints",
    required: true,
    alias: /\bpains?\b|anxiet|constraints?|frustrations?|problem|challenges?|dolores/,
  },
  { title: "Motivations", field: "motivations", required: true, alias: /motiva|why-they-care|what-they-care/ },
  {
    title: "Decision criteria",
    field: "decisionCriteria",
    required: true,
    alias: /criteri|how-they-(?:choose|decide|buy)/,
  },
  {
    title: "Language and tone",
    field: "languageAndTone",
    required: true,
    alias:
      /\b(?:tone?|tono|tom|voice|language|style|vocabulary|wording|lenguaje|sprache)\b|how-to-(?:write|talk|speak)/,
  },
  { title: "Evidence", field: "evidence", required: true, alias: /eviden|^research$|^sources$|what-we-know/ },
  { title: "Assumptions", field: "assumptions", required: true, alias: /assum|hypothes|supuestos|annahmen/ },
  { title: "Open questions", field: "openQuestions", required: true, alias: /questions|unknowns|preguntas|fragen/ },
  {
    title: "Primary audiences",
    field: "primaryAudiences",
    required: true,
    alias:
      /primar|principal|^(?:target|main|core|intended|ideal)-|^who\b|^(?:the-)?(?:audiences?|users?|readers?|personas?|segments?|icp|publico|audiencia|zielgruppen?)\b/,
  },
  ...[
    "Related files",
    "Accessibility needs",
    "Cultural and regional context",
    "Channels and touchpoints",
    "Objections",
    "Triggers",
    "Competitive alternatives",
    "Research log",
    "Revision history",
  ].map(optional),
  { title: "Non-manipulation boundaries", field: "antiGoalsAndExclusions", required: false, alias: /ethic|boundaries/ },
];

export function standardSectionOf(heading: string): { section: StandardSection; exact: boolean } | undefined {
  const exact = STANDARD_SECTIONS.find(({ title }) => matchFormOf(title) === matchFormOf(heading));
  if (exact) return { section: exact, exact: true };
  const slug = slugOf(heading).normalize("NFD").replace(/\p{M}/gu, "");
  // Under a mixed heading nothing can be taken as known, so it counts as assumed.
  const wanted = /assum/.test(slug) ? "assumptions" : slug;
  const section = STANDARD_SECTIONS.find(({ alias }) => alias?.test(wanted));
  return section && { section, exact: false };
}

import type { Brief } from "../../formats/brief/types.ts";
import { viewBrief } from "../../formats/brief/view.ts";
import { isVoiceSection, type VoiceRule, voiceRulesOf } from "../../formats/brief/voice-rules.ts";
import type { Scope } from "../../formats/scope.ts";
import { languageOfDocuments } from "../facts/documents.ts";
import type { Fact } from "../facts/fact.ts";
import { FactIndex } from "../facts/fact-index.ts";
import { contentsOfLines } from "../facts/lines.ts";
import { identityOf } from "../identity.ts";
import { ENGLISH } from "../language/english.ts";
import { documentOfSection } from "../leak/secrets.ts";
import { headDocumentsOf } from "../rulebook.ts";
import { digestOfFact } from "../shelves/entries.ts";
import { stemOf } from "../text/words.ts";
import {
  type ChangedFact,
  changedFact,
  changedLinks,
  type Difference,
  lostWordsOf,
  MAX_CHANGED_FACTS,
} from "./difference.ts";

interface Scoped {
  fact: Fact;
  scope: Scope;
}

/** Undefined when more has changed than facts and banned phrases: a limit, a banned character, or whose brief it is. */
export function differenceOfBriefs(before: Brief, after: Brief): Difference | undefined {
  const [older, newer] = [contentsOfBrief(before), contentsOfBrief(after)];
  const rules = inOnlyOne(older.rules, newer.rules).filter((rule) => rule.kind !== "guidance");
  const bans = rules.flatMap((rule) => (rule.kind === "ban" && rule.ban.characters.length === 0 ? [rule.ban] : []));
  const facts = inOnlyOne(older.facts, newer.facts);
  if (older.frame !== newer.frame || bans.length < rules.length || facts.length > MAX_CHANGED_FACTS) return undefined;

  const removed = [...older.facts].filter(([digest]) => !newer.facts.has(digest)).map(([, { fact }]) => fact);
  return {
    facts: described(facts, inOnlyOne(older.links, newer.links), new Set(removed)),
    lostWords: lostWordsOf(removed, (form) => newer.publicStems.has(stemOf(form))),
    phrases: bans.flatMap(({ phrases, exceptions }) => [...phrases, ...exceptions]),
  };
}

/** The hidden facts and links of only one of two versions, either of which may be missing. */
export function secretsInOnlyOne(before: Brief | undefined, after: Brief | undefined): Difference | undefined {
  const [older, newer] = [before, after].map((brief) => brief && contentsOfBrief(brief));
  const facts = inOnlyOne(older?.facts ?? new Map<string, Scoped>(), newer?.facts ?? new Map<string, Scoped>()).filter(
    isHidden,
  );
  if (facts.length > MAX_CHANGED_FACTS) return undefined;
  const links = [...(older?.links.values() ?? []), ...(newer?.links.values() ?? [])].filter(isHidden);
  return { facts: described(facts, links, new Set()), lostWords: [], phrases: [] };
}

function isHidden({ scope }: { scope: Scope }): boolean {
  return scope !== "public";
}

function described(
  facts: readonly Scoped[],
  links: readonly { page: string; scope: Scope }[],
  gone: ReadonlySet<Fact>,
): ChangedFact[] {
  return [
    ...facts.map(({ fact, scope }) => changedFact(fact, scope, gone.has(fact))),
    ...links.map(({ page, scope }) => changedLinks([page], scope)),
  ];
}

interface Contents {
  /** What bears on every sentence. */
  frame: string;
  facts: Map<string, Scoped>;
  links: Map<string, { page: string; scope: Scope }>;
  rules: Map<string, VoiceRule>;
  publicStems: Set<string>;
}

function contentsOfBrief(brief: Brief): Contents {
  const view = viewBrief(brief, "public");
  const { brandNames, operatorName, hosts } = identityOf(view);
  const { document_type, operator_id, parent_operator_id } = brief.frontmatter;
  const contents: Contents = {
    frame: JSON.stringify([brandNames, operatorName, [...hosts], document_type, operator_id, parent_operator_id]),
    facts: new Map(),
    links: new Map(),
    rules: new Map(voiceRulesOf(brief.sections).map((rule) => [JSON.stringify(rule), rule])),
    publicStems: new Set(),
  };
  const sections = brief.sections.filter(({ key, scope }) => !isVoiceSection(key) || scope !== "public");
  const scoped = [
    ...sections.map((section) => ({ document: documentOfSection(section), scope: section.scope })),
    ...headDocumentsOf(view).map((document) => ({ document, scope: "public" as const })),
  ];
  const language = languageOfDocuments(
    scoped.map(({ document }) => document),
    ENGLISH,
    1,
  );
  for (const { document, scope } of scoped) {
    for (const fact of new FactIndex([document], language).all)
      contents.facts.set(`${scope} ${digestOfFact(fact)}`, { fact, scope });
    for (const { pages, stems } of contentsOfLines(document.markdown)) {
      for (const page of pages) contents.links.set(`${scope} ${page}`, { page, scope });
      for (const stem of scope === "public" ? stems : []) contents.publicStems.add(stem);
    }
  }
  return contents;
}

function inOnlyOne<Value>(a: ReadonlyMap<string, Value>, b: ReadonlyMap<string, Value>): Value[] {
  return [...a, ...b].filter(([key]) => a.has(key) !== b.has(key)).map(([, value]) => value);
}

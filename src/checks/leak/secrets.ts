import type { Section } from "../../formats/brief/types.ts";
import { isVoiceSection } from "../../formats/brief/voice-rules.ts";
import type { Scope } from "../../formats/scope.ts";
import type { Document } from "../facts/documents.ts";
import { FactIndex } from "../facts/fact-index.ts";
import type { FactStore } from "../facts/fact-store.ts";
import type { LanguageData } from "../language/language-data.ts";
import type { Statement } from "../statements/statement.ts";
import type { Origin } from "../types.ts";
import { runsOf } from "./runs.ts";
import { SecretNames } from "./secret-names.ts";

/** What one hidden section or source says, as far as a draft is searched for it. `SecretNames` says what each kind of name is. */
export interface Secrets {
  readonly origin: Origin;
  readonly scope: Scope;
  /** Its sentences. Voice rules have none here, since their names and figures are instructions rather than facts. */
  readonly facts: FactStore;
  hasTerm(term: string): boolean;
  hasRun(hash: number): boolean;
  hasRareWord(form: string): boolean;
  hasCommonName(form: string): boolean;
  /** Its names that some words spell from `index` on, the shortest first. */
  namesAt(forms: readonly string[], index: number): (readonly string[])[];
  /** The name of several words that this one word runs together. */
  nameJoinedAs(form: string): readonly string[] | undefined;
}

/** A brief's hidden section, in memory. */
export class SectionSecrets implements Secrets {
  readonly origin: Origin;
  readonly scope: Scope;
  readonly facts: FactIndex;
  /** Every term in it, so that most sentences of a draft need no closer look. */
  readonly terms = new Set<string>();
  readonly nameForms: ReadonlySet<string>;
  readonly #runs = new Set<number>();
  readonly #names = new SecretNames();

  constructor(section: Section, language: LanguageData) {
    const document = documentOfSection(section);
    const isWordingOnly = isVoiceSection(section.key);
    const facts = new FactIndex([document], language, (statement) => {
      for (const run of runsOf(statement.tokens)) this.#runs.add(run.hash);
      for (const term of secretTermsOf(statement)) this.terms.add(term);
      if (!isWordingOnly) this.#names.add(statement);
    });

    this.origin = document.origin;
    this.scope = section.scope;
    this.nameForms = this.#names.forms;
    this.facts = isWordingOnly ? new FactIndex([]) : facts;
  }

  hasTerm(term: string): boolean {
    return this.terms.has(term);
  }

  hasRun(hash: number): boolean {
    return this.#runs.has(hash);
  }

  hasRareWord(form: string): boolean {
    return this.#names.rareWords.has(form);
  }

  hasCommonName(form: string): boolean {
    return this.#names.common.has(form) && !this.#names.codenames.has(form);
  }

  namesAt(forms: readonly string[], index: number): (readonly string[])[] {
    const names = this.#names.byFirstWord.get(forms[index] ?? "") ?? [];
    return names
      .filter((name) => name.every((form, at) => forms[index + at] === form))
      .sort((a, b) => a.length - b.length);
  }

  nameJoinedAs(form: string): readonly string[] | undefined {
    return this.#names.joined.get(form);
  }
}

/** A hidden sentence's terms, with the months and years that its dates imply. */
export function secretTermsOf({ terms }: Statement): string[] {
  return terms.flatMap(({ term, figure }) =>
    figure && figure.kind !== "quantity" ? [term, ...figure.implies.map((date) => `@${date}`)] : [term],
  );
}

export function documentOfSection({ key, title, markdown }: Section): Document {
  return { origin: { kind: "section", id: key }, markdown: `## ${title}\n\n${markdown}` };
}

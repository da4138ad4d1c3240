import type { Scope } from "../../formats/scope.ts";
import type { Document } from "../facts/documents.ts";
import type { Fact } from "../facts/fact.ts";
import { FactIndex } from "../facts/fact-index.ts";
import { keysOfTerm, unitKey } from "../facts/keys.ts";
import { contentsOfLines } from "../facts/lines.ts";
import { isHeavy } from "../grounding/terms.ts";
import { evidenceOf } from "../grounding/wording.ts";
import { distinctTerms, isSpecificOrFigure } from "../statements/token.ts";
import { isContentWord, stemOf, wordsOf } from "../text/words.ts";
import type { Evidence } from "../types.ts";
import { printKey } from "./footprint.ts";

/** A term of a changed fact. */
export interface ChangedTerm {
  /** The keys that a sentence with this term has one of. */
  keys: string[];
  /** Those of them that mean the very same, if not all do. */
  exactKeys?: string[];
  form: string;
  kind: "figure" | "unit" | "name" | "heavy" | "light";
  isSubject: boolean;
}

/** A fact or a link that is in only one of two versions, as plain data. */
export interface ChangedFact {
  text: string;
  scope: Scope;
  terms: ChangedTerm[];
  links: string[];
  /** Left out for links. */
  evidence?: Evidence | undefined;
  /** It is in the older version. */
  isGone?: boolean;
}

/** What sets two versions of a brief, a source or a confirmed fact apart. */
export interface Difference {
  facts: ChangedFact[];
  /** The stems of words that only the older version has. */
  lostWords: string[];
  /** Phrases that are newly banned or allowed. */
  phrases: string[];
}

/** A larger change is taken to touch every item that could see it. */
export const MAX_CHANGED_FACTS = 1500;

export function changedFact(fact: Fact, scope: Scope, isGone = false): ChangedFact {
  const { statement } = fact;
  const { terms, subject, antecedent, language } = statement;
  const keysOf = (words: readonly string[]): string[] => [...new Set(words)].map((word) => printKey("word", word));
  const changed = distinctTerms(terms.filter(isSpecificOrFigure)).flatMap((term): ChangedTerm[] => {
    const { form, figure } = term;
    const isSubject = subject.includes(term);
    if (!figure) {
      const isName = term.isName || language.data.rarity?.(form) === 4;
      const kind = isName ? "name" : isHeavy(term) ? "heavy" : "light";
      const exact = [term.term, stemOf(form)];
      return [
        { keys: keysOf([...exact, ...keysOfTerm(term, statement)]), exactKeys: keysOf(exact), form, kind, isSubject },
      ];
    }
    const alike = figure.kind === "quantity" ? [] : [...figure.readings, ...figure.implies].map((date) => `@${date}`);
    const units = figure.kind === "quantity" && figure.dimension ? [unitKey(figure.dimension)] : [];
    const exactKeys = keysOf([term.term, ...alike.filter((date) => /-\d+-\d+$/.test(date))]);
    return [
      { keys: keysOf([term.term, ...alike]), exactKeys, form, kind: "figure", isSubject },
      ...units.map((unit): ChangedTerm => ({ keys: keysOf([unit]), form: unit, kind: "unit", isSubject: false })),
    ];
  });
  const pointedAt = antecedent.subject.map(
    ({ term, form }): ChangedTerm => ({
      keys: keysOf([term, stemOf(form)]),
      exactKeys: [],
      form,
      kind: "heavy",
      isSubject: true,
    }),
  );
  // An address or a number is a word that a draft may repeat, though it is no term.
  const details = statement.sentence.words
    .filter(({ kind }) => kind === "address")
    .map(({ form }): ChangedTerm => ({ keys: keysOf([form]), form, kind: "name", isSubject: false }));
  const evidence = evidenceOf(fact);
  return { text: evidence.text, scope, terms: [...changed, ...pointedAt, ...details], links: [], evidence, isGone };
}

export function changedLinks(links: readonly string[], scope: Scope): ChangedFact {
  return { text: "", scope, terms: [], links: [...links] };
}

/** The content words of some facts that are now nowhere. */
export function lostWordsOf(removed: readonly Fact[], isStillThere: (form: string) => boolean): string[] {
  const words = removed
    .flatMap(({ text }) => wordsOf(text))
    .filter((word) => isContentWord(word) && word.kind !== "number");
  return [...new Set(words.filter(({ form }) => !isStillThere(form)).map(({ form }) => stemOf(form)))];
}

/** A document's facts and links, with none before or after them. */
export function wholeOf(document: Document, scope: Scope, isGone: boolean): ChangedFact[] {
  const links = [...contentsOfLines(document.markdown)].flatMap(({ pages }) => pages);
  return [...new FactIndex([document]).all.map((fact) => changedFact(fact, scope, isGone)), changedLinks(links, scope)];
}

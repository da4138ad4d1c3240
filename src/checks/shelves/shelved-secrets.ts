import type { Scope } from "../../formats/scope.ts";
import { MAX_NAME_WORDS } from "../leak/secret-names.ts";
import type { Secrets } from "../leak/secrets.ts";
import type { Origin } from "../types.ts";
import { Shelf } from "./shelf.ts";
import type { IndexedDocument, SourceIndex } from "./source-index.ts";

export interface HiddenEntry {
  document: IndexedDocument;
  scope: Scope;
  /** Set for a section of a brief. */
  briefId?: string | undefined;
}

/** One hidden document in an index. */
export class ShelvedSecrets implements Secrets {
  readonly origin: Origin;
  readonly scope: Scope;
  readonly briefId: string | undefined;
  readonly facts: Shelf;

  constructor(index: SourceIndex, { document, scope, briefId }: HiddenEntry) {
    this.origin = document.origin;
    this.scope = scope;
    this.briefId = briefId;
    this.facts = new Shelf(index, [document]);
  }

  hasTerm(term: string): boolean {
    return this.facts.has("term", term);
  }

  hasRun(hash: number): boolean {
    return this.facts.documentsWithRun(hash).length > 0;
  }

  hasRareWord(form: string): boolean {
    return this.facts.has("name-form", form) && this.facts.has("rare-word", form);
  }

  hasCommonName(form: string): boolean {
    return this.facts.has("common-name", form) && !this.facts.has("codename", form);
  }

  namesAt(forms: readonly string[], index: number): (readonly string[])[] {
    return namesOn(this.facts, forms, index);
  }

  nameJoinedAs(form: string): readonly string[] | undefined {
    const body = this.facts.has("name-form", form) ? this.facts.firstBody("joined-name", form)?.body : undefined;
    return body?.kind === "name" ? body.forms : undefined;
  }
}

/** The names on a shelf that some words spell from `index` on, the shortest first. */
export function namesOn(shelf: Shelf, forms: readonly string[], index: number): string[][] {
  if (!shelf.has("name-form", forms[index] ?? "")) return [];
  const words = forms.slice(index, index + MAX_NAME_WORDS);
  return words.map((_, at) => words.slice(0, at + 1)).filter((name) => shelf.has("name", name.join(" ")));
}

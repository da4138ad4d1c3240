import type { Brief, BriefView } from "../../formats/brief/types.ts";
import { viewBrief } from "../../formats/brief/view.ts";
import { canRead, type Scope } from "../../formats/scope.ts";
import type { Document } from "../facts/documents.ts";
import { FactIndex } from "../facts/fact-index.ts";
import type { FactStore } from "../facts/fact-store.ts";
import { identityOf } from "../identity.ts";
import { rarityOf } from "../text/dictionary.ts";
import { wordsOf } from "../text/words.ts";
import { SectionSecrets } from "./secrets.ts";

/** A brief of the same workspace that a text is not written for. It supports no claim, and its secrets must be kept. */
export interface OtherBrief {
  /** The names of its brand and its operator, each as its words. */
  readonly names: readonly (readonly string[])[];
  /** What the reader may see of it. Its hidden sections use these names and words too, without making them secret. */
  readonly readable: FactStore;
  /** Those that are not on the hidden shelf. */
  readonly secrets: readonly SectionSecrets[];
}

export function namesInBrief(view: BriefView): (readonly string[])[] {
  const { brandNames, operatorName = "" } = identityOf(view);
  return [...brandNames, wordsOf(operatorName).map(({ form }) => form)].filter((name) => name.length > 0);
}

/** "Northwind" names Northwind Dairy, but "green" does not name Green Farms. */
export function isNamedBy({ names }: OtherBrief, hasWord: (form: string) => boolean): boolean {
  return names.some((name) => name.every(hasWord) || (rarityOf(name[0] ?? "") === 4 && hasWord(name[0] ?? "")));
}

export function readableDocument({ markdown }: Pick<BriefView, "markdown">): Document {
  return { origin: { kind: "section", id: "brief" }, markdown };
}

export class OtherBriefInMemory implements OtherBrief {
  readonly names: OtherBrief["names"];
  readonly secrets: SectionSecrets[];
  readonly #readableDocument: Document;
  #readable: FactIndex | undefined;

  constructor(brief: Brief, reader: Scope) {
    const view = viewBrief(brief, reader);
    this.names = namesInBrief(view);
    this.#readableDocument = readableDocument(view);
    this.secrets = brief.sections
      .filter(({ scope }) => !canRead(reader, scope))
      .map((section) => new SectionSecrets(section, this.readable.language));
  }

  get readable(): FactIndex {
    this.#readable ??= new FactIndex([this.#readableDocument]);
    return this.#readable;
  }
}

export interface OtherBriefEntry {
  id: string;
  brief: OtherBrief;
  /** That brief, its parent and its brands. */
  family: readonly OtherBrief[];
}

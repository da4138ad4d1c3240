import type { Brief } from "../../formats/brief/types.ts";
import { viewBrief } from "../../formats/brief/view.ts";
import { canRead, type Scope } from "../../formats/scope.ts";
import { FactIndex } from "../facts/fact-index.ts";
import { identityOf } from "../identity.ts";
import { rarityOf } from "../text/dictionary.ts";
import { wordsOf } from "../text/words.ts";
import { type Secrets, secretsOfSection } from "./secrets.ts";
/** A brief of the same workspace that a text is not written for. It supports no claim, and its secrets must be kept. */
export class OtherBrief {
  readonly secrets: Secrets[];
  /** The names of its brand and its operator, each as its words. */
  readonly #names: (readonly string[])[];
  readonly #readableMarkdown: string;
  #readable: FactIndex | undefined;

  constructor(brief: Brief, reader: Scope) {
    const view = viewBrief(brief, reader);
    const { brandNames, operatorName = "" } = identityOf(view);
    this.#names = [...brandNames, wordsOf(operatorName).map(({ form }) => form)].filter((name) => name.length > 0);
    this.#readableMarkdown = view.markdown;
    this.secrets = brief.sections
      .filter(({ scope }) => !canRead(reader, scope))
      .map((section) => secretsOfSection(section, this.readable.language));
  }

  /** "Northwind" names Northwind Dairy, but "green" does not name Green Farms. */
  isNamedBy(hasWord: (form: string) => boolean): boolean {
    return this.#names.some((name) => name.every(hasWord) || (rarityOf(name[0] ?? "") === 4 && hasWord(name[0] ?? "")));
  }

  /** What the reader may see of it. Its hidden sections use these names and words too, without making them secret. */
  get readable(): FactIndex {
    this.#readable ??= new FactIndex([{ origin: { kind: "section", id: "brief" }, markdown: this.#readableMarkdown }]);
    return this.#readable;
  }
}

export interface OtherBriefEntry {
  id: string;
  brief: OtherBrief;
  /** That brief, its parent and its brands. */
  family: readonly OtherBrief[];
}

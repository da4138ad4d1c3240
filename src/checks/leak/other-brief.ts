import type { Brief } from "../../formats/brief/types.ts";
import { viewBrief } from "../../formats/brief/view.ts";
import { canRead, type Scope } from "../../formats/scope.ts";
import { FactIndex } from "../facts/fact-index.ts";
import { type Secrets, secretsOfSection } from "./secrets.ts";
/** A brief of the same workspace that a text is not written for. It supports no claim, and its secrets must be kept. */
export class OtherBrief {
  readonly secrets: Secrets[];
  readonly #readableMarkdown: string;
  #readable: FactIndex | undefined;

  constructor(brief: Brief, reader: Scope) {
    this.#readableMarkdown = viewBrief(brief, reader).markdown;
    this.secrets = brief.sections
      .filter(({ scope }) => !canRead(reader, scope))
      .map((section) => secretsOfSection(section, this.readable.language));
  }

  /** What the reader may see of it. Its hidden sections use these names and words too, without making them secret. */
  get readable(): FactIndex {
    this.#readable ??= new FactIndex([{ origin: { kind: "section", id: "brief" }, markdown: this.#readableMarkdown }]);
    return this.#readable;
  }
}

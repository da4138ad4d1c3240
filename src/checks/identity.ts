import { blocksOfText, fieldOf } from "../formats/blocks.ts";
import { nameOf } from "../formats/brief/json.ts";
import type { BriefView } from "../formats/brief/types.ts";
import type { Identity } from "./grounding/candidate.ts";
import { urlsIn } from "./text/urls.ts";
import { wordsOf } from "./text/words.ts";

export const NO_IDENTITY: Identity = {
  brandNames: [],
  nameWords: new Set(),
  operatorName: undefined,
  hosts: new Set(),
};

/** Who a brief is about. A brand's brief names the brand; an operator's names a person, and perhaps their company. */
export function identityOf(view: BriefView): Identity {
  const fieldsOf = (key: string): Map<string, string> => {
    const markdown = view.sections.find((section) => section.key === key)?.markdown ?? "";
    const fields = blocksOfText(markdown).flatMap(({ text }) => fieldOf(text) ?? []);
    return new Map(fields.map((field) => [field.key, field.value]));
  };
  const own = fieldsOf("identity");
  const operator = fieldsOf("operator-identity");
  const isBrand = view.frontmatter.document_type === "brand-brief";
  const sites = [own, operator, fieldsOf("public-links")].flatMap((fields) =>
    ["website", "url", "site"].flatMap((key) => fields.get(key) ?? []),
  );
  const brandNames = [isBrand ? nameOf(view) : undefined, own.get("company")]
    .filter((name) => name !== undefined)
    .map((name) => wordsOf(name.replace(/^the /i, "")).map(({ form }) => form));
  return {
    brandNames,
    nameWords: new Set(brandNames.flat()),
    operatorName: isBrand ? operator.get("name") : nameOf(view),
    hosts: new Set(urlsIn(sites.join(" ")).map(({ host }) => host)),
  };
}

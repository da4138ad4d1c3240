import { overlapTest } from "../../formats/spans.ts";
import type { Draft } from "../draft.ts";
import type { Facts } from "../facts.ts";
import { urlsIn } from "../text/urls.ts";
import { firstOf, type Statement } from "./statement.ts";

/** Every address that a reader could follow, link targets included. One shown as code is an example, not a link. */
export function urlStatements({ plainWithCode, prose, source }: Draft, facts: readonly Facts[]): Statement[] {
  const isCode = overlapTest(prose.plain.code);
  return urlsIn(plainWithCode.text).flatMap((url): Statement[] => {
    const span = plainWithCode.sourceSpan(url);
    if (isCode(span) || source.endsWith('xmlns="', span.start)) return [];
    const evidence = firstOf(facts, ({ pages }) => pages.get(url.page));
    const message = (quote: string): string =>
      `${quote} is not in the brief or its sources. Use an address that is, or add this one to the brief.`;
    return [{ ...span, kind: "url", evidence, otherwise: { rule: "grounding.url", severity: "error", message } }];
  });
}

import type { Draft } from "../draft.ts";
import type { Facts } from "../facts.ts";
import { firstOf, type Statement } from "./statement.ts";

export function urlStatements({ links }: Draft, facts: readonly Facts[]): Statement[] {
  return links.map(({ start, end, url }): Statement => {
    const evidence = firstOf(facts, ({ pages }) => pages.get(url.page));
    const message = (quote: string): string =>
      `${quote} is not in the brief or its sources. Use an address that is, or add this one to the brief.`;
    return { start, end, kind: "url", evidence, otherwise: { rule: "grounding.url", severity: "error", message } };
  });
}

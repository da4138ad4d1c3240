import { namesOf } from "../../statements/names.ts";
import { hasTag, hasTerm, is, spanOf, type Term, type Token } from "../../statements/token.ts";
import { ofEachClause } from "./plainly.ts";

/** The claim says that the brand is based in a place that no fact names, and the brief gives another. */
export const otherPlace = ofEachClause(({ clause: { tokens } }, { grounds: { library } }) => {
  if (!hasTerm(tokens, ":location") || hasTag(tokens, "not", "me", "past")) return undefined;
  const place = namesOf(tokens).find((name) => isOurSeat(name, tokens));
  if (!place || place.some(({ term }) => library.knows(term))) return undefined;
  const fact = library
    .having(":location")
    .find(({ origin, setting }) => origin.id === "identity" && setting.kind === "item");
  return fact && { ...spanOf(place), rule: "claim", fact, problem: "is not the place that the facts give" };
});

/** "We are based in Leeds". */
function isOurSeat(name: readonly Term[], tokens: readonly Token[]): boolean {
  const before = tokens.slice(0, tokens.indexOf(name[0] as Term));
  return is(before.at(-1), "in") && before.at(-2)?.term === ":location" && hasTag(before, "we", "brand");
}

import { namesOf } from "../../statements/names.ts";
import { hasTag, is, spanOf, type Term } from "../../statements/token.ts";
import type { Comparison, Objection } from "../candidate.ts";
import { plainClauses } from "./plainly.ts";

/** The claim says that the brand is based in a place that no fact names, and the brief gives another. */
export const otherPlace: Comparison = (candidate) =>
  plainClauses(candidate).flatMap(({ clause: { tokens } }) => {
    const { library } = candidate.grounds;
    if (hasTag(tokens, "not", "me", "past")) return [];
    return namesOf(tokens).flatMap((name): Objection[] => {
      const at = tokens.indexOf(name[0] as Term);
      const isSeat =
        is(tokens[at - 1], "in") && tokens[at - 2]?.term === ":location" && hasTag(tokens.slice(0, at), "we", "brand");
      if (!isSeat || name.some(({ term }) => library.knows(term))) return [];
      const fact = library
        .having(":location")
        .find(({ origin, setting }) => origin.id === "identity" && setting.kind === "item");
      return fact ? [{ ...spanOf(name), rule: "claim", fact, problem: "is not the place that the facts give" }] : [];
    });
  });

import { isContentWord, stemOf, wordsOf } from "../../checks/text/words.ts";
import type { GatewayTool } from "./target-records.ts";

function stemsOf(text: string): Set<string> {
  const spaced = text.replace(/([a-z])([A-Z])/g, "$1 $2").replace(/[_-]/g, " ");
  return new Set(
    wordsOf(spaced)
      .filter((word) => isContentWord(word) || /^(?:get|\d+)$/.test(word.form))
      .map(({ form }) => stemOf(form)),
  );
}

const indexed = new WeakMap<GatewayTool, Record<"name" | "description", Set<string>>>();

/** Tools by how many of the query's rarer words they have. A word in the name counts double. */
export function bestMatches(tools: readonly GatewayTool[], query: string, limit: number): GatewayTool[] {
  const entries = tools.map((tool) => {
    const words = indexed.get(tool) ?? {
      name: stemsOf(tool.name),
      description: stemsOf(tool.definition.description?.slice(0, 1000) ?? ""),
    };
    indexed.set(tool, words);
    return { tool, ...words, score: Number(tool.name === query) * 1000 };
  });
  for (const term of stemsOf(query)) {
    const having = entries.filter(({ name, description }) => name.has(term) || description.has(term));
    for (const entry of having)
      entry.score += Math.log(1 + tools.length / having.length) * (entry.name.has(term) ? 2 : 1);
  }
  return entries
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score || a.name.size - b.name.size)
    .slice(0, limit)
    .map(({ tool }) => tool);
}

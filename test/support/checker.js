import { Checker, parseBrief } from "../../src/library.ts";
import { BRAND, OPERATOR } from "./briefs.js";

export const larkspur = new Checker({ brief: parseBrief(BRAND), parent: parseBrief(OPERATOR) });

/** A checker for the fixture brand with more text at the end of its brief. */
export function larkspurWith(more, options = {}) {
  return new Checker({ brief: parseBrief(`${BRAND}\n${more}\n`), parent: parseBrief(OPERATOR), ...options });
}

/** Each error of one family as "rule: the text that it points at", which tests positions too. */
export function errorsIn(text, family, { checker = larkspur, ...options } = {}) {
  const { findings } = checker.check(text, { checks: [family], ...options });
  return findings
    .filter(({ severity }) => severity === "error")
    .map(({ rule, start, end }) => `${rule.split(".")[1]}: ${text.slice(start, end)}`);
}

export const jsonLines = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

import { readFileSync } from "node:fs";

export function jsonLinesOf(path) {
  return readFileSync(path, "utf8")
    .split("\n")
    .filter((line) => line.trim())
    .map((line) => JSON.parse(line));
}

/** As a percentage with one decimal. */
export function share(part, whole) {
  return ((100 * part) / (whole || 1)).toFixed(1);
}

export function overlaps(a, b) {
  return a.start < b.end && b.start < a.end;
}

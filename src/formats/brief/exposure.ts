import { slugOf } from "../names.ts";
import { type Note, note, quoted } from "../notes.ts";
import { canRead, type Scope } from "../scope.ts";
import type { Brief } from "./types.ts";

const MIN_TELLING_LENGTH = 12;

/** Where each line of a brief can be read most widely. */
function widestScopes({ lines, sections }: Brief): Map<string, { scope: Scope; line: number }> {
  const scopes = new Map(sections.flatMap(({ lines: own, scope }) => own.map((line) => [line, scope] as const)));
  const widest = new Map<string, { scope: Scope; line: number }>();
  for (const line of lines) {
    const form = slugOf(line.text);
    const scope = scopes.get(line) ?? "public";
    if (form.length >= MIN_TELLING_LENGTH && canRead(widest.get(form)?.scope ?? "private", scope))
      widest.set(form, { scope, line: line.number });
  }
  return widest;
}

/** Warns of each hidden section that a new version shows more widely: by its scope, a new name, or its text moving. */
export function exposureWarnings(before: Brief, after: Brief): Note[] {
  const was = widestScopes(before);
  const is = widestScopes(after);
  const byKey = new Map(after.sections.map((section) => [section.key, section]));
  return before.sections.flatMap(({ key, title, scope, lines }) => {
    const same = byKey.get(key);
    if (same && !canRead(same.scope, scope)) {
      return [
        note(
          "section_exposed",
          same.lines[0]?.number ?? 1,
          `${quoted(title)} (${key}) was ${scope} and is now ${same.scope}.`,
        ),
      ];
    }
    const forms = lines.slice(1).map((line) => slugOf(line.text));
    const moved = forms
      .filter((form) => was.get(form)?.scope === scope)
      .map((form) => is.get(form))
      .find((now) => now && !canRead(now.scope, scope));
    return moved
      ? [
          note(
            "section_exposed",
            moved.line,
            `Text from the ${scope} section ${quoted(title)} (${key}) is now ${moved.scope}.`,
          ),
        ]
      : [];
  });
}

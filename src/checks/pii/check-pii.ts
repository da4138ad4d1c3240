import { PlainText } from "../../formats/reading/plain-text.ts";
import { overlapTest, type Span } from "../../formats/spans.ts";
import type { Draft } from "../draft.ts";
import type { Report } from "../types.ts";
import type { CustomPattern } from "./custom.ts";
import { DETECTORS } from "./detectors.ts";

interface Found extends Span {
  name: string;
  description: string;
}

function personalDataIn(text: string, custom: readonly CustomPattern[]): Found[] {
  const own = custom.map((pattern) => ({
    name: "custom",
    description: `what the workspace's pattern "${pattern.name}" finds`,
    find: (t: string) => pattern.find(t),
  }));
  let found: Found[] = [];
  for (const { name, description, find } of [...own, ...DETECTORS]) {
    const spans = find(text);
    if (spans.length === 0) continue;
    const isTaken = overlapTest(found);
    found = found.concat(
      spans.filter((span) => name === "custom" || !isTaken(span)).map((span) => ({ ...span, name, description })),
    );
  }
  return found;
}

/** The same detail however it is written. A telephone number is the same with or without its country code. */
function identityOf({ name, start, end }: Found, text: string): string {
  const written = text.slice(start, end).toLowerCase();
  return `${name} ${name === "phone" ? written.replace(/\D/g, "").slice(-9) : written.replace(/[ -]/g, "")}`;
}

/** The contact details that a text publishes, which a draft may therefore repeat. */
export function publishedDetails(markdown: string, kinds?: readonly string[]): Set<string> {
  const { text } = new PlainText(markdown, true, "markdown");
  return new Set(
    personalDataIn(text, [])
      .filter(({ name }) => kinds?.includes(name) ?? name !== "secret")
      .map((found) => identityOf(found, text)),
  );
}

export function checkPersonalData(
  draft: Draft,
  isPublished: (detail: string) => boolean,
  custom: readonly CustomPattern[],
): Report[] {
  const plain = draft.plainWithCode;
  return personalDataIn(plain.text, custom)
    .filter((found) => !isPublished(identityOf(found, plain.text)))
    .map((found) => ({
      ...plain.sourceSpan(found),
      rule: `pii.${found.name}`,
      severity: "error",
      message: () => `This looks like ${found.description}. ${adviceFor(found.name)}`,
      mask: `{${found.name.toUpperCase()}}`,
    }));
}

function adviceFor(kind: string): string {
  if (kind === "secret") return "Remove it, and revoke it if it is real.";
  return kind === "card" || kind === "ssn"
    ? "Remove it."
    : "Remove it, or add it to the brief if it is meant to be public.";
}

import { raw } from "hono/html";
import type { JSX } from "hono/jsx/jsx-runtime";
import { unifiedDiff } from "../../../features/documents/versions.ts";
import type { Note } from "../../../formats/notes.ts";
import { markdownToHtml } from "../../../formats/safe-html.ts";
import type { Visit } from "../visit.tsx";
import { Diff, Notice, Panel } from "./parts.tsx";

export function Markdown({ text }: { text: string }): JSX.Element {
  // An author's headings rank below the page's own.
  return <div class="prose">{raw(markdownToHtml(text).replace(/<(\/?)h[1-6]>/g, "<$1h3>"))}</div>;
}

export function Notes({ errors = [], warnings }: { errors?: readonly Note[]; warnings: readonly Note[] }): JSX.Element {
  const list = (notes: readonly Note[]): JSX.Element => (
    <ul>
      {notes.map(({ line, message }) => (
        <li>
          <button type="button" class="link" data-line={line}>
            Line {line}
          </button>{" "}
          {message}
        </li>
      ))}
    </ul>
  );
  return (
    <>
      {errors.length > 0 && <Notice tone="error">{list(errors)}</Notice>}
      {warnings.length > 0 && <Notice tone="warning">{list(warnings)}</Notice>}
    </>
  );
}

/** The version that an editor's form claims to replace. After a conflict has been shown, that is the newer one. */
export function baseVersion({ refusal }: Visit, current: number): string {
  return (refusal && refusal.error.code !== "version_conflict" && refusal.values.get("if_match")) || String(current);
}

/** Shown when someone else saved first. The editor still holds this person's text. */
export function Conflict({
  visit: { refusal },
  theirs,
}: {
  visit: Visit;
  theirs: { text: string; author: string };
}): JSX.Element | null {
  const mine = refusal?.values.get("text");
  if (!mine || (refusal?.error.code !== "version_conflict" && refusal?.error.code !== "conflict")) return null;
  return (
    <Panel
      title={`${theirs.author} saved while you were editing`}
      intro="Your text is below and has not been saved. Saving again replaces theirs, with these differences."
    >
      <Diff diff={unifiedDiff({ name: "theirs", text: theirs.text }, { name: "yours", text: mine })} />
    </Panel>
  );
}

/** A chosen file wins over the text box. */
export function submittedBytes({ upload, form }: Visit): Uint8Array {
  return upload?.bytes ?? new TextEncoder().encode(form.get("text") ?? "");
}

export function savedMessage({ version, warnings }: { version: number; warnings: readonly Note[] }): string {
  const urgent = warnings.filter(({ code }) => /^post_|exposed|parent_missing|encoding|duplicate/.test(code));
  return [`Saved as version ${version}.`, ...urgent.map(({ message }) => message)].join(" ");
}

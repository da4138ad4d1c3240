import type { JSX } from "hono/jsx/jsx-runtime";
import { readerOf } from "../../../checks/rulebook.ts";
import type { Evidence } from "../../../checks/types.ts";
import { originInWords } from "../../../features/content/verdicts.ts";
import { confirmFact, createFact } from "../../../features/facts/confirm.ts";
import type { Scope } from "../../../formats/scope.ts";
import { holds } from "../../../platform/permissions.ts";
import type { Visit } from "../visit.tsx";
import { Button, Form, Input, Select, TextArea } from "./forms.tsx";
import { Notice } from "./parts.tsx";

export const FACT_SCOPES = [
  ["public", "Anything"],
  ["pitch-shareable", "Pitches to journalists"],
  ["private", "Internal text only"],
] as const;

/** A fact's words, and how far and how long it holds. */
export function FactFields({
  visit,
  text,
  scope,
  expiresAt,
}: {
  visit: Visit;
  text?: string;
  scope?: Scope;
  expiresAt?: string | undefined;
}): JSX.Element {
  const scopes = FACT_SCOPES.filter(([name]) => name !== "private" || holds(visit.ctx.principal, "MANAGE_COMPANIES"));
  return (
    <>
      <TextArea
        name="text"
        label="The fact"
        value={text}
        rows={2}
        required
        hint="Name what it is about, so that it can be read alone."
      />
      <div class="pair">
        <Select name="scope" label="It may appear in" options={scopes} value={scope} />
        <Input
          name="expires_at"
          label="No longer true from"
          type="date"
          value={expiresAt?.slice(0, 10)}
          hint="Optional. From midnight UTC."
        />
      </div>
    </>
  );
}

export function QuotedFact({ text, origin }: Pick<Evidence, "text" | "origin">): JSX.Element {
  return (
    <p class="fact">
      “{text}” <span class="muted">· {originInWords(origin)}</span>
    </p>
  );
}

/** Asks which of a new fact and some older ones is true. It goes inside the new fact's form. */
export function WhichStands({ id, conflicts }: { id: string; conflicts: readonly Evidence[] }): JSX.Element {
  return (
    <Notice tone="warning">
      <p>
        <strong>{conflicts.length === 1 ? "An older fact says" : "Older facts say"} otherwise. Which stands?</strong>
      </p>
      {conflicts.map((older) => (
        <QuotedFact {...older} />
      ))}
      {conflicts.some(({ origin }) => origin.kind === "section") && (
        <p>If the new one stands, change the brief too: AIs that read it will still find the old words.</p>
      )}
      <input type="hidden" name="id" value={id} />
      {conflicts.map(({ fact_id }) => (
        <input type="hidden" name="conflict" value={fact_id} />
      ))}
      <div class="row">
        <Button name="stands" value="new">
          The new one
        </Button>
        <Button name="stands" value="old">
          The older
        </Button>
        <Button name="stands" value="both">
          Both are true
        </Button>
      </div>
    </Notice>
  );
}

/** What "This is true" opens. The script fills in the claim, and on the check page the brand. */
export function FactDialog({
  visit,
  brandVoiceId,
  contentType,
}: {
  visit: Visit;
  brandVoiceId?: string;
  contentType?: string;
}): JSX.Element | null {
  if (!visit.can(createFact)) return null;
  const mayConfirm = visit.can(confirmFact);
  return (
    <template id="fact-template">
      <dialog id="fact-dialog" class="panel" aria-labelledby="fact-title">
        <Form action="/console/facts/from-draft" hidden={{ brand_voice_id: brandVoiceId ?? "" }}>
          <div>
            <h2 id="fact-title">{mayConfirm ? "Confirm a fact" : "Propose a fact"}</h2>
            <p class="muted">
              {mayConfirm
                ? "It will count for every draft of this brand, under your name."
                : "It will count once someone who can approve content confirms it."}
            </p>
          </div>
          <FactFields visit={visit} scope={readerOf(contentType)} />
          <div id="fact-outcome" aria-live="polite" />
          <div class="row">
            <Button primary>{mayConfirm ? "Confirm" : "Propose"}</Button>
            <button type="button" data-close>
              Close
            </button>
          </div>
        </Form>
      </dialog>
    </template>
  );
}

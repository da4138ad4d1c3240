import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import type { z } from "zod";
import { getBrandVoice, listBrandVoices } from "../../../features/briefs/brand-voices.ts";
import { previewBrief } from "../../../features/briefs/preview.ts";
import { createShare, listShares, revokeShare } from "../../../features/briefs/shares.ts";
import { briefHistory, putBrief } from "../../../features/briefs/upload.ts";
import { previewImpact } from "../../../features/outdated/impact.ts";
import { decodeText } from "../../../formats/decode.ts";
import { MAX_DOCUMENT_BYTES } from "../../../formats/limits.ts";
import { orAbsent } from "../../../platform/errors.ts";
import { now } from "../../../platform/ids.ts";
import { param, query, Screens, send } from "../screens.ts";
import { baseVersion, Conflict, Markdown, Notes, savedMessage, submittedBytes } from "../ui/documents.tsx";
import { ActionButton, Button, Form, Input, TextArea } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { OutdatedList } from "../ui/outdated.tsx";
import { Badge, counted, Empty, NextPage, Notice, Panel, ShownOnce, StatusBadge, Table, Time } from "../ui/parts.tsx";
import { fragment, goTo, show, type Visit } from "../visit.tsx";
import { DocumentTabs } from "./versions.tsx";

const PARENT = ["/console/briefs", "Briefs"] as const;
const READERS = { public: "The public", "pitch-shareable": "A journalist", private: "The team" } as const;

async function listPage(visit: Visit): Promise<JSX.Element> {
  const { items, next_cursor } = await query(visit, listBrandVoices);
  const create = visit.can(putBrief) && (
    <a class="button primary" href="/console/new-brief">
      New brief
    </a>
  );
  return (
    <Page
      title="Briefs"
      intro="Who you are, what is true about you, and how you sound."
      actions={items.length > 0 && create}
    >
      <Panel>
        <Table
          rows={items}
          empty={
            <Empty title="No briefs yet" action={create}>
              A brief holds the facts that an AI may state for you. Drafts are checked against it.
            </Empty>
          }
          columns={[
            ["Name", ({ id, name }) => <a href={`/console/briefs/${id}`}>{name}</a>],
            [
              "Kind",
              ({ document_type, parent_operator_id }) =>
                parent_operator_id
                  ? `Brand of ${parent_operator_id}`
                  : document_type === "operator-brief"
                    ? "Operator"
                    : "Journalist",
            ],
            ["Version", ({ version }) => version],
            ["Changed", ({ updated_at }) => <Time at={updated_at} />],
            ["", ({ url }) => <a href={url}>Public page</a>],
          ]}
        />
      </Panel>
      <NextPage cursor={next_cursor} query={visit.query} />
    </Page>
  );
}

function Preview({
  preview: { errors, warnings, views },
}: {
  preview: z.output<typeof previewBrief.output>;
}): JSX.Element {
  return (
    <>
      <Notes errors={errors} warnings={warnings} />
      {errors.length > 0 && <p class="muted">The preview comes back when the brief is valid.</p>}
      {views.map(({ reader, opening, sections }) => (
        <div data-reader={reader}>
          <Markdown text={opening.replace(/^\s*>.*$/gm, "")} />
          {sections.map(({ title, scope, markdown }) => (
            <section>
              <h2>
                {title} {scope !== "public" && <StatusBadge status={scope} />}
              </h2>
              <Markdown text={markdown} />
            </section>
          ))}
        </div>
      ))}
    </>
  );
}

/** A text that has not been saved yet, because of what it would do. */
interface Held {
  text: string;
  impact: z.output<typeof previewImpact.output>;
}

function Impact({ items, others_blocked, is_complete }: Held["impact"]): JSX.Element {
  return (
    <Panel
      title="Not saved yet: see what this changes"
      intro={items.length > 0 && `${counted(items.length, "ready, scheduled or published item")} would become wrong.`}
      actions={
        <button type="submit" form="editor" name="anyway" value="true" class="primary">
          Save anyway
        </button>
      }
    >
      <OutdatedList items={items} />
      {others_blocked > 0 && (
        <p>{counted(others_blocked, items.length > 0 ? "other item" : "item")} would no longer pass.</p>
      )}
      {!is_complete && (
        <p class="muted">More items may be affected than can be checked now. They are checked when you save.</p>
      )}
    </Panel>
  );
}

async function editorPage(visit: Visit, held?: Held): Promise<JSX.Element> {
  const id = param(visit);
  const voice = await visit.call(getBrandVoice, { id });
  const actions = (
    <a class="button" href={voice.url}>
      Public page
    </a>
  );
  if (!visit.can(putBrief)) {
    return (
      <Page title={voice.name} parent={PARENT} actions={actions}>
        <Panel>
          <Markdown text={voice.raw_markdown.replace(/^---[\s\S]*?\n---/, "")} />
        </Panel>
      </Page>
    );
  }
  const file = await visit.call(briefHistory.read, { id });
  const text = held?.text ?? visit.refusal?.values.get("text") ?? file.text;
  const preview = await visit.call(previewBrief, { id, text });
  return (
    <Page title={voice.name} parent={PARENT} actions={actions} script="editor.js">
      <DocumentTabs kind="brief" id={id} tab="" />
      {voice.warnings.map((warning) => (
        <Notice tone="warning">{warning}</Notice>
      ))}
      <Conflict visit={visit} theirs={file} />
      {held && <Impact {...held.impact} />}
      <div class="split">
        <Form
          action={`/console/briefs/${id}`}
          id="editor"
          upload
          hidden={{ if_match: (held && visit.form.get("if_match")) || baseVersion(visit, file.version) }}
        >
          <TextArea name="text" label={`brief.md, version ${file.version}`} value={text} rows={30} code />
          <Input name="file" label="Or replace it with a file" type="file" accept=".md,.markdown,.txt" />
          <Button primary>Save and publish</Button>
        </Form>
        <div class="preview">
          <fieldset class="segmented">
            <legend>Preview as</legend>
            {Object.entries(READERS).map(([reader, label]) => (
              <label>
                <input type="radio" name="reader" value={reader} checked={reader === "public"} />
                <span>{label}</span>
              </label>
            ))}
          </fieldset>
          <div class="panel" id="preview" data-source={`/console/briefs/${id}/preview`}>
            <Preview preview={preview} />
          </div>
        </div>
      </div>
    </Page>
  );
}

async function sharesPage(visit: Visit, created?: Child): Promise<JSX.Element> {
  const id = param(visit);
  const [{ name }, { items, next_cursor }] = await Promise.all([
    visit.call(getBrandVoice, { id }),
    query(visit, listShares, { id }),
  ]);
  return (
    <Page title={name} parent={PARENT}>
      <DocumentTabs kind="brief" id={id} tab="/shares" />
      {created}
      <Panel
        title="Share links"
        intro="A link shows the public page and the sections for journalists. It never shows private ones."
      >
        <Form action={`/console/briefs/${id}/shares`} class="filters">
          <Input name="label" label="Who it is for" />
          <Input name="expires_in_days" label="Days until it expires" type="number" value={30} />
          <Button primary>Create link</Button>
        </Form>
        <Table
          rows={items}
          empty={<Empty title="No links yet">Make one for each journalist, and you will see who looked.</Empty>}
          columns={[
            ["For", ({ label }) => label || "Anyone with the link"],
            ["Views", ({ views }) => views],
            ["Last viewed", ({ last_viewed_at }) => <Time at={last_viewed_at} />],
            ["Expires", ({ expires_at }) => <Time at={expires_at} />],
            [
              "",
              (share) =>
                share.revoked_at || share.expires_at < now() ? (
                  <Badge>{share.revoked_at ? "Revoked" : "Expired"}</Badge>
                ) : (
                  <ActionButton action={`/console/briefs/${id}/shares/${share.id}/revoke`} danger>
                    Revoke
                  </ActionButton>
                ),
            ],
          ]}
        />
      </Panel>
      <NextPage cursor={next_cursor} query={visit.query} />
    </Page>
  );
}

/** A change that would make items wrong is shown first. */
async function save(visit: Visit): Promise<Response> {
  const file = submittedBytes(visit);
  const held = visit.form.has("anyway") ? undefined : await heldFor(visit, file);
  if (held) return show(visit, await editorPage(visit, held));
  return goTo(visit, visit.c.req.path, savedMessage(await send(visit, putBrief, { file })));
}

async function heldFor(visit: Visit, file: Uint8Array): Promise<Held | undefined> {
  const { text } = decodeText(file, MAX_DOCUMENT_BYTES);
  const impact = await orAbsent(visit.call(previewImpact, { id: param(visit), text }));
  return impact && (impact.items.length + impact.others_blocked > 0 || !impact.is_complete)
    ? { text, impact }
    : undefined;
}

export const briefs = new Screens();
briefs.page("/briefs", listPage);
briefs.page("/briefs/:id", (visit) => editorPage(visit));
briefs.form("/briefs/:id", (visit) => editorPage(visit), save);
briefs.raw("POST", "/briefs/:id/preview", async (visit) =>
  fragment(visit, { preview: <Preview preview={await send(visit, previewBrief)} /> }),
);
briefs.page("/briefs/:id/shares", sharesPage);
briefs.form("/briefs/:id/shares", sharesPage, async (visit) =>
  show(
    visit,
    await sharesPage(visit, <ShownOnce title="Here is the link." text={(await send(visit, createShare)).url} />),
  ),
);
briefs.action(
  "/briefs/:id/shares/:share_id/revoke",
  sharesPage,
  revokeShare,
  "/briefs/:id/shares",
  "The link no longer works.",
);

import type { JSX } from "hono/jsx/jsx-runtime";
import { requestApproval } from "../../../features/approvals/content-requests.ts";
import { getHistory, getRevision } from "../../../features/content/history.ts";
import { moveContent, overrideCheck } from "../../../features/content/move.ts";
import { getContent } from "../../../features/content/read.ts";
import { deleteContent } from "../../../features/content/remove.ts";
import { saveContent } from "../../../features/content/save.ts";
import { createFact } from "../../../features/facts/confirm.ts";
import { listOutdated } from "../../../features/outdated/list.ts";
import { cancelPublication, settlePublication } from "../../../features/publishing/publications.ts";
import { publishContent, scheduleContent } from "../../../features/publishing/publish.ts";
import type { Operation } from "../../../platform/operation.ts";
import { param, Screens, send } from "../screens.ts";
import { Conflict } from "../ui/documents.tsx";
import { FactDialog } from "../ui/facts.tsx";
import { Findings } from "../ui/findings.tsx";
import { ActionButton, Button, Form, Input, Select, TextArea } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { marked } from "../ui/marks.tsx";
import { OutdatedList } from "../ui/outdated.tsx";
import { Diff, Notice, Panel, spoken, Table, Time } from "../ui/parts.tsx";
import { publicationsPanel, publishPanel } from "../ui/publishing.tsx";
import { goTo, type Visit } from "../visit.tsx";
import { COLUMN_NAMES } from "./board.tsx";

const PARENT = ["/console/board", "Board"] as const;

async function itemPage(visit: Visit): Promise<JSX.Element> {
  const id = param(visit);
  const base = `/console/board/${id}`;
  const [item, { history }] = await Promise.all([visit.call(getContent, { id }), visit.call(getHistory, { id })]);
  const { check, revision, override } = item;
  const [publish, posts] = await Promise.all([publishPanel(visit, item, check), publicationsPanel(visit, item)]);
  const outdated = await visit.call(listOutdated, { content_id: id });
  const isEditing = visit.refusal?.action === base;
  const baseRevision =
    (isEditing && visit.refusal?.error.code !== "conflict" && visit.form.get("base_revision")) || revision;
  const move = (
    <Form action={`${base}/move`} class="filters">
      <Select name="status" label="Column" bare options={Object.entries(COLUMN_NAMES)} value={item.status} />
      <Button>Move</Button>
    </Form>
  );
  return (
    <Page
      title={item.title}
      parent={PARENT}
      intro={`${item.brand_voice_id} · ${spoken(item.content_type)} · revision ${revision} by ${item.author}`}
      actions={move}
      script="facts.client.js"
    >
      {outdated.items.length > 0 && (
        <Panel title="Out of date" intro="A fact has changed since this was made ready.">
          <OutdatedList visit={visit} items={outdated.items} />
        </Panel>
      )}
      {isEditing && <Conflict visit={visit} theirs={item} />}
      <div class="split">
        <div class="stack">
          <Panel>
            <div class="draft">{marked(item.text, check)}</div>
            <details open={isEditing}>
              <summary>Edit</summary>
              <Form action={base} hidden={{ base_revision: baseRevision }}>
                <Input name="title" label="Title" value={item.title} required />
                <TextArea name="text" label="Text" value={item.text} rows={14} required />
                <Button primary>Save a new revision</Button>
              </Form>
            </details>
          </Panel>
          {posts}
          <Panel
            title="History"
            actions={
              <ActionButton action={`${base}/delete`} danger confirm="Delete this item and its revisions?">
                Delete
              </ActionButton>
            }
          >
            <Table
              rows={history.toReversed()}
              columns={[
                [
                  "What",
                  ({ action, note }) =>
                    action === "moved"
                      ? `Moved to ${COLUMN_NAMES[note as keyof typeof COLUMN_NAMES]}`
                      : [spoken(action), note].filter(Boolean).join(": "),
                ],
                ["Revision", (event) => <a href={`${base}/revisions/${event.revision}`}>Revision {event.revision}</a>],
                ["Who", ({ actor }) => actor],
                ["When", ({ at }) => <Time at={at} />],
              ]}
            />
          </Panel>
        </div>
        <div class="stack">
          <Panel>
            <Findings check={check} texts={item} confirmable={visit.can(createFact)} />
          </Panel>
          <FactDialog visit={visit} brandVoiceId={item.brand_voice_id} contentType={item.content_type} />
          {publish}
          {override && (
            <Notice tone="warning">
              {override.by} accepted this revision's errors: {override.reason}
            </Notice>
          )}
          {!check.passed && visit.can(overrideCheck) && (
            <Panel
              title="Override"
              intro="Accept these errors for this revision only. Your name and reason are recorded."
            >
              <Form action={`${base}/override`} hidden={{ revision }}>
                <TextArea name="reason" label="Reason" rows={2} required />
                <Button>Override</Button>
              </Form>
            </Panel>
          )}
        </div>
      </div>
    </Page>
  );
}

async function revisionPage(visit: Visit): Promise<JSX.Element> {
  const id = param(visit);
  const { revision, title, text, author, created_at, diff } = await visit.call(getRevision, {
    id,
    revision: Number(param(visit, "revision")),
  });
  return (
    <Page
      title={`Revision ${revision}`}
      parent={[`/console/board/${id}`, title]}
      intro={
        <>
          By {author}, <Time at={created_at} />
        </>
      }
    >
      <div class="split">
        <Panel title="Text">
          <div class="draft">{text}</div>
        </Panel>
        <Panel title="What it changed">
          <Diff diff={diff} />
        </Panel>
      </div>
    </Page>
  );
}

export const item = new Screens();
item.page("/board/:id", itemPage);
item.page("/board/:id/revisions/:revision", revisionPage);
item.action("/board/:id", itemPage, saveContent, "/board/:id", "Saved as a new revision.");
item.action("/board/:id/move", itemPage, moveContent, "/board/:id", "Moved.");
item.action("/board/:id/override", itemPage, overrideCheck, "/board/:id", "The override is recorded.");
item.action("/board/:id/delete", itemPage, deleteContent, "/board", "The item is deleted.");
item.form("/board/:id/publish", itemPage, async (visit) => {
  const back = `/console/board/${param(visit)}`;
  const when = visit.form.get("when");
  if (visit.form.has("ask"))
    return goTo(visit, `/console/approvals/${(await send(visit, requestApproval)).id}`, "Approval is requested.");
  if (when) {
    await send(visit, scheduleContent, { publish_time: when + visit.form.get("zone_offset") });
    return goTo(visit, back, "Scheduled.");
  }
  const { results } = await send(visit, publishContent);
  return goTo(visit, back, results.every(({ status }) => status === "published") ? "Published." : undefined);
});
for (const [verb, operation] of [
  ["cancel", cancelPublication],
  ["settle", settlePublication],
] as const) {
  item.form(`/board/:id/publications/:publication/${verb}`, itemPage, async (visit) => {
    await send(visit, operation as Operation, { id: param(visit, "publication") });
    return goTo(visit, `/console/board/${param(visit)}`, "Done.");
  });
}

import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import type { z } from "zod";
import { standingApprovals } from "../../../features/approvals/counting.ts";
import {
  cancelApproval,
  decideApproval,
  getApproval,
  getReview,
  listApprovals,
} from "../../../features/approvals/inbox.ts";
import { createApprovalLink, revokeApprovalLinks } from "../../../features/approvals/links.ts";
import { getRevision } from "../../../features/content/history.ts";
import { getContent } from "../../../features/content/read.ts";
import { visibleJson } from "../../../features/gateway/call-subject.ts";
import { param, query, Screens, send } from "../screens.ts";
import { DecisionForm } from "../ui/decision.tsx";
import { Findings } from "../ui/findings.tsx";
import { ActionButton, Button, Form, Input } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { marked } from "../ui/marks.tsx";
import {
  Diff,
  Empty,
  Facts,
  NextPage,
  Notice,
  Panel,
  ShownOnce,
  StatusBadge,
  Table,
  Tabs,
  Time,
} from "../ui/parts.tsx";
import { show, type Visit } from "../visit.tsx";

type Shown = z.output<typeof getApproval.output>;

async function inboxPage(visit: Visit): Promise<JSX.Element> {
  const showsAll = visit.query.has("all");
  const { items, next_cursor } = await query(visit, listApprovals, showsAll ? {} : { status: "pending" });
  return (
    <Page
      title="Approvals"
      intro="An approval is for exact words, and for where they go. If either changes, it is asked for again."
    >
      <Tabs
        label="Requests"
        current={`/console/approvals${showsAll ? "?all" : ""}`}
        tabs={[
          ["/console/approvals", "Waiting"],
          ["/console/approvals?all", "All"],
        ]}
      />
      <Panel>
        <Table
          rows={items}
          empty={
            <Empty title="Nothing is waiting">A request appears here when a person or an AI asks for approval.</Empty>
          }
          columns={[
            ["What", ({ id, title }) => <a href={`/console/approvals/${id}`}>{title}</a>],
            ["Status", ({ status }) => <StatusBadge status={status} />],
            ["Asked by", ({ requested_by }) => requested_by],
            ["Asked", ({ created_at }) => <Time at={created_at} />],
          ]}
        />
      </Panel>
      <NextPage cursor={next_cursor} query={visit.query} />
    </Page>
  );
}

/** The draft, and beside it its findings and claims. */
async function contentParts(visit: Visit, { id, subject_id, revision }: Shown): Promise<[Child, Child]> {
  const link = <a href={`/console/board/${subject_id}`}>Open the item</a>;
  if ((await visit.call(getContent, { id: subject_id })).revision !== revision)
    return [<Notice tone="warning">The item has been edited since. {link}</Notice>, undefined];
  const { title, text, sources, check, last_seen_revision: since } = await visit.call(getReview, { id });
  const changes = since && (await visit.call(getRevision, { id: subject_id, revision, since }));
  const draft = (
    <>
      {changes && (
        <Panel title={`Changes since revision ${since}`}>
          <Diff diff={changes.diff} />
        </Panel>
      )}
      <Panel title={`Revision ${revision}`} actions={link}>
        <div class="draft">{marked(text, check)}</div>
      </Panel>
      {sources.length > 0 && (
        <Panel title="Sources that the author supplied" intro="Nobody else has vouched for these.">
          {sources.map((source, index) => (
            <details>
              <summary>Source {index + 1}</summary>
              <div class="draft">{source}</div>
            </details>
          ))}
        </Panel>
      )}
    </>
  );
  return [
    draft,
    <Panel>
      <Findings check={check} texts={{ title, text }} />
    </Panel>,
  ];
}

function callParts({ arguments: args, result }: Shown): [Child, Child] {
  const panel = (title: string, value: unknown): Child => (
    <Panel title={title}>
      <pre>{visibleJson(value)}</pre>
    </Panel>
  );
  return [[panel("Exact arguments", args), result && panel("Result", result)], undefined];
}

function CoveredChannels({ destinations }: { destinations: NonNullable<Shown["destinations"]> }): JSX.Element {
  return (
    <>
      {destinations.map(({ channel, goes_to, changed }) => (
        <p>
          {channel} <span class="muted">{changed ? "has changed since, and needs a new request" : goes_to}</span>
        </p>
      ))}
    </>
  );
}

async function approvalPage(visit: Visit, created?: Child): Promise<JSX.Element> {
  const approval = await visit.call(getApproval, { id: param(visit) });
  const { id, status, decisions, kind } = approval;
  const base = `/console/approvals/${id}`;
  const isOpen = status === "pending";
  const [subject, aside] = kind === "content" ? await contentParts(visit, approval) : callParts(approval);
  const cancel = (isOpen || (status === "approved" && !approval.result)) && (
    <ActionButton action={`${base}/cancel`} danger confirm="Withdraw this?">
      Withdraw
    </ActionButton>
  );
  return (
    <Page
      title={approval.title}
      parent={["/console/approvals", "Approvals"]}
      intro={<StatusBadge status={status} />}
      actions={cancel}
    >
      {created}
      <div class="split">
        <div class="stack">{subject}</div>
        <div class="stack">
          {aside}
          <Panel title="Decision">
            <Facts
              items={[
                ["Asked by", approval.requested_by],
                ["Note", approval.comment],
                ["For", approval.destinations && <CoveredChannels destinations={approval.destinations} />],
                ["Target", approval.notes?.join(" ") || undefined],
                ["Approvals", `${standingApprovals(approval)} of ${approval.required}`],
                ["Expires", isOpen ? <Time at={approval.expires_at} /> : undefined],
                ...decisions.map(
                  ({ name, label, decision, comment, counts }) =>
                    [
                      label ? `${name} (${label})` : name,
                      <>
                        <StatusBadge status={decision} /> {comment}
                        {decision === "approved" && !counts && (
                          <p class="muted">
                            This no longer counts: the member behind it has gone, or may no longer approve.
                          </p>
                        )}
                      </>,
                    ] as const,
                ),
              ]}
            />
            {isOpen && visit.can(decideApproval) && <DecisionForm action={base} />}
          </Panel>
          {isOpen && visit.can(createApprovalLink) && (
            <Panel
              title="Ask someone with no account"
              actions={<ActionButton action={`${base}/revoke-links`}>Revoke links</ActionButton>}
            >
              <Form action={`${base}/links`} class="filters">
                <Input name="label" label="Their name" required />
                <Button>Make a link</Button>
              </Form>
            </Panel>
          )}
        </div>
      </div>
    </Page>
  );
}

export const approvals = new Screens();
approvals.page("/approvals", inboxPage);
approvals.page("/approvals/:id", approvalPage);
approvals.action("/approvals/:id", approvalPage, decideApproval, "/approvals/:id", "Your decision is recorded.");
approvals.action("/approvals/:id/cancel", approvalPage, cancelApproval, "/approvals/:id", "Withdrawn.");
approvals.action(
  "/approvals/:id/revoke-links",
  approvalPage,
  revokeApprovalLinks,
  "/approvals/:id",
  "The links are revoked.",
);
approvals.form("/approvals/:id/links", approvalPage, async (visit) => {
  const { url } = await send(visit, createApprovalLink);
  return show(visit, await approvalPage(visit, <ShownOnce title="Send them this link." text={url} />));
});

import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import {
  createWebhook,
  deleteWebhook,
  listDeliveries,
  listWebhooks,
  replayDelivery,
  rotateWebhookSecret,
} from "../../../features/webhooks/manage.ts";
import { putSlack, slackRequestUrl } from "../../../features/webhooks/slack.ts";
import { linesOf, param, query, Screens, send } from "../screens.ts";
import { ActionButton, Button, Checkbox, Choices, Form, Input, TextArea } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Copyable, Empty, NextPage, Panel, ShownOnce, StatusBadge, Table, Time } from "../ui/parts.tsx";
import { goTo, show, type Visit } from "../visit.tsx";

const GROUPS = [
  ["approval.*", "Approvals"],
  ["content.*", "Content"],
  ["execution.*", "Executions"],
  ["brief.*", "Briefs"],
  ["alert.*", "Alerts"],
] as const;

async function listPage(visit: Visit, created?: Child): Promise<JSX.Element> {
  const { items } = await visit.call(listWebhooks);
  return (
    <Page title="Webhooks" intro="Tell other systems what happens here, and let one of them approve.">
      {created}
      <Panel>
        <Table
          rows={items}
          empty={<Empty title="No webhooks">Add one below, or connect Slack.</Empty>}
          columns={[
            ["Endpoint", ({ id, description, host }) => <a href={`/console/webhooks/${id}`}>{description || host}</a>],
            ["Events", ({ events }) => events.join(", ")],
            ["Can approve", ({ can_approve, ended }) => (ended ? "Ended with its maker" : can_approve ? "Yes" : "No")],
          ]}
        />
      </Panel>
      <div class="tiles">
        <Panel title="New webhook">
          <Form action="/console/webhooks">
            <Input name="url" label="URL" type="url" required />
            <Input name="description" label="Name" />
            <Choices name="events" legend="Events" options={GROUPS} checked={["approval.*"]} />
            <Checkbox name="can_approve" label="Its signed callbacks may approve" />
            <Button primary>Add webhook</Button>
          </Form>
        </Panel>
        <Panel
          title="Slack"
          intro="Make a Slack app with an incoming webhook, and give it this as its request URL for interactivity."
        >
          <Copyable label="the request URL" text={slackRequestUrl(visit.ctx.origin, visit.workspace.id)} />
          <Form action="/console/slack">
            <Input name="webhook_url" label="Incoming webhook URL" type="url" required />
            <Input name="signing_secret" label="Signing secret" type="password" autocomplete="off" required />
            <TextArea
              name="members"
              label="Who is who"
              rows={2}
              hint="One to a line: a Slack member id, a space, and their email here."
            />
            <Button>Connect Slack</Button>
          </Form>
        </Panel>
      </div>
    </Page>
  );
}

async function logPage(visit: Visit, created?: Child): Promise<JSX.Element> {
  const id = param(visit);
  const [{ items, next_cursor }, all] = await Promise.all([
    query(visit, listDeliveries, { id }),
    visit.call(listWebhooks),
  ]);
  const webhook = all.items.find((each) => each.id === id);
  const base = `/console/webhooks/${id}`;
  const actions = [
    webhook?.kind === "standard" && (
      <ActionButton action={`${base}/rotate`} confirm="The old secret will work for one more day.">
        New secret
      </ActionButton>
    ),
    <ActionButton action={`${base}/delete`} danger confirm="Delete this webhook and its log?">
      Delete
    </ActionButton>,
  ];
  return (
    <Page
      title={webhook?.description || webhook?.host || id}
      parent={["/console/webhooks", "Webhooks"]}
      actions={actions}
    >
      {created}
      <Panel title="Deliveries">
        <Table
          rows={items}
          empty={<Empty title="Nothing has been sent yet" />}
          columns={[
            ["Event", ({ type }) => <code>{type}</code>],
            [
              "Status",
              ({ status, outcome }) => (
                <>
                  <StatusBadge status={status} /> {outcome}
                </>
              ),
            ],
            ["Attempts", ({ attempts }) => attempts],
            ["When", ({ created_at }) => <Time at={created_at} />],
            ["", (delivery) => <ActionButton action={`${base}/replay/${delivery.id}`}>Send again</ActionButton>],
          ]}
        />
      </Panel>
      <NextPage cursor={next_cursor} query={visit.query} />
    </Page>
  );
}

const shownSecret = ({ secret }: { secret: string }): JSX.Element => (
  <ShownOnce title="Here is the signing secret." text={secret} />
);

export const webhooks = new Screens();
webhooks.page("/webhooks", listPage);
webhooks.page("/webhooks/:id", logPage);
webhooks.form("/webhooks", listPage, async (visit) =>
  show(visit, await listPage(visit, shownSecret(await send(visit, createWebhook)))),
);
webhooks.form("/webhooks/:id/rotate", logPage, async (visit) =>
  show(visit, await logPage(visit, shownSecret(await send(visit, rotateWebhookSecret)))),
);
webhooks.action("/webhooks/:id/delete", logPage, deleteWebhook, "/webhooks", "The webhook is deleted.");
webhooks.action("/webhooks/:id/replay/:delivery_id", logPage, replayDelivery, "/webhooks/:id", "It is queued.");
webhooks.form("/slack", listPage, async (visit) => {
  await send(visit, putSlack, {
    members: Object.fromEntries(linesOf(visit, "members").map((line) => line.split(/[\s:,]+/))),
  });
  return goTo(visit, "/console/webhooks", "Slack is connected.");
});

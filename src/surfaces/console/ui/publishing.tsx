import type { JSX } from "hono/jsx/jsx-runtime";
import type { CheckResult } from "../../../checks/types.ts";
import { listApprovals } from "../../../features/approvals/inbox.ts";
import { approvalsNeeded } from "../../../features/approvals/own-items.ts";
import type { Card } from "../../../features/content/items.ts";
import { listChannels } from "../../../features/publishing/manage-channels.ts";
import { listPublications, settlePublication } from "../../../features/publishing/publications.ts";
import type { Visit } from "../visit.tsx";
import { ActionButton, Button, Choices, Form, Input } from "./forms.tsx";
import { Panel, StatusBadge, Table, Time } from "./parts.tsx";

/** Where an item has gone or is going, with what can still be done about each. */
export async function publicationsPanel(visit: Visit, { id }: Card): Promise<JSX.Element | undefined> {
  const { items } = await visit.call(listPublications, { content_id: id, limit: 200 });
  if (items.length === 0) return undefined;
  const mayDecide = visit.can(settlePublication);
  const actions = ({ id: own, status, channel }: (typeof items)[number]): JSX.Element | false => {
    const base = `/console/board/${id}/publications/${own}`;
    if (status === "scheduled" || status === "retrying")
      return <ActionButton action={`${base}/cancel`}>Cancel</ActionButton>;
    if (status === "published" && channel === "feed")
      return (
        mayDecide && (
          <ActionButton action={`${base}/cancel`} danger confirm="Take this off the feed?">
            Take down
          </ActionButton>
        )
      );
    return (
      status === "outcome_unknown" &&
      mayDecide && (
        <Form action={`${base}/settle`} class="row">
          <Button name="went_out" value="true">
            It went out
          </Button>
          <Button name="went_out" value="false">
            It did not
          </Button>
        </Form>
      )
    );
  };
  return (
    <Panel title="Posts">
      <Table
        rows={items}
        columns={[
          [
            "Channel",
            ({ channel, url, revision }) => (
              <>
                {url ? <a href={url}>{channel}</a> : channel}
                <p class="muted">Revision {revision}</p>
              </>
            ),
          ],
          [
            "Status",
            ({ status, error }) => (
              <>
                <StatusBadge status={status} />
                {error && <p class="muted">{error}</p>}
              </>
            ),
          ],
          ["When", ({ published_at, publish_time }) => <Time at={published_at ?? publish_time} />],
          ["", actions],
        ]}
      />
    </Panel>
  );
}

/** The next step for an item's current revision: ask for approval, wait for it, or publish. */
export async function publishPanel(visit: Visit, { id, revision }: Card, check: CheckResult): Promise<JSX.Element> {
  const [requests, channels] = await Promise.all([
    visit.call(listApprovals, { subject_id: id }),
    visit.call(listChannels),
  ]);
  const current = requests.items.filter((request) => request.revision === revision);
  const approved = current.find(({ status }) => status === "approved");
  const base = `/console/board/${id}`;
  const mayPublish = approved || approvalsNeeded(visit.workspace, check) === 0;
  return (
    <Panel title="Publish">
      {current.map((request) => (
        <p class="row spread">
          <a href={`/console/approvals/${request.id}`}>Request for {request.channels?.join(", ") ?? "all channels"}</a>
          <StatusBadge status={request.status} />
        </p>
      ))}
      <Form action={`${base}/publish`} hidden={{ revision, zone_offset: "+00:00" }}>
        <Choices
          name="channels"
          legend="Channels"
          options={channels.items.map((channel) => channel.id)}
          checked={(approved ?? current[0])?.channels ?? ["feed"]}
        />
        {mayPublish && <Input name="when" type="datetime-local" label="When" hint="In UTC. Leave it empty for now." />}
        <div class="row">
          {mayPublish && <Button primary>Publish</Button>}
          <Button primary={!mayPublish && current.length === 0} name="ask" value="true">
            Ask for approval
          </Button>
        </div>
      </Form>
    </Panel>
  );
}

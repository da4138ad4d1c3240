import type { JSX } from "hono/jsx/jsx-runtime";
import { type Channel, channelTypeOf } from "../../../features/publishing/channel-records.ts";
import { deleteChannel, listChannels, putChannel } from "../../../features/publishing/manage-channels.ts";
import { jsonSchemaOf, propertiesOf } from "../../../platform/json-schema.ts";
import { requireCapability } from "../../../platform/permissions.ts";
import { inputFromText } from "../../text-input.ts";
import { Screens, send } from "../screens.ts";
import { ActionButton, Button, Form, Input, Select } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Panel, StatusBadge, spoken, Table, Tabs } from "../ui/parts.tsx";
import { goTo, type Visit } from "../visit.tsx";

const NAMES: Readonly<Record<Channel["type"], string>> = {
  linkedin: "LinkedIn",
  wordpress: "WordPress",
  sendgrid: "SendGrid",
  webhook: "Webhook",
  feed: "Feed",
};
const UTM = ["source", "medium", "campaign"];

function chosenType({ query }: Visit): Channel["type"] {
  return (Object.keys(NAMES) as Channel["type"][]).find((type) => type === query.get("type")) ?? "linkedin";
}

async function channelsPage(visit: Visit): Promise<JSX.Element> {
  requireCapability(visit.ctx.principal, putChannel.needs);
  const { items } = await visit.call(listChannels);
  const type = chosenType(visit);
  const schema = jsonSchemaOf(channelTypeOf({ type }).config, "input");
  const pathOf = (name: string): string => `/console/channels?type=${name}`;
  return (
    <Page title="Channels" intro="Where approved content goes. Credentials are encrypted and never shown again.">
      <Panel>
        <Table
          rows={items}
          columns={[
            ["Id", ({ id }) => id],
            ["Goes to", ({ type: own, destination }) => `${NAMES[own as Channel["type"]]}: ${destination}`],
            ["Facts allowed", ({ reader }) => <StatusBadge status={reader} />],
            [
              "",
              ({ id }) =>
                id !== "feed" && (
                  <ActionButton action={`/console/channels/${id}/delete`} danger confirm={`Delete ${id}?`}>
                    Delete
                  </ActionButton>
                ),
            ],
          ]}
        />
      </Panel>
      <Panel title="Add or replace a channel">
        <Tabs
          label="Kind of channel"
          current={pathOf(type)}
          tabs={Object.entries(NAMES).map(([name, label]) => [pathOf(name), label])}
        />
        <Form action="/console/channels" query={{ type }}>
          <div class="pair">
            <Input name="id" label="Id" value={type} readonly={type === "feed"} required />
            {type !== "feed" && (
              <Select
                name="reader"
                label="Facts allowed"
                options={[
                  ["public", "Public only"],
                  ["pitch-shareable", "Pitch-shareable too"],
                  ["private", "Private too"],
                ]}
              />
            )}
            {propertiesOf(schema).map(([name, field]) => (
              <Input
                name={name}
                label={spoken(name).replace(/^(?:Url|Api)/, (word) => word.toUpperCase())}
                type={/token|key|password|secret/.test(name) ? "password" : "text"}
                autocomplete="off"
                required={schema.required?.includes(name)}
                placeholder={field.default as string | undefined}
                hint={field.type === "array" ? "With commas between." : field.description}
              />
            ))}
          </div>
          <div class="pair">
            {UTM.map((name) => (
              <Input name={`utm_${name}`} label={`UTM ${name}`} />
            ))}
          </div>
          <Button primary>Save channel</Button>
        </Form>
      </Panel>
    </Page>
  );
}

export const channels = new Screens();
channels.page("/channels", channelsPage);
channels.form("/channels", channelsPage, async (visit) => {
  const type = chosenType(visit);
  const utm = Object.fromEntries(UTM.map((name) => [name, visit.form.get(`utm_${name}`)]).filter(([, value]) => value));
  const { approvals_ended } = await send(visit, putChannel, {
    type,
    utm,
    config: inputFromText({ input: channelTypeOf({ type }).config }, visit.form),
  });
  return goTo(
    visit,
    "/console/channels",
    approvals_ended
      ? "The channel is saved. What was approved for it must be approved again."
      : "The channel is saved.",
  );
});
channels.action("/channels/:id/delete", channelsPage, deleteChannel, "/channels", "The channel is deleted.");

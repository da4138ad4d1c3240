import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import { createKey, listKeys, revokeKey } from "../../../features/access/keys.ts";
import { AI_CAPABILITIES } from "../../../features/access/roles.ts";
import { TEAM_CAPABILITIES, type TeamCapability } from "../../../platform/permissions.ts";
import { tagsField } from "../gateway.tsx";
import { query, Screens, send } from "../screens.ts";
import { ActionButton, Button, Choices, Form, Input, Select } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Empty, NextPage, Panel, ShownOnce, Table, Time } from "../ui/parts.tsx";
import { show, type Visit } from "../visit.tsx";

const WORDS: Readonly<Record<TeamCapability, string>> = {
  MANAGE_CONTENT: "Write drafts",
  VIEW_ANALYTICS: "See executions",
  VIEW_COMPANIES: "Read briefs",
  MANAGE_COMPANIES: "Edit briefs and read private sections",
  API_ACCESS: "Use agents",
  APPROVE_CONTENT: "Approve",
  USE_TOOLS: "Use outside tools",
  MANAGE_WORKSPACE: "Manage the workspace",
};

async function keysPage(visit: Visit, created?: Child): Promise<JSX.Element> {
  const { items, next_cursor } = await query(visit, listKeys);
  return (
    <Page title="Keys" intro="For scripts, and for AI tools that cannot sign in.">
      {created}
      <Panel>
        <Table
          rows={items}
          empty={<Empty title="No keys">Make one below when a program needs access.</Empty>}
          columns={[
            [
              "Name",
              ({ name, hint }) => (
                <>
                  {name} <code>…{hint}</code>
                </>
              ),
            ],
            [
              "Can",
              ({ team_capabilities: held }) =>
                held.length === TEAM_CAPABILITIES.length
                  ? "Everything"
                  : held.map((name) => WORDS[name as TeamCapability]).join(", "),
            ],
            ["Last used", ({ last_used_at }) => <Time at={last_used_at} />],
            ["Expires", ({ expires_at }) => <Time at={expires_at} />],
            [
              "",
              ({ id, name }) => (
                <ActionButton
                  action={`/console/keys/${id}/revoke`}
                  danger
                  confirm={`Revoke ${name}? Whatever uses it stops working.`}
                >
                  Revoke
                </ActionButton>
              ),
            ],
          ]}
        />
      </Panel>
      <NextPage cursor={next_cursor} query={visit.query} />
      <Panel title="New key" intro="The boxes that are ticked suit an AI tool.">
        <Form action="/console/keys">
          <div class="pair">
            <Input name="name" label="Name" required />
            <Input
              name="expires_in_days"
              label="Days until it expires"
              type="number"
              hint="Leave it empty for never."
            />
            <Input name="tags" label="Tag, for gateway policies" placeholder="team=support" />
            <Select
              name="scopes"
              label="Access"
              options={[
                ["mcp:full", "Read and write"],
                ["mcp:tools:read,mcp:resources,mcp:prompts", "Read only"],
              ]}
            />
          </div>
          <Choices name="team_capabilities" legend="It can" options={Object.entries(WORDS)} checked={AI_CAPABILITIES} />
          <Button primary>Create key</Button>
        </Form>
      </Panel>
    </Page>
  );
}

export const keys = new Screens();
keys.page("/keys", keysPage);
keys.form("/keys", keysPage, async (visit) => {
  const { id, key } = await send(visit, createKey, {
    team_capabilities: visit.form.getAll("team_capabilities"),
    tags: tagsField(visit),
  });
  return show(
    visit,
    await keysPage(
      visit,
      <ShownOnce title="Here is the key." text={key}>
        As an OAuth client id, use <code>{id}</code>.
      </ShownOnce>,
    ),
  );
});
keys.action("/keys/:id/revoke", keysPage, revokeKey, "/keys", "The key is revoked.");

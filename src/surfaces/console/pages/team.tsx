import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import { type Leftover, listLeftBehind } from "../../../features/access/left-behind.ts";
import {
  createSignInLink,
  inviteMember,
  listMembers,
  removeMember,
  updateMember,
} from "../../../features/access/members.ts";
import { ROLE_NAMES } from "../../../features/access/roles.ts";
import { query, Screens, send } from "../screens.ts";
import { ActionButton, Button, Form, Input, Select } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Facts, NextPage, Panel, ShownOnce, StatusBadge, spoken, Table } from "../ui/parts.tsx";
import { show, type Visit } from "../visit.tsx";

const ROLES = ROLE_NAMES.map((role) => [role, spoken(role)] as const);

function placeToSettle({ kind, id, belongs_to }: Leftover): string {
  if (kind === "share_link") return `/console/briefs/${belongs_to}/shares`;
  if (kind === "partner_link") return `/console/relationships/${belongs_to}`;
  if (kind === "scheduled_post") return `/console/board/${belongs_to}`;
  return kind === "webhook" ? `/console/webhooks/${id}` : "/console/team";
}

async function leftBehindPanel(visit: Visit): Promise<JSX.Element | undefined> {
  const { items } = await visit.call(listLeftBehind);
  if (items.length === 0) return undefined;
  return (
    <Panel title="Left by removed members">
      <Table
        rows={items}
        columns={[
          ["Kind", ({ kind }) => spoken(kind)],
          ["What", (item) => <a href={placeToSettle(item)}>{item.title}</a>],
          ["Whose", ({ member_name }) => member_name],
          ["What happens", ({ advice }) => advice],
        ]}
      />
    </Panel>
  );
}

async function teamPage(visit: Visit, link?: Child): Promise<JSX.Element> {
  const { items, next_cursor } = await query(visit, listMembers);
  return (
    <Page title="Team" intro="Who can sign in to this workspace.">
      {link}
      {await leftBehindPanel(visit)}
      <Panel>
        <Table
          rows={items}
          columns={[
            [
              "Member",
              ({ name, email, has_password, oidc_subject }) => (
                <>
                  {name} {!has_password && !oidc_subject && <StatusBadge status="invited" />}
                  {email !== name && <p class="muted">{email}</p>}
                </>
              ),
            ],
            [
              "Role",
              ({ id, role, name }) => (
                <Form action={`/console/team/${id}`} class="filters">
                  <Select name="role" label={`Role of ${name}`} bare options={ROLES} value={role} />
                  <Button>Change</Button>
                </Form>
              ),
            ],
            [
              "",
              ({ id, name }) => (
                <>
                  <ActionButton action={`/console/team/${id}/link`}>New sign-in link</ActionButton>
                  <ActionButton
                    action={`/console/team/${id}/remove`}
                    danger
                    confirm={`Remove ${name}? Their keys, clients, approvals and invitations end too.`}
                  >
                    Remove
                  </ActionButton>
                </>
              ),
            ],
          ]}
        />
      </Panel>
      <NextPage cursor={next_cursor} query={visit.query} />
      <Panel title="Invite someone" intro="You get a one-time link to send them.">
        <Form action="/console/team" class="filters">
          <Input name="email" label="Email" type="email" required />
          <Select name="role" label="Role" options={ROLES} value="editor" />
          <Button primary>Invite</Button>
        </Form>
        <Facts
          items={[
            ["Owner", "Everything, including the team, keys and settings"],
            ["Editor", "Edits briefs and drafts, and reads private sections"],
            ["Reviewer", "Edits drafts, approves them and overrides findings"],
            ["Viewer", "Reads briefs and checks drafts"],
          ]}
        />
      </Panel>
    </Page>
  );
}

export const team = new Screens();
team.page("/team", teamPage);
for (const [path, operation] of [
  ["/team", inviteMember],
  ["/team/:id/link", createSignInLink],
] as const) {
  team.form(path, teamPage, async (visit) => {
    const { url } = await send(visit, operation as typeof createSignInLink);
    return show(
      visit,
      await teamPage(
        visit,
        <ShownOnce title="Send them this link." text={url}>
          It works once, for seven days.
        </ShownOnce>,
      ),
    );
  });
}
team.action("/team/:id", teamPage, updateMember, "/team", "The role is changed.");
team.action("/team/:id/remove", teamPage, removeMember, "/team", "The member is removed.");

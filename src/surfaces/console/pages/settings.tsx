import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import { deleteAwsCredentials, putAwsCredentials } from "../../../features/access/aws-credentials.ts";
import { updateWorkspace } from "../../../features/access/update-workspace.ts";
import { createWorkspace, ownsDeployment } from "../../../features/access/workspaces.ts";
import { deleteHost, listHosts, putHost } from "../../../features/hosts/hosts.ts";
import { linesOf, Screens, send, switches } from "../screens.ts";
import { ActionButton, Button, Checkbox, Form, Input, TextArea } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Empty, Panel, ShownOnce, Table } from "../ui/parts.tsx";
import { goTo, show, type Visit } from "../visit.tsx";

async function settingsPage(visit: Visit, created?: Child): Promise<JSX.Element> {
  const { workspace, ctx } = visit;
  const hosts = await visit.call(listHosts, { limit: 200 });
  const isOwner = ownsDeployment(ctx.principal);
  return (
    <Page title="Settings">
      {created}
      <div class="stack narrow">
        <Panel title="Workspace">
          <Form action="/console/settings">
            <div class="pair">
              <Input name="name" label="Name" value={workspace.name} required />
              <Input
                name="required_approvals"
                label="Approvals needed to publish"
                type="number"
                value={workspace.required_approvals}
                required
              />
            </div>
            <Checkbox
              name="require_second_person"
              label="Nobody may approve their own request"
              checked={workspace.require_second_person}
            />
            <Checkbox
              name="require_verified"
              label="A draft with claims to confirm always needs an approval"
              checked={workspace.require_verified}
            />
            <TextArea
              name="pii_patterns"
              label="Your own kinds of personal data"
              code
              rows={3}
              value={workspace.pii_patterns.map(({ name, pattern }) => `${name}: ${pattern}`).join("\n")}
              hint="One to a line, as a name and a regular expression: Customer number: CU-[0-9]{6}"
            />
            <Button primary>Save</Button>
          </Form>
        </Panel>
        <Panel title="Host names" intro="Serve /brief.md, /AUDIENCE.md and /llms.txt on a domain that points here.">
          <Table
            rows={hosts.items}
            empty={
              <Empty title="No host names">{isOwner ? "Add one below." : "The deployment's owner assigns them."}</Empty>
            }
            columns={[
              ["Host", ({ host }) => host],
              ["Workspace", ({ workspace: slug }) => slug],
              ["Brief", ({ brief_id }) => brief_id ?? "None"],
              [
                "",
                ({ host }) => (
                  <ActionButton
                    action={`/console/settings/hosts/${host}/delete`}
                    danger
                    confirm={`Stop serving ${host}?`}
                  >
                    Remove
                  </ActionButton>
                ),
              ],
            ]}
          />
          <Form action="/console/settings/hosts" class="filters">
            <Input name="host" label="Host" placeholder="example.com" required />
            <Input name="brief_id" label="Brief id" />
            {isOwner && <Input name="workspace" label="Workspace" placeholder={workspace.slug} />}
            <Button>Save host</Button>
          </Form>
        </Panel>
        <Panel
          title="AWS credentials"
          intro="The workspace's own, for Marketplace listings. They are encrypted and never shown again."
          actions={
            workspace.has_aws_credentials && (
              <ActionButton action="/console/settings/aws/delete" danger>
                Remove the stored ones
              </ActionButton>
            )
          }
        >
          <Form action="/console/settings/aws" class="filters">
            <Input name="access_key_id" label="Access key id" required />
            <Input name="secret_access_key" label="Secret access key" type="password" autocomplete="off" required />
            <Button>Save credentials</Button>
          </Form>
        </Panel>
        {isOwner && (
          <Panel title="New workspace" intro="For another team or client. It shares nothing with this one.">
            <Form action="/console/settings/workspaces" class="filters">
              <Input name="name" label="Name" required />
              <Input name="slug" label="Name in addresses" placeholder="acme" required />
              <Button>Create workspace</Button>
            </Form>
          </Panel>
        )}
      </div>
    </Page>
  );
}

export const settings = new Screens();
settings.page("/settings", settingsPage);
settings.form("/settings", settingsPage, async (visit) => {
  const lines = linesOf(visit, "pii_patterns");
  const pii_patterns = lines
    .map((line) => /^([^:]*): (.*)$/.exec(line) ?? ["", "Custom", line])
    .map(([, name, pattern]) => ({ name, pattern }));
  await send(visit, updateWorkspace, {
    pii_patterns,
    ...switches(visit, ["require_second_person", "require_verified"]),
  });
  return goTo(visit, "/console/settings", "Saved.");
});
settings.action("/settings/aws", settingsPage, putAwsCredentials, "/settings", "The credentials are stored.");
settings.action(
  "/settings/aws/delete",
  settingsPage,
  deleteAwsCredentials,
  "/settings",
  "The credentials are removed.",
);
settings.action("/settings/hosts", settingsPage, putHost, "/settings", "The host is saved.");
settings.action("/settings/hosts/:host/delete", settingsPage, deleteHost, "/settings", "The host is removed.");
settings.form("/settings/workspaces", settingsPage, async (visit) => {
  const { sign_in_url } = await send(visit, createWorkspace);
  return show(visit, await settingsPage(visit, <ShownOnce title="Send its owner this link." text={sign_in_url} />));
});

import type { JSX } from "hono/jsx/jsx-runtime";
import { unifiedDiff } from "../../../features/documents/versions.ts";
import {
  deleteTarget,
  listTargets,
  listTargetTools,
  putTarget,
  syncTarget,
} from "../../../features/gateway/manage-targets.ts";
import { listToolVersions, serveToolVersion } from "../../../features/gateway/tool-versions.ts";
import { gatewayTabs, jsonField } from "../gateway.tsx";
import { param, query, Screens, send } from "../screens.ts";
import { ActionButton, Button, Form, Input, Select, TextArea } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Badge, counted, Diff, Empty, NextPage, Notice, Panel, StatusBadge, Table, Tabs, Time } from "../ui/parts.tsx";
import { goTo, type Visit } from "../visit.tsx";

const TYPES = { mcp: "MCP server", openapi: "OpenAPI", stripe: "Stripe", lambda: "Lambda" } as const;
const PARENT = ["/console/targets", "Gateway"] as const;

function chosenType({ query: search }: Visit): string {
  return Object.keys(TYPES).find((type) => type === search.get("type")) ?? "mcp";
}

async function listPage(visit: Visit): Promise<JSX.Element> {
  const { items } = await visit.call(listTargets);
  const type = chosenType(visit);
  return (
    <Page title="Gateway" intro="Other services' tools, for your AIs. None can be called until a policy permits it.">
      {gatewayTabs("targets")}
      <Panel>
        <Table
          rows={items}
          empty={<Empty title="No targets">Add one below. Its credentials stay here, and no AI sees them.</Empty>}
          columns={[
            ["Target", ({ name }) => <a href={`/console/targets/${name}`}>{name}</a>],
            ["At", ({ destination }) => destination],
            [
              "Tools",
              ({ tools, changed_tools }) => (
                <>
                  {tools} {changed_tools > 0 && <Badge tone="warning">{changed_tools} changed</Badge>}
                </>
              ),
            ],
            ["Status", ({ status }) => <StatusBadge status={status} />],
          ]}
        />
      </Panel>
      <Panel title="Add or replace a target">
        <Tabs
          label="Kind of target"
          current={`?type=${type}`}
          tabs={Object.entries(TYPES).map(([name, label]) => [`?type=${name}`, label])}
        />
        <Form action="/console/targets" query={{ type }}>
          <div class="pair">
            <Input name="name" label="Name" hint="Its tools are listed as name___tool." required />
            {type === "stripe" && (
              <Input
                name="api_key"
                label="Restricted API key"
                type="password"
                autocomplete="off"
                hint="Every change needs approval, and refunds are capped at 100 USD, EUR or GBP."
                required
              />
            )}
            {type === "lambda" && (
              <Input
                name="function_arn"
                label="Function ARN"
                hint="It is called with the AWS credentials in Settings."
                required
              />
            )}
            {(type === "mcp" || type === "openapi") && [
              <Input name="url" label="URL" type="url" required={type === "mcp"} />,
              <Input name="token" label="Bearer token" type="password" autocomplete="off" />,
            ]}
          </div>
          {type === "openapi" && (
            <TextArea name="spec" label="The OpenAPI document, or its URL" code rows={6} required />
          )}
          {type === "lambda" && (
            <TextArea
              name="tools"
              label="Tools, as JSON"
              code
              placeholder='[{"name": "check_warranty", "inputSchema": {"type": "object"}}]'
              required
            />
          )}
          <details>
            <summary>More options</summary>
            <div class="stack">
              <Select
                name="personal_data"
                label="Personal data in results"
                options={[
                  ["mask", "Mask it"],
                  ["allow", "Mask only cards and secrets"],
                ]}
              />
              <TextArea name="review" label="Rules for a model to review each call by" rows={2} />
              <TextArea
                name="more"
                label="Other settings, as JSON"
                code
                rows={2}
                placeholder='{"auth": {"type": "jwt"}}'
              />
            </div>
          </details>
          <Button primary>Save target</Button>
        </Form>
      </Panel>
    </Page>
  );
}

async function targetPage(visit: Visit): Promise<JSX.Element> {
  const name = param(visit, "name");
  const [{ items, next_cursor }, changed, all] = await Promise.all([
    query(visit, listTargetTools, { name }),
    visit.call(listTargetTools, { name, changed: true }),
    visit.call(listTargets),
  ]);
  const target = all.items.find((each) => each.name === name);
  const base = `/console/targets/${name}`;
  const actions = [
    target?.type === "mcp" && <ActionButton action={`${base}/sync`}>Read its tools again</ActionButton>,
    <ActionButton action={`${base}/delete`} danger confirm={`Delete ${name} and its tools?`}>
      Delete
    </ActionButton>,
  ];
  return (
    <Page
      title={name}
      parent={PARENT}
      intro={`${counted(target?.tools ?? 0, "tool")} at ${target?.destination}`}
      actions={actions}
    >
      {target?.error && <Notice tone="error">{target.error}</Notice>}
      {changed.items.map((tool) => (
        <Notice tone="warning">
          The target changed <a href={`/console/tools/${tool.name}`}>{tool.name}</a>. Read what changed, and choose a
          version.
        </Notice>
      ))}
      <Panel>
        <Table
          rows={items}
          empty={<Empty title="No tools" />}
          columns={[
            ["Tool", (tool) => <a href={`/console/tools/${tool.name}`}>{tool.name}</a>],
            ["Description", ({ description }) => description?.slice(0, 200)],
            ["Version", ({ version }) => version],
          ]}
        />
      </Panel>
      <NextPage cursor={next_cursor} query={visit.query} />
    </Page>
  );
}

async function toolPage(visit: Visit): Promise<JSX.Element> {
  const name = param(visit, "name");
  const { items } = await visit.call(listToolVersions, { name });
  const side = (item: (typeof items)[number] | undefined): { name: string; text: string } => ({
    name,
    text: item ? `${JSON.stringify(item.definition, null, 2)}\n` : "",
  });
  return (
    <Page title={name} parent={PARENT}>
      {items.map((item, index) => (
        <Panel
          title={`Version ${item.version}${item.served ? ", in use" : ""}`}
          intro={<Time at={item.created_at} />}
          actions={
            items.length > 1 && (
              <ActionButton action={`/console/tools/${name}`} hidden={{ version: item.version }}>
                {item.served ? "Keep this" : "Use this"}
              </ActionButton>
            )
          }
        >
          <Diff diff={unifiedDiff(side(items[index + 1]), side(item))} />
        </Panel>
      ))}
    </Page>
  );
}

export const targets = new Screens();
targets.page("/targets", listPage);
targets.page("/targets/:name", targetPage);
targets.page("/tools/:name", toolPage);
targets.form("/targets", listPage, async (visit) => {
  const token = visit.form.get("token");
  const more = {
    type: chosenType(visit),
    ...(token && { auth: { type: "bearer", token } }),
    ...(visit.form.has("tools") && { tools: jsonField(visit, "tools") }),
    ...(jsonField(visit, "more") as object),
  };
  const { name, skipped } = await send(visit, putTarget, more);
  return goTo(
    visit,
    `/console/targets/${name}`,
    skipped.length > 0 ? `Saved, without ${skipped.join(", ")}.` : "Saved. Now permit its tools with a policy.",
  );
});
targets.action("/targets/:name/sync", targetPage, syncTarget, "/targets/:name", "Done.");
targets.action("/targets/:name/delete", targetPage, deleteTarget, "/targets", "The target is deleted.");
targets.action("/tools/:name", toolPage, serveToolVersion, "/tools/:name", "That version is in use.");

import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import { simulateCall } from "../../../features/gateway/policy/trials.ts";
import { listToolCalls } from "../../../features/gateway/tools.ts";
import { requireCapability } from "../../../platform/permissions.ts";
import { gatewayTabs, jsonField, tagsField } from "../gateway.tsx";
import { query, Screens, send } from "../screens.ts";
import { Button, Form, Input, TextArea } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Badge, Empty, NextPage, Notice, Panel, StatusBadge, Table, Time } from "../ui/parts.tsx";
import { show, type Visit } from "../visit.tsx";

const PARENT = ["/console/targets", "Targets"] as const;
const OUTCOMES = {
  allow: ["good", "It would be allowed."],
  approval: ["warning", "It would wait for a person."],
  deny: ["error", "It would be denied."],
} as const;

async function callsPage(visit: Visit): Promise<JSX.Element> {
  const { items, next_cursor } = await query(visit, listToolCalls);
  return (
    <Page title="Gateway" parent={PARENT} intro="The last 30 days' calls.">
      {gatewayTabs("calls")}
      <Panel>
        <Table
          rows={items}
          empty={<Empty title="No calls yet" />}
          columns={[
            [
              "Tool",
              ({ tool, reason }) => (
                <>
                  <code>{tool}</code>
                  <p class="muted">{reason}</p>
                </>
              ),
            ],
            [
              "Status",
              ({ status, decision }) => (
                <>
                  <StatusBadge status={status} />{" "}
                  {decision === "deny" && status !== "denied" && <Badge tone="warning">Would be denied</Badge>}
                </>
              ),
            ],
            ["Caller", ({ caller }) => caller],
            ["When", ({ created_at }) => <Time at={created_at} />],
          ]}
        />
      </Panel>
      <NextPage cursor={next_cursor} query={visit.query} />
    </Page>
  );
}

async function simulator(visit: Visit, outcome?: Child): Promise<JSX.Element> {
  const { form, ctx } = visit;
  requireCapability(ctx.principal, simulateCall.needs);
  return (
    <Page title="Gateway" parent={PARENT} intro="See what policy would decide. Nothing is called.">
      {gatewayTabs("simulator")}
      {outcome}
      <Form action="/console/simulator" class="panel narrow">
        <div class="pair">
          <Input name="tool" label="Tool" value={form.get("tool")} placeholder="target___tool" required />
          <Input name="principal" label="Key or member id" value={form.get("principal")} />
        </div>
        <TextArea name="arguments" label="Arguments, as JSON" code value={form.get("arguments")} />
        <TextArea
          name="tags"
          label="The caller's tags"
          rows={2}
          hint="One to a line: team=support"
          value={form.get("tags")}
        />
        <div>
          <Button primary>Simulate</Button>
        </div>
      </Form>
    </Page>
  );
}

export const calls = new Screens();
calls.page("/calls", callsPage);
calls.page("/simulator", simulator);
calls.form("/simulator", simulator, async (visit) => {
  const { decision, reason } = await send(visit, simulateCall, {
    arguments: jsonField(visit, "arguments"),
    tags: tagsField(visit),
  });
  const [tone, verdict] = OUTCOMES[decision];
  return show(
    visit,
    await simulator(
      visit,
      <Notice tone={tone}>
        {verdict} {reason}
      </Notice>,
    ),
  );
});

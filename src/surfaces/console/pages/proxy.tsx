import type { JSX } from "hono/jsx/jsx-runtime";
import { updateWorkspace } from "../../../features/access/update-workspace.ts";
import { getProxyActivity } from "../../../features/chat/log.ts";
import { Screens, switches } from "../screens.ts";
import { Button, Checkbox, Form, Input } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Copyable, Empty, Facts, Panel, StatusBadge, spoken, Table, Time } from "../ui/parts.tsx";
import { goTo, type Visit } from "../visit.tsx";

const SWITCHES = {
  mask_personal_data: "Mask personal data",
  screen_injection: "Block prompt injection",
  token_budget: "Keep to the token budget",
  moderate: "Block abuse and threats",
} as const;

async function proxyPage(visit: Visit): Promise<JSX.Element> {
  const { counts, guard_ms, total_ms, requests } = await visit.call(getProxyActivity);
  const guards = visit.workspace.proxy_guards;
  const spread = ({ p50, p95, p99 }: typeof guard_ms): string => `p50 ${p50} ms · p95 ${p95} ms · p99 ${p99} ms`;
  return (
    <Page
      title="Chat proxy"
      intro="Point an app that uses OpenAI's API here, with a Briefgate key, and its chats are guarded."
    >
      <div class="totals">
        {Object.entries(counts).map(([status, count]) => (
          <Panel>
            <strong>{count}</strong>
            <span class="muted">{spoken(status)}</span>
          </Panel>
        ))}
      </div>
      <div class="split">
        <Panel title="Guards">
          <Form action="/console/proxy">
            {Object.entries(SWITCHES).map(([name, label]) => (
              <Checkbox name={name} label={label} checked={guards[name as keyof typeof SWITCHES]} />
            ))}
            <div class="pair">
              <Input name="max_tokens" label="Token budget" type="number" value={guards.max_tokens} required />
              <Input
                name="max_latency_ms"
                label="Milliseconds for the checks"
                type="number"
                value={guards.max_latency_ms}
                required
              />
            </div>
            <Button primary>Save</Button>
          </Form>
        </Panel>
        <Panel title="Base URL">
          <Copyable label="the base URL" text={`${visit.ctx.origin}/v1`} />
          <Facts
            items={[
              ["Checks", spread(guard_ms)],
              ["In all", spread(total_ms)],
            ]}
          />
          <p class="muted">Counts and times are of the last 1,000 requests.</p>
        </Panel>
      </div>
      <Panel title="Latest requests">
        <Table
          rows={requests}
          empty={<Empty title="No requests yet" />}
          columns={[
            ["Last message", ({ preview }) => preview],
            [
              "Status",
              ({ status, rule }) => (
                <>
                  <StatusBadge status={status} /> {rule}
                </>
              ),
            ],
            ["Caller", ({ caller }) => caller],
            ["When", ({ created_at }) => <Time at={created_at} />],
          ]}
        />
      </Panel>
    </Page>
  );
}

export const proxy = new Screens();
proxy.page("/proxy", proxyPage);
proxy.form("/proxy", proxyPage, async (visit) => {
  const [max_tokens, max_latency_ms] = ["max_tokens", "max_latency_ms"].map((name) => Number(visit.form.get(name)));
  await visit.call(updateWorkspace, {
    proxy_guards: { ...switches(visit, Object.keys(SWITCHES)), max_tokens, max_latency_ms },
  });
  return goTo(visit, "/console/proxy", "Saved.");
});

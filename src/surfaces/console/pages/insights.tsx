import type { JSX } from "hono/jsx/jsx-runtime";
import { updateWorkspace } from "../../../features/access/update-workspace.ts";
import { evaluateExecution, listEvaluations, putEvaluator } from "../../../features/generation/evaluations.ts";
import { getInsights } from "../../../features/insights/metrics.ts";
import { daysFromNow } from "../../../platform/ids.ts";
import { Screens } from "../screens.ts";
import { Button, Form, Input } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Bars, Empty, Panel, spoken, Table } from "../ui/parts.tsx";
import type { Visit } from "../visit.tsx";

const DAYS = 30;
type Counted = { day: string; name: string; label: string; value: number };

const total = (rows: readonly Counted[]): number => rows.reduce((sum, { value }) => sum + value, 0);

function Chart({ title, rows }: { title: string; rows: readonly Counted[] }): JSX.Element {
  const byDay = Array.from({ length: DAYS }, (_, index) =>
    total(rows.filter(({ day }) => daysFromNow(index + 1 - DAYS).startsWith(day))),
  );
  const byLabel = [...Map.groupBy(rows, ({ label }) => label)]
    .map(([label, own]) => [label, total(own), total(rows)] as const)
    .sort((a, b) => b[1] - a[1]);
  const most = Math.max(1, ...byDay);
  return (
    <Panel title={title} actions={<strong>{total(rows).toLocaleString("en")}</strong>}>
      <svg class="chart" viewBox={`0 0 ${DAYS * 10} 40`} role="img" aria-label={`${title} by day: ${byDay.join(", ")}`}>
        {byDay.map((value, index) => (
          <rect x={index * 10} width="8" y={39.5 - (value / most) * 39} height={0.5 + (value / most) * 39} />
        ))}
      </svg>
      <Bars rows={byLabel.slice(0, 6)} />
    </Panel>
  );
}

async function insightsPage(visit: Visit): Promise<JSX.Element> {
  const [{ daily }, { latest, by_version, evaluators }] = await Promise.all([
    visit.call(getInsights, { days: DAYS }),
    visit.call(listEvaluations),
  ]);
  const named = (name: string): Counted[] => daily.filter((row) => row.name === name);
  const [decisions, published, failed] = ["decisions", "posts_published", "posts_failed"].map((name) =>
    total(named(name)),
  ) as [number, number, number];
  const figures = {
    "Mean wait for a decision":
      decisions > 0 ? `${(total(named("approval_wait_seconds")) / decisions / 3600).toFixed(1)} h` : "None yet",
    "Posts that went out":
      published + failed > 0 ? `${Math.round((100 * published) / (published + failed))}%` : "None yet",
  };
  const charts = {
    checks: "Checks",
    blocking_findings: "What blocked them",
    heals: "Healed on a second try",
    credits: "Credits spent",
    posts_published: "Posts",
    brief_fetches: "Brief fetches",
  };
  return (
    <Page title="Insights" intro={`The last ${DAYS} days.`}>
      <div class="totals">
        {Object.entries(figures).map(([label, figure]) => (
          <Panel>
            <strong>{figure}</strong>
            <span class="muted">{label}</span>
          </Panel>
        ))}
      </div>
      <div class="tiles">
        {Object.entries(charts).map(([name, title]) => (
          <Chart title={title} rows={named(name)} />
        ))}
      </div>
      <Panel title="Evaluations" intro={`A model judges runs for ${evaluators.map(({ id }) => id).join(", ")}.`}>
        <Bars
          rows={by_version.map(({ agent_id, agent_version, evaluator, mean, runs }) => [
            `${agent_id}, version ${agent_version}: ${evaluator} (${runs})`,
            Math.round(mean * 100),
            100,
          ])}
        />
        <Table
          rows={latest}
          empty={<Empty title="Nothing has been judged" />}
          columns={[
            [
              "Judged for",
              ({ execution_id, evaluator }) => <a href={`/console/executions/${execution_id}`}>{spoken(evaluator)}</a>,
            ],
            ["Score", ({ score }) => Math.round(score * 100)],
            ["Why", ({ explanation }) => explanation],
          ]}
        />
        {visit.can(evaluateExecution) && (
          <Form action="/console/insights/evaluate" class="filters">
            <Input name="id" label="Execution id" required />
            <Button>Judge it</Button>
          </Form>
        )}
        {visit.can(putEvaluator) && [
          <Form action="/console/insights/sampling" class="filters">
            <Input
              name="evaluation_sample_rate"
              label="Share of runs to judge, 0 to 1"
              type="number"
              value={visit.workspace.evaluation_sample_rate}
            />
            <Button>Save</Button>
          </Form>,
          <Form action="/console/insights/evaluators" class="filters">
            <Input name="id" label="Your own evaluator's id" required />
            <Input name="question" label="Its question" required />
            <Button>Add</Button>
          </Form>,
        ]}
      </Panel>
    </Page>
  );
}

export const insights = new Screens();
insights.page("/insights", insightsPage);
insights.action("/insights/evaluate", insightsPage, evaluateExecution, "/insights", "Judged.");
insights.action("/insights/sampling", insightsPage, updateWorkspace, "/insights", "Saved.");
insights.action("/insights/evaluators", insightsPage, putEvaluator, "/insights", "Saved.");

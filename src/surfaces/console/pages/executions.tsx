import type { JSX } from "hono/jsx/jsx-runtime";
import { z } from "zod";
import { Claim, Tally } from "../../../features/content/check-shape.ts";
import type { AssetRecord } from "../../../features/generation/assets.ts";
import {
  cancelExecution,
  getExecution,
  getExecutionAssets,
  getImage,
  getUsage,
  listExecutions,
} from "../../../features/generation/executions.ts";
import { ExecutionStatus, isFinished } from "../../../features/generation/records.ts";
import { param, query, Screens, send } from "../screens.ts";
import { Claims } from "../ui/claims.tsx";
import { Markdown } from "../ui/documents.tsx";
import { ActionButton, Filters, Select } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import {
  Badge,
  Copyable,
  counted,
  Empty,
  NextPage,
  Notice,
  Panel,
  StatusBadge,
  spoken,
  Table,
  Time,
} from "../ui/parts.tsx";
import { Verdict } from "../ui/verdict.tsx";
import type { Visit } from "../visit.tsx";

const seconds = (ms: number | null): string => (ms === null ? "" : `${(ms / 1000).toFixed(1)} s`);

async function listPage(visit: Visit): Promise<JSX.Element> {
  const [{ items, next_cursor }, { credits, monthly_credit_cap: cap }] = await Promise.all([
    query(visit, listExecutions),
    visit.call(getUsage),
  ]);
  return (
    <Page
      title="Executions"
      intro={`${counted(credits, "credit")} used this month${cap === null ? "" : `, of ${cap}`}.`}
    >
      <Filters>
        <Select
          name="status"
          label="Status"
          options={[["", "Any"], ...ExecutionStatus.options.map((status) => [status, spoken(status)] as const)]}
          value={visit.query.get("status")}
        />
      </Filters>
      <Panel>
        <Table
          rows={items}
          empty={
            <Empty title="No executions">
              Each run of a capability is listed here, with its steps, guardrail and cost.
            </Empty>
          }
          columns={[
            ["Capability", ({ id, slug }) => <a href={`/console/executions/${id}`}>{spoken(slug)}</a>],
            ["Status", ({ status }) => <StatusBadge status={status} />],
            ["Credits", (execution) => execution.credits],
            ["Took", ({ duration_ms }) => seconds(duration_ms)],
            ["Started", ({ created_at }) => <Time at={created_at} />],
          ]}
        />
      </Panel>
      <NextPage cursor={next_cursor} query={visit.query} />
    </Page>
  );
}

const Checked = Tally.extend({ claims: z.array(Claim) });

/** The verdict on an asset's own text, and its claims. A report keeps them in its data. */
function Outcome({ asset }: { asset: AssetRecord }): JSX.Element | null {
  const checked = Checked.safeParse(asset.data ?? asset).data;
  if (!checked) return null;
  return (
    <div class="findings">
      <Verdict {...checked} />
      <Claims claims={checked.claims} texts={asset} />
    </div>
  );
}

function Result({ asset, executionId }: { asset: AssetRecord; executionId: string }): JSX.Element {
  const { id, kind, title, text } = asset;
  const link =
    kind === "content" ? (
      <a class="button" href={`/console/board/${id}`}>
        Open on the board
      </a>
    ) : (
      kind === "brief" && (
        <a class="button" href="/console/new-brief/file">
          Paste it as a new brief
        </a>
      )
    );
  return (
    <Panel title={title} actions={link}>
      {kind === "brief" ? <Copyable text={text} label="the brief" /> : <Markdown text={text} />}
      <Outcome asset={asset} />
      {kind === "image" && (
        <div class="prose">
          <img src={`/console/executions/${executionId}/images/${id}`} alt={text.slice(0, 200)} />
        </div>
      )}
    </Panel>
  );
}

async function executionPage(visit: Visit): Promise<JSX.Element> {
  const id = param(visit);
  const execution = await visit.call(getExecution, { id });
  const assets = visit.can(getExecutionAssets) ? (await visit.call(getExecutionAssets, { id })).items : [];
  const { slug, status, error, plan, steps, credits, duration_ms } = execution;
  const cancel = !isFinished(execution) && visit.can(cancelExecution) && (
    <ActionButton action={`/console/executions/${id}/cancel`} danger>
      Cancel
    </ActionButton>
  );
  return (
    <Page
      title={spoken(slug)}
      parent={["/console/executions", "Executions"]}
      intro={
        <>
          <StatusBadge status={status} /> {counted(credits, "credit")} · {seconds(duration_ms)}
        </>
      }
      actions={cancel}
    >
      {!isFinished(execution) && (
        <Notice>
          <p data-reload>
            Working. <a href={visit.c.req.path}>Look again</a>
          </p>
        </Notice>
      )}
      {error && (
        <Notice tone="error">
          <p>{error.message}</p>
          <ul>
            {error.findings?.map(({ message }) => (
              <li>{message}</li>
            ))}
          </ul>
        </Notice>
      )}
      {assets.map((asset) => (
        <Result asset={asset} executionId={id} />
      ))}
      <Panel title="Steps">
        <Table
          rows={plan.map((planned, index) => ({ ...planned, step: steps[index] }))}
          columns={[
            [
              "Step",
              ({ capability, settings }) => (
                <>
                  {spoken(capability)}
                  <p class="muted">{String(settings.prompt ?? settings.goal ?? settings.url ?? "").slice(0, 200)}</p>
                </>
              ),
            ],
            [
              "Status",
              ({ step }) => (
                <>
                  <StatusBadge status={step?.status ?? "waiting"} />{" "}
                  {step?.healed && <Badge tone="warning">Second try</Badge>} {step?.masked && <Badge>Masked</Badge>}
                </>
              ),
            ],
            [
              "Guardrail",
              ({ step }) =>
                step?.guardrail && (
                  <>
                    {step.guardrail.id ?? "None"}
                    <p class="muted">{step.guardrail.reason}</p>
                  </>
                ),
            ],
            ["Tokens", ({ step }) => step && `${step.input_tokens} in, ${step.output_tokens} out`],
          ]}
        />
      </Panel>
    </Page>
  );
}

export const executions = new Screens();
executions.page("/executions", listPage);
executions.page("/executions/:id", executionPage);
executions.action(
  "/executions/:id/cancel",
  executionPage,
  cancelExecution,
  "/executions/:id",
  "The execution is cancelled.",
);
executions.raw("GET", "/executions/:id/images/:asset_id", async (visit) => {
  const { base64, media_type } = await send(visit, getImage);
  return new Response(Buffer.from(base64, "base64"), {
    headers: { "content-type": media_type, "cache-control": "private, no-cache", "x-content-type-options": "nosniff" },
  });
});

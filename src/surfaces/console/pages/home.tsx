import type { JSX } from "hono/jsx/jsx-runtime";
import { listClients } from "../../../features/access/grants.ts";
import { listKeys } from "../../../features/access/keys.ts";
import { listBrandVoices } from "../../../features/briefs/brand-voices.ts";
import { putBrief } from "../../../features/briefs/upload.ts";
import { getKanban } from "../../../features/content/board.ts";
import { STATUSES } from "../../../features/content/items.ts";
import { confirmFact } from "../../../features/facts/confirm.ts";
import { listFacts } from "../../../features/facts/search.ts";
import { listOutdated } from "../../../features/outdated/list.ts";
import { DEMO_DOCUMENTS } from "../../../platform/demo.ts";
import { readCookie } from "../browser.tsx";
import { Screens } from "../screens.ts";
import { Page } from "../ui/layout.tsx";
import { OutdatedList } from "../ui/outdated.tsx";
import { Badge, Notice, Panel, StatusBadge, Table, Time } from "../ui/parts.tsx";
import { Verdict } from "../ui/verdict.tsx";
import type { Visit } from "../visit.tsx";
import { COLUMN_NAMES } from "./board.tsx";

async function homePage(visit: Visit): Promise<JSX.Element> {
  const [briefs, clients, keys, board, outdated, proposals] = await Promise.all([
    visit.call(listBrandVoices, { limit: 5 }),
    visit.call(listClients, { limit: 1 }),
    visit.can(listKeys) ? visit.call(listKeys) : undefined,
    visit.can(getKanban) ? visit.call(getKanban, { limit: 6 }) : undefined,
    visit.can(listOutdated) ? visit.call(listOutdated, { limit: 5 }) : undefined,
    visit.can(confirmFact) ? visit.call(listFacts, { status: "proposed", limit: 1 }) : undefined,
  ]);
  const recent = Object.values(board?.columns ?? {})
    .flatMap(({ items }) => items)
    .sort((a, b) => b.updated_at.localeCompare(a.updated_at))
    .slice(0, 6);
  const steps = [
    {
      title: "Make a brief",
      text: "Write down what is true about you and how you sound. A form asks the questions.",
      href: visit.can(putBrief) ? "/console/new-brief" : "/console/briefs",
      isDone: briefs.items.some(({ id }) => !DEMO_DOCUMENTS.some((demo) => demo.id === id)),
    },
    {
      title: "Connect an AI",
      text: "Give Claude, ChatGPT, Cursor or VS Code the brief and the checker.",
      href: "/console/connect",
      isDone:
        clients.items.length > 0 ||
        !!keys?.items.some((key) => key.last_used_at && !key.team_capabilities.includes("MANAGE_WORKSPACE")),
    },
    {
      title: "Check a draft",
      text: "Paste any text and see what is off voice, private or made up.",
      href: "/console/check",
      isDone: recent.length > 0 || !!readCookie(visit.c, "checked"),
    },
  ];
  const next = steps.find(({ isDone }) => !isDone);
  return (
    <Page
      title={`Hello, ${visit.ctx.principal.name}`}
      intro={next ? "Three steps, and every AI that writes for you keeps to your facts." : undefined}
    >
      {!!outdated?.items.length && (
        <Panel
          title="Out of date"
          intro="A fact has changed since these were made ready."
          actions={
            <a class="button" href="/console/outdated">
              See all
            </a>
          }
        >
          <OutdatedList items={outdated.items} />
        </Panel>
      )}
      {!!proposals?.items.length && (
        <Notice tone="warning">
          <a href="/console/facts/proposals">Proposed facts are waiting for you to confirm them.</a>
        </Notice>
      )}
      {next && (
        <ol class="steps">
          {steps.map((step) => (
            <li class="panel">
              <h2>{step.title}</h2>
              <p class="muted">{step.text}</p>
              {step.isDone ? (
                <Badge tone="good">Done</Badge>
              ) : (
                <a class={step === next ? "button primary" : "button"} href={step.href}>
                  {step.title}
                </a>
              )}
            </li>
          ))}
        </ol>
      )}
      {board && (
        <div class="totals">
          {STATUSES.map((status) => (
            <a class="panel" href="/console/board">
              <span class="muted">{COLUMN_NAMES[status]}</span>
              <strong>{board.columns[status].total}</strong>
            </a>
          ))}
        </div>
      )}
      {recent.length > 0 && (
        <Panel title="Latest drafts">
          <Table
            rows={recent}
            columns={[
              ["Title", ({ id, title }) => <a href={`/console/board/${id}`}>{title}</a>],
              ["Column", ({ status }) => <StatusBadge status={status} />],
              ["Check", (card) => <Verdict {...card} />],
              ["Changed", ({ updated_at }) => <Time at={updated_at} />],
            ]}
          />
        </Panel>
      )}
    </Page>
  );
}

export const home = new Screens();
home.page("/", homePage);

import type { JSX } from "hono/jsx/jsx-runtime";
import { listAudit } from "../../../features/insights/audit.ts";
import { writeCsv } from "../../../formats/csv-writer.ts";
import { query, Screens } from "../screens.ts";
import { Filters, Input } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Empty, NextPage, Panel, Table, Time } from "../ui/parts.tsx";
import type { Visit } from "../visit.tsx";

const MAX_EXPORT_ROWS = 20_000;

function detailText(detail: Record<string, unknown>): string {
  const entries = Object.entries(detail).filter(([name, value]) => value !== null && name !== "sha256");
  return entries
    .map(
      ([name, value]) =>
        `${name}: ${typeof value === "object" && !Array.isArray(value) ? JSON.stringify(value) : [value].flat().join(", ")}`,
    )
    .join(" · ");
}

async function auditPage(visit: Visit): Promise<JSX.Element> {
  const { items, next_cursor } = await query(visit, listAudit);
  const filters = visit.query;
  return (
    <Page
      title="Audit log"
      intro="Every change, and who made it."
      actions={
        <a class="button" href={`/console/audit.csv?${filters}`}>
          Export CSV
        </a>
      }
    >
      <Filters>
        <Input name="action" label="Action" placeholder="content.moved" value={filters.get("action")} />
        <Input name="subject" label="Subject" value={filters.get("subject")} />
        <Input name="since" label="From" type="date" value={filters.get("since")} />
        <Input name="until" label="Before" type="date" value={filters.get("until")} />
      </Filters>
      <Panel>
        <Table
          rows={items}
          empty={<Empty title="Nothing matches">Try a kind of action alone, such as "brief" or "content".</Empty>}
          columns={[
            ["When", ({ at }) => <Time at={at} />],
            ["Who", ({ actor_id, actor_name }) => <a href={`/console/audit?actor_id=${actor_id}`}>{actor_name}</a>],
            ["Action", ({ action }) => <code>{action}</code>],
            [
              "Subject",
              ({ subject, detail }) => (
                <>
                  {subject}
                  <p class="muted">{detailText(detail)}</p>
                </>
              ),
            ],
          ]}
        />
      </Panel>
      <NextPage cursor={next_cursor} query={filters} />
    </Page>
  );
}

async function exportCsv(visit: Visit): Promise<Response> {
  const rows: string[][] = [];
  let cursor: string | null | undefined;
  while (cursor !== null && rows.length < MAX_EXPORT_ROWS) {
    const page: Awaited<ReturnType<typeof listAudit.handler>> = await query(visit, listAudit, { limit: 200, cursor });
    rows.push(
      ...page.items.map((entry) => [
        entry.at,
        entry.actor_name,
        entry.actor_id,
        entry.action,
        entry.subject,
        JSON.stringify(entry.detail),
        entry.request_id,
      ]),
    );
    cursor = page.next_cursor;
  }
  if (cursor) rows.push([`Only the latest ${MAX_EXPORT_ROWS} rows are here. Narrow the dates for the rest.`]);
  const headers = {
    "content-type": "text/csv; charset=utf-8",
    "content-disposition": 'attachment; filename="audit.csv"',
    "cache-control": "no-store",
  };
  return new Response(writeCsv(["at", "actor", "actor_id", "action", "subject", "detail", "request_id"], rows), {
    headers,
  });
}

export const audit = new Screens();
audit.page("/audit", auditPage);
audit.raw("GET", "/audit.csv", exportCsv);

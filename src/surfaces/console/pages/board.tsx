import type { JSX } from "hono/jsx/jsx-runtime";
import type { z } from "zod";
import { getKanban } from "../../../features/content/board.ts";
import { type Card, STATUSES } from "../../../features/content/items.ts";
import { bulkMoveContent, moveContent } from "../../../features/content/move.ts";
import { AppError } from "../../../platform/errors.ts";
import { requireCapability } from "../../../platform/permissions.ts";
import { EventStream } from "../../sse.ts";
import { watch } from "../../watch.ts";
import { brandChoices, contentTypeChoices } from "../choices.ts";
import { query, Screens, send } from "../screens.ts";
import { Button, Filters, Form, Select } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { counted, spoken } from "../ui/parts.tsx";
import { Verdict } from "../ui/verdict.tsx";
import { fragment, goTo, type Visit } from "../visit.tsx";

export const COLUMN_NAMES = {
  generated: "Drafts",
  review: "In review",
  ready: "Ready",
  published: "Published",
} as const;
const WHEN_EMPTY = {
  generated: "Drafts that you or your AI save land here.",
  review: "Move a draft here while someone looks at it.",
  ready: "A draft can be ready once it passes its check.",
  published: "Approved work ends up here.",
} as const;

function BoardCard({ card }: { card: Card }): JSX.Element {
  return (
    <li class="card" data-id={card.id} draggable="true">
      <input type="checkbox" name="ids" value={card.id} aria-label={`Select ${card.title}`} />
      <a href={`/console/board/${card.id}`} draggable="false">
        {card.title}
      </a>
      <p class="muted">
        {card.brand_voice_id} · {spoken(card.content_type)}
      </p>
      <Verdict {...card} />
    </li>
  );
}

function Columns({
  columns,
  query: filters,
}: z.output<typeof getKanban.output> & { query: URLSearchParams }): JSX.Element {
  return (
    <>
      {STATUSES.map((status) => {
        const { total, items, next_cursor } = columns[status];
        return (
          <section class="column" data-status={status} aria-label={COLUMN_NAMES[status]}>
            <h2>
              {COLUMN_NAMES[status]} <span class="muted">{total}</span>
            </h2>
            {total === 0 && <p class="muted">{WHEN_EMPTY[status]}</p>}
            {total > 0 && items.length === 0 && <a href="/console/board">Show this column</a>}
            <ul>
              {items.map((card) => (
                <BoardCard card={card} />
              ))}
            </ul>
            {next_cursor && (
              <a
                href={`/console/board?${new URLSearchParams({ ...Object.fromEntries(filters), cursor: next_cursor })}`}
              >
                Older
              </a>
            )}
          </section>
        );
      })}
    </>
  );
}

async function boardPage(visit: Visit): Promise<JSX.Element> {
  const [kanban, brands] = await Promise.all([query(visit, getKanban), brandChoices(visit)]);
  return (
    <Page
      title="Board"
      intro="Drag a card, or focus it and press Shift with ← or →."
      script="board.js"
      actions={
        <a class="button primary" href="/console/check">
          New draft
        </a>
      }
    >
      <Filters>
        <Select
          name="brand_voice_id"
          label="Brief"
          options={[["", "All briefs"], ...brands]}
          value={visit.query.get("brand_voice_id")}
        />
        <Select
          name="content_type"
          label="Kind"
          options={[["", "All kinds"], ...contentTypeChoices(visit)]}
          value={visit.query.get("content_type")}
        />
      </Filters>
      <div id="message" role="status" />
      <Form action="/console/board" id="board">
        <div class="board" id="columns">
          <Columns {...kanban} query={visit.query} />
        </div>
        <div class="filters bulk">
          <Select name="status" label="Move the selected to" options={Object.entries(COLUMN_NAMES)} />
          <Button>Move</Button>
        </div>
      </Form>
    </Page>
  );
}

async function liveUpdates({ c, ctx }: Visit): Promise<Response> {
  requireCapability(ctx.principal, getKanban.needs);
  const stream = new EventStream(c.req.raw);
  const stop = await watch(ctx, {
    onChange: (topics) => topics.includes("content") && stream.send("changed"),
    onHeartbeat: () => stream.comment("heartbeat"),
    onEnd: () => stream.close(),
  });
  stream.ended.addEventListener("abort", stop);
  stream.comment("open");
  return stream.response;
}

export const board = new Screens();
board.page("/board", boardPage);
board.form("/board", boardPage, async (visit) => {
  if (!visit.form.has("ids")) throw new AppError("invalid_input", "Select some cards first.");
  const { moved, results } = await send(visit, bulkMoveContent);
  const [refused, ...others] = results.filter(({ ok }) => !ok);
  if (refused)
    throw new AppError(
      "conflict",
      `${counted(moved, "item")} moved, and ${others.length + 1} did not. ${refused.error?.message}`,
    );
  return goTo(visit, "/console/board", `${counted(moved, "item")} moved.`);
});
board.raw("GET", "/board-columns", async (visit) =>
  fragment(visit, { columns: <Columns {...(await query(visit, getKanban))} query={visit.query} /> }),
);
board.raw("GET", "/board-events", liveUpdates);
board.raw("POST", "/board-moves", async (visit) =>
  fragment(visit, {
    message: <span class="visually-hidden">Moved to {COLUMN_NAMES[(await send(visit, moveContent)).status]}.</span>,
  }),
);

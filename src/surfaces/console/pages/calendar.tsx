import type { JSX } from "hono/jsx/jsx-runtime";
import { listPublications } from "../../../features/publishing/publications.ts";
import { DAY_MS, now } from "../../../platform/ids.ts";
import { query, Screens } from "../screens.ts";
import { Page } from "../ui/layout.tsx";
import { NextPage, Notice, StatusBadge } from "../ui/parts.tsx";
import type { Visit } from "../visit.tsx";

const spell = (date: Date, options: Intl.DateTimeFormatOptions): string =>
  date.toLocaleDateString("en-GB", { ...options, timeZone: "UTC" });

async function calendarPage(visit: Visit): Promise<JSX.Element> {
  const wanted = /^2\d{3}-(?:0[1-9]|1[0-2])$/.exec(visit.query.get("month") ?? "")?.[0];
  const first = new Date(`${wanted ?? now().slice(0, 7)}-01`);
  const monthAfter = (count: number): string =>
    new Date(Date.UTC(first.getUTCFullYear(), first.getUTCMonth() + count)).toISOString();
  const [{ items, next_cursor }, doubtful] = await Promise.all([
    query(visit, listPublications, { since: monthAfter(0), until: monthAfter(1), limit: 200 }),
    visit.call(listPublications, { status: "outcome_unknown" }),
  ]);
  const days = Array.from(
    { length: (Date.parse(monthAfter(1)) - first.getTime()) / DAY_MS },
    (_, index) => new Date(first.getTime() + index * DAY_MS),
  );
  const turn = (count: number, label: string): JSX.Element => (
    <a class="button" href={`?month=${monthAfter(count).slice(0, 7)}`}>
      {label}
    </a>
  );
  return (
    <Page
      title={spell(first, { month: "long", year: "numeric" })}
      intro="What has gone out and what is due, in UTC. Schedule a post from its page on the board."
      actions={[turn(-1, "Earlier"), turn(1, "Later")]}
    >
      {doubtful.items.map(({ content_id, title, channel }) => (
        <Notice tone="warning">
          <a href={`/console/board/${content_id}`}>{title}</a> may or may not have gone out on {channel}. Look there,
          and say which.
        </Notice>
      ))}
      <ol class="calendar">
        {Array.from({ length: (first.getUTCDay() + 6) % 7 }, () => (
          <li class="blank" aria-hidden="true" />
        ))}
        {days.map((day) => {
          const date = day.toISOString().slice(0, 10);
          return (
            <li aria-current={now().startsWith(date) ? "date" : undefined}>
              <span class="muted">{spell(day, { weekday: "short", day: "numeric" })}</span>
              {items
                .filter(({ publish_time, status }) => publish_time.startsWith(date) && status !== "cancelled")
                .map(({ content_id, title, channel, status, publish_time }) => (
                  <div>
                    <a href={`/console/board/${content_id}`}>{title}</a>
                    <p class="muted">
                      {publish_time.slice(11, 16)} · {channel}
                    </p>
                    <StatusBadge status={status} />
                  </div>
                ))}
            </li>
          );
        })}
      </ol>
      <NextPage cursor={next_cursor} query={visit.query} />
    </Page>
  );
}

export const calendar = new Screens();
calendar.page("/calendar", calendarPage);

import type { JSX } from "hono/jsx/jsx-runtime";
import { dismissOutdated, listOutdated, recheckEverything } from "../../../features/outdated/list.ts";
import { query, Screens } from "../screens.ts";
import { factTabs } from "../ui/fact-tabs.tsx";
import { ActionButton } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { OutdatedList } from "../ui/outdated.tsx";
import { Empty, NextPage, Panel } from "../ui/parts.tsx";
import type { Visit } from "../visit.tsx";

async function outdatedPage(visit: Visit): Promise<JSX.Element> {
  const { items, next_cursor } = await query(visit, listOutdated);
  return (
    <Page
      title="Out of date"
      parent={["/console/facts", "Facts"]}
      actions={
        visit.can(recheckEverything) && (
          <ActionButton action="/console/outdated/recheck">Check everything again</ActionButton>
        )
      }
      intro="Ready, scheduled and published items that a change of facts has made wrong."
    >
      {await factTabs(visit, "/outdated")}
      <Panel>
        {items.length === 0 && (
          <Empty title="Nothing is out of date">
            When a brief, a source or a fact changes, whatever rested on it is checked again and listed here.
          </Empty>
        )}
        <OutdatedList visit={visit} items={items} />
      </Panel>
      <NextPage cursor={next_cursor} query={visit.query} />
    </Page>
  );
}

export const outdated = new Screens();
outdated.page("/outdated", outdatedPage);
outdated.action(
  "/outdated/:id/dismiss",
  outdatedPage,
  dismissOutdated,
  "/outdated",
  "Dismissed. It comes back if more goes wrong.",
);

outdated.action(
  "/outdated/recheck",
  outdatedPage,
  recheckEverything,
  "/outdated",
  "Every item is being checked again.",
);

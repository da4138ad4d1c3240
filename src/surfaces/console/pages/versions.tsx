import type { JSX } from "hono/jsx/jsx-runtime";
import { audienceHistory } from "../../../features/audiences/audiences.ts";
import { briefHistory } from "../../../features/briefs/upload.ts";
import type { DocumentKind } from "../../../features/documents/store.ts";
import { sourceHistory } from "../../../features/sources/sources.ts";
import { AppError } from "../../../platform/errors.ts";
import { param, query, Screens, send } from "../screens.ts";
import { savedMessage } from "../ui/documents.tsx";
import { ActionButton } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Badge, Diff, NextPage, Notice, Panel, spoken, Table, Tabs, Time } from "../ui/parts.tsx";
import { goTo, type Visit } from "../visit.tsx";

export const HISTORIES = { brief: briefHistory, audience: audienceHistory, source: sourceHistory } as const;

export function DocumentTabs({ kind, id, tab }: { kind: DocumentKind; id: string; tab: string }): JSX.Element {
  const base = `/console/${kind}s/${id}`;
  const tabs = [
    [base, "Edit"],
    [`${base}/versions`, "Versions"],
    ...(kind === "brief" ? [[`${base}/shares`, "Share links"] as const] : []),
  ] as const;
  return <Tabs tabs={tabs} current={base + tab} label={`This ${kind}`} />;
}

async function versionsPage(visit: Visit, kind: DocumentKind): Promise<JSX.Element> {
  const id = param(visit);
  const history = HISTORIES[kind];
  const base = `/console/${kind}s/${id}`;
  const [{ items, next_cursor }, diff, latest] = await Promise.all([
    query(visit, history.list, { id }),
    query(visit, history.diff, { id }).catch((error: unknown) =>
      error instanceof AppError && error.code === "too_large" ? error : Promise.reject(error),
    ),
    visit.call(history.list, { id, limit: 1 }),
  ]);
  const current = latest.items[0]?.version;
  const remove = (
    <ActionButton
      action={`${base}/delete`}
      danger
      hidden={{ if_match: current }}
      confirm={`Delete ${id} and all its versions? This cannot be undone.`}
    >
      Delete
    </ActionButton>
  );
  return (
    <Page title={id} parent={[`/console/${kind}s`, `${spoken(kind)}s`]} actions={remove}>
      <DocumentTabs kind={kind} id={id} tab="/versions" />
      <Panel>
        <Table
          rows={items}
          columns={[
            [
              "Version",
              ({ version }) => (
                <>
                  <a href={`${base}/versions?to=${version}`}>Version {version}</a>{" "}
                  {version === current && <Badge tone="good">Current</Badge>}
                </>
              ),
            ],
            ["By", ({ author }) => author],
            ["Saved", ({ created_at }) => <Time at={created_at} />],
            [
              "",
              ({ version }) =>
                version !== current && (
                  <ActionButton
                    action={`${base}/rollback`}
                    hidden={{ version, if_match: current }}
                    confirm={`Make version ${version} current? Anything public in it is published again.`}
                  >
                    Roll back to this
                  </ActionButton>
                ),
            ],
          ]}
        />
      </Panel>
      <NextPage cursor={next_cursor} query={visit.query} />
      {diff instanceof AppError ? (
        <Notice>{diff.message}</Notice>
      ) : (
        <Panel title={`What version ${diff.to} changed`}>
          <Diff diff={diff.diff} />
        </Panel>
      )}
    </Page>
  );
}

export const versions = new Screens();
for (const kind of Object.keys(HISTORIES) as DocumentKind[]) {
  const render = (visit: Visit): Promise<JSX.Element> => versionsPage(visit, kind);
  versions.page(`/${kind}s/:id/versions`, render);
  versions.form(`/${kind}s/:id/rollback`, render, async (visit) =>
    goTo(
      visit,
      `/console/${kind}s/${param(visit)}/versions`,
      savedMessage(await send(visit, HISTORIES[kind].rollBack)),
    ),
  );
  versions.action(`/${kind}s/:id/delete`, render, HISTORIES[kind].remove, `/${kind}s`, `The ${kind} is deleted.`);
}

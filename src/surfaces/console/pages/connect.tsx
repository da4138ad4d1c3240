import type { JSX } from "hono/jsx/jsx-runtime";
import { listClients, revokeClient } from "../../../features/access/grants.ts";
import { query, Screens } from "../screens.ts";
import { ActionButton } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Copyable, Empty, NextPage, Notice, Panel, Table, Time } from "../ui/parts.tsx";
import type { Visit } from "../visit.tsx";

function setUps(url: string): [name: string, how: string, text: string][] {
  return [
    ["Claude", "In Settings, open Connectors, add a custom connector and paste this address.", url],
    [
      "ChatGPT",
      "In Settings, turn on developer mode for connectors, create one and paste this address. Choose OAuth.",
      url,
    ],
    ["Claude Code", "Run this, then type /mcp to sign in.", `claude mcp add --transport http briefgate ${url}`],
    ["Cursor", "Add this to .cursor/mcp.json.", JSON.stringify({ mcpServers: { briefgate: { url } } }, null, 2)],
    [
      "VS Code",
      "Add this to .vscode/mcp.json.",
      JSON.stringify({ servers: { briefgate: { type: "http", url } } }, null, 2),
    ],
  ];
}

async function connectPage(visit: Visit): Promise<JSX.Element> {
  const { items, next_cursor } = await query(visit, listClients);
  const { origin } = visit.ctx;
  return (
    <Page title="Connect" intro="Add Briefgate to your AI tool. It will send you back here to say yes.">
      {!origin.startsWith("https:") && (
        <Notice>
          Claude and ChatGPT on the web need a public https address. Claude Code, Cursor and VS Code work with this one.
        </Notice>
      )}
      <div class="tiles">
        {setUps(`${origin}/mcp`).map(([name, how, text]) => (
          <Panel title={name} intro={how}>
            <Copyable text={text} label={`the set-up for ${name}`} />
          </Panel>
        ))}
        <Panel title="Then ask" intro="It reads your brief, checks its own draft and saves it.">
          <Copyable text="Write a short post for our brand. Check it, and save it to the board." label="the request" />
        </Panel>
      </div>
      <Panel title="Connected clients">
        <Table
          rows={items}
          empty={
            <Empty title="Nothing is connected yet">
              Each tool that you allow is listed here, and you can disconnect it at any time.
            </Empty>
          }
          columns={[
            ["Client", ({ name }) => name],
            ["Scopes", ({ scopes }) => <code>{scopes.join(" ")}</code>],
            ["Last used", ({ last_used_at }) => <Time at={last_used_at} />],
            [
              "",
              ({ id, name }) => (
                <ActionButton action={`/console/connect/${id}/revoke`} danger confirm={`Disconnect ${name}?`}>
                  Revoke
                </ActionButton>
              ),
            ],
          ]}
        />
      </Panel>
      <NextPage cursor={next_cursor} query={visit.query} />
    </Page>
  );
}

export const connect = new Screens();
connect.page("/connect", connectPage);
connect.action("/connect/:id/revoke", connectPage, revokeClient, "/connect", "The client is disconnected.");

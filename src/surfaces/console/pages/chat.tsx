import type { JSX } from "hono/jsx/jsx-runtime";
import { invokeAgent } from "../../../features/agents/invoke.ts";
import { getAgent } from "../../../features/agents/read.ts";
import { eraseMemories, listMemories } from "../../../features/memory/store.ts";
import { param, query, Screens, send } from "../screens.ts";
import { ActionButton, Button, Form, TextArea } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Empty, NextPage, Notice, Panel, spoken, Table, Time } from "../ui/parts.tsx";
import { show, type Visit } from "../visit.tsx";

type Answer = Awaited<ReturnType<typeof invokeAgent.handler>>;

async function chatPage(visit: Visit, answer?: Answer): Promise<JSX.Element> {
  const agent = await visit.call(getAgent, { id: param(visit) });
  const session_id = answer?.session_id ?? visit.form.get("session_id") ?? undefined;
  const kept = session_id
    ? (await visit.call(listMemories, { session_id })).items.filter(({ kind }) => kind === "turn").reverse()
    : [];
  const turns =
    answer && (agent.memory === false || !answer.text)
      ? [...kept, { text: visit.form.get("prompt"), reply: answer.text }]
      : kept;
  const base = `/console/agents/${agent.id}`;
  return (
    <Page
      title={`Chat with ${agent.name}`}
      parent={[base, agent.name]}
      intro="It acts as you, and never with more rights."
      actions={[
        <a class="button" href={`${base}/chat`}>
          New chat
        </a>,
        <a class="button" href="/console/memory">
          Your memory
        </a>,
      ]}
    >
      <div class="stack narrow">
        {turns.map(({ text, reply }) => (
          <Panel>
            <p class="muted">{text}</p>
            <div class="draft">{reply}</div>
          </Panel>
        ))}
        {answer && answer.tool_calls.length > 0 && (
          <Notice>
            Tools: {answer.tool_calls.map(({ name, ok }) => `${name}${ok ? "" : " (no result)"}`).join(", ")}
          </Notice>
        )}
        {answer && answer.stop_reason !== "end_turn" && (
          <Notice tone="warning">It reached a limit before it had finished.</Notice>
        )}
        <Form action={`${base}/chat`} hidden={{ session_id }} class="panel">
          <TextArea name="prompt" label="Message" rows={3} required />
          <div>
            <Button primary>Send</Button>
          </div>
        </Form>
      </div>
    </Page>
  );
}

async function memoryPage(visit: Visit): Promise<JSX.Element> {
  const { items, next_cursor } = await query(visit, listMemories);
  const eraseAll = (
    <ActionButton action="/console/memory" danger confirm="Erase everything that agents remember of you?">
      Erase all
    </ActionButton>
  );
  return (
    <Page
      title="Your memory"
      parent={["/console/agents", "Agents"]}
      intro="What agents remember of you, for 90 days. Nobody else can see it."
      actions={eraseAll}
    >
      <Panel>
        <Table
          rows={items}
          empty={<Empty title="Nothing is remembered" />}
          columns={[
            [
              "What",
              ({ text, reply }) => (
                <>
                  {text}
                  <p class="muted">{reply}</p>
                </>
              ),
            ],
            ["Kind", ({ kind }) => spoken(kind)],
            ["When", ({ created_at }) => <Time at={created_at} />],
            [
              "",
              ({ id }) => (
                <ActionButton action="/console/memory" hidden={{ id }}>
                  Erase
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

export const chat = new Screens();
chat.page("/agents/:id/chat", chatPage);
chat.form("/agents/:id/chat", chatPage, async (visit) =>
  show(visit, await chatPage(visit, await send(visit, invokeAgent))),
);
chat.page("/memory", memoryPage);
chat.action("/memory", memoryPage, eraseMemories, "/memory", "Erased.");

import { z } from "zod";
import { findModel } from "../../models/configured.ts";
import { jsonIn } from "../../models/json-reply.ts";
import { fenced, IS_DATA } from "../../models/prompts.ts";
import { type Change, commit, guard, ignoreLostRace } from "../../platform/commit.ts";
import { asSystem, type Context } from "../../platform/context.ts";
import { newId, now } from "../../platform/ids.ts";
import type { JobKind } from "../../platform/jobs.ts";
import { log } from "../../platform/log.ts";
import { insert, sql } from "../../platform/sql.ts";
import { identityOf } from "../access/identity.ts";
import { abuseIn } from "../screening/abuse.ts";
import { maskerFor } from "../screening/patterns.ts";
import { embeddingOf, MemoryRow } from "./store.ts";

const Lines = z
  .array(z.string().max(1000))
  .default([])
  .transform((lines) => lines.slice(0, 5));
const Extracted = z.object({ facts: Lines, preferences: Lines, summary: z.string().max(4000).nullish() });
const SYSTEM = `You keep notes on a user. ${IS_DATA} Reply with JSON only: {"facts": [lasting facts that the user stated], "preferences": [how they like things done], "summary": "the conversation so far, in two sentences"}.`;

/** The change that keeps a turn, masked, and for an agent with memory the job that learns from it. */
export async function stageTurn(
  { env, principal }: Context,
  agent: { id: string; memory?: boolean | undefined },
  session_id: string,
  prompt: string,
  answer: string,
): Promise<Change> {
  const masker = await maskerFor(env, principal.workspaceId);
  const row = {
    workspace_id: principal.workspaceId,
    id: newId("mry"),
    person: identityOf(principal).id,
    agent_id: agent.id,
    session_id,
    kind: "turn",
    text: masker.mask(prompt),
    reply: masker.mask(answer),
    created_at: now(),
  };
  return {
    writes: [insert("memories", row)],
    audit: [],
    jobs: agent.memory ? [{ kind: extractionJob.kind, payload: { id: row.id }, priority: -1 }] : [],
  };
}

export const extractionJob: JobKind<{ id: string }> = {
  kind: "memory",
  maxAttempts: 3,
  firstRetrySeconds: 30,
  async run(job): Promise<void> {
    const { env, workspaceId: workspace_id } = job;
    const theTurn = sql`FROM memories WHERE workspace_id = ${workspace_id} AND id = ${job.payload.id}`;
    const turn = await sql`SELECT * ${theTurn}`.as(MemoryRow).first(env);
    const model = findModel(env);
    if (!turn || !model) return;
    const { person, agent_id, session_id } = turn;
    const theirs = sql`FROM memories WHERE workspace_id = ${workspace_id} AND person = ${person}`;
    const isSummary = sql`kind = 'summary' AND session_id = ${session_id} AND agent_id = ${agent_id}`;
    const earlier = await sql`SELECT * ${theirs} AND ${isSummary}`.as(MemoryRow).first(env);
    const material = [
      fenced("summary so far", earlier?.text ?? "None."),
      fenced("user", turn.text),
      fenced("assistant", turn.reply ?? ""),
    ].join("\n");
    const notes = jsonIn(
      (await model.complete({ system: SYSTEM, messages: [{ role: "user", text: material }], maxTokens: 800 })).text,
      Extracted,
    );
    const masker = await maskerFor(env, workspace_id);
    // It may have been erased while the model was thinking.
    const writes = [guard(sql`EXISTS (SELECT 1 ${theTurn})`)];
    for (const [kind, lines] of Object.entries({
      fact: notes?.facts,
      preference: notes?.preferences,
      summary: notes?.summary ? [notes.summary] : [],
    })) {
      for (const line of lines ?? []) {
        if (abuseIn(line, { injection: true }).length > 0) continue;
        const text = masker.mask(line);
        const vector = await embeddingOf(env, text);
        const embedding = vector && JSON.stringify(vector.map((value) => Number(value.toFixed(4))));
        writes.push(
          sql`DELETE ${theirs} AND ${kind === "summary" ? isSummary : sql`kind = ${kind} AND text = ${text}`}`,
          insert("memories", {
            workspace_id,
            id: newId("mry"),
            person,
            agent_id,
            session_id,
            kind,
            text,
            embedding,
            created_at: now(),
          }),
        );
      }
    }
    await commit(asSystem(job, workspace_id), { writes, audit: [] }).catch(ignoreLostRace);
  },
  giveUp: async ({ requestId }, error) =>
    log("error", "no memory was extracted from a turn", { request_id: requestId, code: error?.code }),
};

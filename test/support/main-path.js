import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { MODEL_ID } from "./bedrock-double.js";
import { BRAND, OPERATOR } from "./briefs.js";
import { callTool, eventually } from "./caller.js";
import { briefgate } from "./command.js";

/** The product's main job from end to end. The test suite and the install check both walk it. */
export async function walkMainPath(server, bedrock, options) {
  await publish(server, options);
  const client = await server.ai.mcp();
  try {
    await checkAndSave(client);
    await generate(client, bedrock);
  } finally {
    await client.close();
  }
  const actions = await server.owner.actions();
  for (const action of [
    "brief.created",
    "content.created",
    "content.revised",
    "content.moved",
    "check.leak_found",
    "execution.created",
    "execution.completed",
    "execution.failed",
  ]) {
    assert.ok(actions.includes(action), `${action} is not in the audit log`);
  }
}

async function publish(server, options) {
  const { url } = await server.owner.ok("PUT", "/api/v1/briefs/zoe", OPERATOR);
  writeFileSync(join(options.cwd, "brief.md"), BRAND);
  const pushed = await briefgate(["push", "brief.md"], options);
  assert.equal(pushed.status, 0, pushed.stderr);
  assert.match(pushed.stdout, /Stored larkspur as version 1/);
  for (const accept of ["text/markdown", "application/json", "application/vnd.brief+json;version=0.1.0"]) {
    const response = await fetch(url, { headers: { accept } });
    const text = await response.text();
    assert.ok(response.headers.get("content-type").startsWith(accept));
    assert.match(text, /Zoë Marchand/);
    assert.doesNotMatch(text, /Quokka|Tromsø|board-minutes|coming-soon/);
  }
}

async function checkAndSave(client) {
  let notified = 0;
  client.setNotificationHandler("notifications/resources/list_changed", () => notified++);
  assert.ok((await callTool(client, "list_brand_voices")).items.some(({ id }) => id === "larkspur"));
  const voice = await callTool(client, "get_brand_voice", { id: "larkspur" });
  assert.equal(voice.sections["operator-identity"].fields.name, "Zoë Marchand");
  assert.doesNotMatch(JSON.stringify(voice), /Quokka/);

  const draft = {
    brand_voice_id: "larkspur",
    text: "Effortless solar for 9,000 farms! See https://larkspur.example/x for Project Quokka.",
  };
  const { findings } = await callTool(client, "check_content", draft);
  const errors = findings.filter(({ severity }) => severity === "error").map(({ rule }) => rule);
  assert.deepEqual(errors, [
    "voice.banned_phrase",
    "grounding.number",
    "voice.banned_character",
    "grounding.url",
    "leak.private",
  ]);

  const { id } = await callTool(client, "save_content", { title: "Spring news", ...draft });
  assert.equal((await callTool(client, "get_kanban")).columns.generated.items[0].id, id);
  const { error } = await callTool(client, "move_content", { id, status: "ready" });
  assert.equal(error.code, "check_failed");
  assert.match(error.message, /voice\.banned_phrase/);
  await callTool(client, "save_content", { id, text: "Larkspur Solar serves 2,400 farms." });
  assert.equal((await callTool(client, "move_content", { id, status: "ready" })).status, "ready");
  await eventually(() => notified > 0);
}

async function generate(client, bedrock) {
  const request = {
    slug: "generate_text",
    brand_voice_id: "larkspur",
    settings: { prompt: "Write a short post." },
    wait_seconds: 30,
  };
  bedrock.answer("We serve 7,000 farms.", "We serve 2,400 farms.");
  const healed = await callTool(client, "execute_capability", request);
  assert.equal((await callTool(client, "get_execution", { id: healed.execution_id })).status, "completed");
  assert.equal(
    (await callTool(client, "get_execution_assets", { id: healed.execution_id })).items[0].text,
    "We serve 2,400 farms.",
  );
  const [first, second] = bedrock.calls;
  assert.equal(first.model, MODEL_ID);
  assert.match(first.text, /2,400 farms/);
  assert.match(second.text, /grounding\.number.*7,000/);
  assert.doesNotMatch(first.text + second.text, /Quokka|Tromsø/);

  bedrock.answer("We serve 7,000 farms.", "We serve 8,000 farms.");
  const { execution_id } = await callTool(client, "execute_capability", request);
  assert.equal((await callTool(client, "get_execution", { id: execution_id })).error.code, "ungrounded_output");
  assert.deepEqual((await callTool(client, "get_execution_assets", { id: execution_id })).items, []);
}

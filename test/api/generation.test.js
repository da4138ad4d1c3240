import { afterAll, expect, test } from "vitest";
import { startBedrock } from "../support/bedrock-double.js";
import { CLAIMS } from "../support/briefs.js";
import { eventually } from "../support/caller.js";
import { join } from "../support/person.js";
import { useServer } from "../support/server.js";

const bedrock = await startBedrock();
afterAll(bedrock.close);
const server = useServer(bedrock.settings);
const GOOD = "We serve 2,400 farms.";
const THROTTLED = { error: "ThrottlingException", status: 429 };

async function generate(team, settings = {}, wait_seconds = 20) {
  const { execution_id } = await team.post("/api/v1/executions", {
    slug: "generate_text",
    settings: { prompt: "Write.", ...settings },
    wait_seconds,
  });
  return team.get(`/api/v1/executions/${execution_id}`);
}

test("a passing text lands on the board after one call", async () => {
  const team = await server.workspace();
  bedrock.answer(`# Sunny days\n\n${GOOD}`);
  const execution = await generate(team);
  expect(execution).toMatchObject({
    status: "completed",
    brand_voice_id: "larkspur",
    credits: 5,
    input_tokens: 100,
    steps: [{ model_calls: 1, healed: false }],
  });
  expect((await team.get("/api/v1/kanban")).columns.generated.items).toMatchObject([
    { title: "Sunny days", errors: 0 },
  ]);
});

test("the model is given the brand's confirmed facts and what its sources say on the subject", async () => {
  const team = await server.workspace();
  await team.ok("PUT", "/api/v1/sources/staff?brand_voice_id=larkspur", "We employ 37 fitters.");
  await team.ok(
    "PUT",
    "/api/v1/sources/plans?brand_voice_id=larkspur&scope=private",
    "Our fitters get a Zorbex bonus.",
  );
  await team.post("/api/v1/facts", { brand_voice_id: "larkspur", text: "We own 9 vans." });
  bedrock.answer("We employ 37 fitters. We own 9 vans.");
  expect((await generate(team, { prompt: "Write about our fitters and vans." })).status, "the run").toBe("completed");
  expect(bedrock.calls[0].text, "the source").toContain("37 fitters");
  expect(bedrock.calls[0].text, "the fact").toContain("9 vans");
  expect(bedrock.calls[0].text, "the private source").not.toContain("Zorbex");
});

test("text that fails twice is in no reply, row or prompt", async () => {
  const team = await server.workspace();
  bedrock.answer("The walrus says Project Quokka is near.", "The walrus likes Denholm Batteries.");
  const execution = await generate(team);
  expect(execution).toMatchObject({
    status: "failed",
    credits: 0,
    error: { code: "ungrounded_output", findings: [{ rule: "leak.private" }] },
  });
  expect(JSON.stringify(execution) + (await server.dump()) + bedrock.calls[1].text).not.toMatch(
    /walrus|Quokka|Denholm/,
  );
});

test("a prompt holds only what the reader may see", async () => {
  const team = await server.workspace();
  bedrock.answer(GOOD);
  await generate(team, { content_type: "pitch" });
  expect(bedrock.calls[0].text).toContain("Tromsø");
  expect(bedrock.calls[0].text).not.toContain("Quokka");

  bedrock.answer("Project Quokka is near.");
  const internal = await generate(team, { content_type: "internal" });
  const ai = await team.keyWith(["MANAGE_CONTENT"]);
  expect(internal.status).toBe("completed");
  expect((await ai.send("GET", `/api/v1/executions/${internal.id}/assets`)).status).toBe(404);
  expect(
    (
      await ai.send("POST", "/api/v1/executions", {
        slug: "generate_text",
        settings: { prompt: "x", content_type: "internal" },
      })
    ).status,
  ).toBe(403);
});

test("text that was cut short is not passed off as complete", async () => {
  bedrock.answer({ text: GOOD, stopReason: "max_tokens" });
  expect((await generate(await server.workspace())).error.code).toBe("output_truncated");
});

test("throttling is retried, and a refusal is not", async () => {
  const team = await server.workspace();
  bedrock.answer(THROTTLED, GOOD);
  expect((await generate(team)).status).toBe("completed");
  bedrock.answer({ error: "AccessDeniedException", status: 403 }, GOOD);
  expect((await generate(team)).error).toMatchObject({
    code: "model_error",
    message: expect.stringContaining("bedrock:InvokeModel"),
  });
  expect(bedrock.calls).toHaveLength(1);
});

test("a job whose attempt fails runs again from its row", async () => {
  const team = await server.workspace();
  bedrock.answer(THROTTLED, THROTTLED, THROTTLED, GOOD);
  const { id } = await generate(team, {}, 0);
  await server.retryJob();
  await eventually(async () => (await team.get(`/api/v1/executions/${id}`)).status === "completed");
  expect((await team.get("/api/v1/kanban")).columns.generated.total).toBe(1);
});

test("bad settings are refused before a job is made", async () => {
  const team = await server.workspace();
  const reply = await team.send("POST", "/api/v1/executions", { slug: "generate_text", settings: { prompt: 7 } });
  expect(reply.body).toMatchObject({ status: 422, errors: [{ field: "settings.prompt" }] });
  expect((await team.get("/api/v1/executions")).items).toEqual([]);
});

test("the brand's audience reaches the prompt, with its exclusions as constraints", async () => {
  const team = await server.workspace();
  await team.ok(
    "PUT",
    "/api/v1/audiences/larkspur",
    "## Primary audiences\nDairy farmers\n\n## Anti-goals\n- Utilities",
  );
  bedrock.answer(GOOD);
  await generate(team);
  expect(bedrock.calls[0].text).toMatch(/write for these.*Dairy farmers.*hard constraints.*Utilities/);
});

test("a retry is given the contradicting fact, and the result says which claims are open", async () => {
  const team = await server.workspace();
  bedrock.answer(`${CLAIMS.contradicted} We shear alpacas on farms.`, `# Sunny days\n\n${GOOD} ${CLAIMS.open}`);
  const execution = await team.run("generate_text", { prompt: "Write." });
  expect(bedrock.calls[1].text, "the retry").toMatch(/grounding\.number: .*The brief says: .*2018/);
  expect(JSON.stringify(execution) + (await server.dump()), "the rejected text").not.toMatch(/alpaca|shear/);
  expect(execution.steps, "the step").toMatchObject([{ healed: true, verdict: "needs_review" }]);
  const [{ id, text, verdict, claims }] = execution.assets;
  expect(verdict, "the asset").toBe("needs_review");
  expect(
    claims.map(({ status, start, end }) => [status, text.slice(start, end)]),
    "its claims",
  ).toEqual([
    ["supported", GOOD],
    ["unverified", CLAIMS.open],
  ]);

  await team.save("Project Quokka is near.", { id, content_type: "internal" });
  const later = await team.get(`/api/v1/executions/${execution.id}/assets`);
  expect(later.items[0].claims, "after the item has become internal").toEqual(claims);
});

test("an analysis and a report carry a verdict and claims", async () => {
  const team = await server.workspace();
  await team.ok("PUT", "/api/v1/guardrails/judged", { judge: true, strict_grounding: true });
  await team.ok("PATCH", "/api/v1/workspace", { default_guardrail_id: "judged" });
  bedrock.answer('{"summary": "Our readers would find it plain and friendly."}');
  const [analysis] = (await team.run("analyze_content", { text: CLAIMS.open })).assets;
  expect(analysis.data, "the analysis").toMatchObject({ verdict: "needs_review", claims: [{ status: "unverified" }] });
  expect(bedrock.calls, "an opinion is not judged").toHaveLength(1);

  const sentences = ["Heron sells 12 pumps.", "Heron employs 40 fitters."];
  await team.ok("PUT", "/api/v1/sources/rivals", sentences.join(" "));
  bedrock.answer(sentences.map((sentence) => `${sentence} (source: rivals)`).join(" "));
  const report = await team.run("partner_intelligence", {});
  const [{ text, data }] = report.assets;
  const page = await (await join(team, "owner")).request(`/console/executions/${report.id}`);
  expect(page.text, "the run's page").toMatch(/Every claim matches a fact.*source rivals/s);
  expect(data.verdict, "the report").toBe("verified");
  expect(
    data.claims.map(({ start, end }) => text.slice(start, end)),
    "offsets allow for citations",
  ).toEqual(sentences);
});

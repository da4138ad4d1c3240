import { rmSync } from "node:fs";
import { LLMock } from "@copilotkit/aimock";
import { afterAll, describe, expect, test } from "vitest";
import { API_KEY, startBedrock } from "../support/bedrock-double.js";
import { eventually } from "../support/caller.js";
import { briefgate } from "../support/command.js";
import { listen } from "../support/loopback.js";
import { useServer } from "../support/server.js";
import { scratchFolder } from "../support/start.js";

const GOOD = "We serve 2,400 farms. Zoë fits panels.";
const bedrock = await startBedrock();
const mock = new LLMock({ port: 0, host: "127.0.0.1", chunkSize: 3 });
mock.onMessage("Write.", { content: GOOD });
await mock.start();
const cwd = scratchFolder();
afterAll(() => Promise.all([bedrock.close(), mock.stop(), rmSync(cwd, { recursive: true })]));

describe.each([
  ["Bedrock", { ...bedrock.settings, AWS_ENDPOINT_URL: mock.url }],
  ["OpenAI", { OPENAI_BASE_URL: `${mock.url}/v1`, OPENAI_MODEL: "example", OPENAI_API_KEY: "key" }],
])("against an independent mock of %s", (_, settings) => {
  const server = useServer(settings);
  test.each([false, true])("with stream %s", async (stream) => {
    const execution = await (await server.workspace()).run("generate_text", { prompt: "Write.", stream });
    expect(execution).toMatchObject({ status: "completed", assets: [{ text: GOOD }] });
  });
});

describe("a stream from Bedrock", () => {
  const { BEDROCK_MODEL_ID, AWS_ENDPOINT_URL } = bedrock.settings;
  const server = useServer({ BEDROCK_MODEL_ID, AWS_ENDPOINT_URL, AWS_BEARER_TOKEN_BEDROCK: API_KEY });

  test.each(["modelStreamErrorException", "early", "mid-frame", "checksum"])(
    "that breaks (%s) is discarded, and run again",
    async (breaks) => {
      const team = await server.workspace();
      bedrock.answer({ text: "Half a walrus", breaks }, GOOD);
      const { execution_id } = await team.post("/api/v1/executions", {
        slug: "generate_text",
        settings: { prompt: "Write.", stream: true },
      });
      await server.retryJob();
      const [asset] = await eventually(async () => {
        const { items } = await team.get(`/api/v1/executions/${execution_id}/assets`);
        return items.length > 0 && items;
      });
      expect(asset.text).toBe(GOOD);
      expect(await server.dump()).not.toContain("walrus");
      expect((await team.get("/api/v1/usage")).credits).toBe(5);
    },
  );

  test("that runs out of room is not passed off as complete", async () => {
    bedrock.answer({ text: GOOD, stopReason: "max_tokens" });
    const { error } = await (await server.workspace()).run("generate_text", { prompt: "Write.", stream: true });
    expect(error.code).toBe("output_truncated");
  });
});

describe("briefgate doctor", () => {
  test("calls each service that is configured", async () => {
    bedrock.answer("ok", "ok");
    const env = { ...bedrock.settings, EMBEDDING_MODEL_ID: "embedder", IMAGE_MODEL_ID: "painter" };
    const { status, stdout } = await briefgate(["doctor", "--json"], { cwd, env });
    expect([status, ...JSON.parse(stdout).results.map((result) => result.status)]).toEqual([
      0,
      ...Array(6).fill("ok"),
      "not_configured",
    ]);
    expect(bedrock.calls.map(({ model }) => model).slice(2)).toEqual(["embedder", "painter"]);
  });

  test("says what to change", async () => {
    const { status, stdout } = await briefgate(["doctor"], {
      cwd,
      env: { ...bedrock.settings, AWS_SECRET_ACCESS_KEY: "wrong" },
    });
    expect([status, stdout]).toEqual([1, expect.stringMatching(/Model +failed .*Check AWS_SECRET_ACCESS_KEY/)]);
  });

  test("notices an OpenAI stream that ends early", async () => {
    const upstream = await listen((_, response) => response.end('data: {"choices":[{"delta":{"content":"o"}}]}\n\n'));
    const { stdout } = await briefgate(["doctor"], {
      cwd,
      env: { OPENAI_BASE_URL: upstream.url, OPENAI_MODEL: "example" },
    });
    await upstream.close();
    expect(stdout).toMatch(/Model streaming +failed .*stream broke/);
  });
});

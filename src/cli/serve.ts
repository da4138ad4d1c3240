import { readFileSync } from "node:fs";
import { ApiClient, ApiError } from "./api-client.ts";
import { type LocalState, prepareDataFolder, randomSecret, readLocalState, updateLocalState } from "./data-folder.ts";
import { localSettings } from "./local-settings.ts";
import { packagePath, VERSION } from "./package-files.ts";
import { startRuntime } from "./runtime.ts";

export interface ServeOptions {
  host: string;
  port: number;
  data: string;
  demo: boolean;
}

const AI_CAPABILITIES = ["MANAGE_CONTENT", "VIEW_COMPANIES", "VIEW_ANALYTICS", "API_ACCESS", "USE_TOOLS"];
const DEMO_BRAND = "fernhill";
const DEMO_FILES = [
  ["briefs/mara-okafor", "operator.brief.md"],
  [`briefs/${DEMO_BRAND}`, "brand.brief.md"],
  [`audiences/${DEMO_BRAND}`, "AUDIENCE.md"],
] as const;

export async function serve({ host, port, data, demo }: ServeOptions): Promise<void> {
  const given = localSettings();
  prepareDataFolder(data);
  const earlier = readLocalState(data);
  const state = updateLocalState(data, {
    secret: earlier.secret ?? (given.BRIEFGATE_SECRET ? undefined : randomSecret()),
    owner_key: earlier.owner_key ?? (given.BRIEFGATE_OWNER_KEY ? undefined : randomSecret("bg_")),
  });
  const settings = { BRIEFGATE_SECRET: state.secret, BRIEFGATE_OWNER_KEY: state.owner_key, ...given };
  const runtime = await startRuntime({ host, port, data, settings });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    // Miniflare's own handlers would exit with a failure status before the runtime has closed its files.
    process.removeAllListeners(signal).on(signal, () => void runtime.stop().finally(() => process.exit(0)));
  }
  try {
    const ownerKey = settings.BRIEFGATE_OWNER_KEY ?? "";
    const owner = new ApiClient(runtime.url, ownerKey);
    const ready = await setUp(owner, data, updateLocalState(data, { url: runtime.url }), demo);
    console.log(welcome(given.PUBLIC_URL?.replace(/\/$/, "") ?? runtime.url, ownerKey, ready, data));
  } catch (error) {
    await runtime.stop();
    throw error;
  }
}

/** Does what a first start needs. Each step is recorded, so a start that is interrupted finishes the next time. */
async function setUp(owner: ApiClient, data: string, state: LocalState, demo: boolean): Promise<LocalState> {
  if (!state.ai_key) {
    const { key } = await owner.call<{ key: string }>("POST", "/api/v1/keys", {
      name: "AI clients",
      team_capabilities: AI_CAPABILITIES,
    });
    updateLocalState(data, { ai_key: key });
  }
  if (state.demo_loaded === undefined) {
    for (const [path, file] of demo ? DEMO_FILES : []) {
      await owner
        .send("PUT", `/api/v1/${path}`, readFileSync(packagePath("examples", file)), { "if-none-match": "*" })
        .catch((error: unknown) => {
          if (!(error instanceof ApiError && error.problem.code === "version_conflict")) throw error;
        });
    }
    updateLocalState(data, { demo_loaded: demo });
  }
  return readLocalState(data);
}

function welcome(url: string, ownerKey: string, { ai_key, demo_loaded }: LocalState, data: string): string {
  const draft = JSON.stringify({ brand_voice_id: DEMO_BRAND, text: "Our seamless software runs 900 bakeries." });
  const next = demo_loaded
    ? `Next, check a draft against the fictional example brand:\n\n  curl ${url}/api/v1/check -H "Authorization: Bearer ${ai_key}" \\\n    -d '${draft}'`
    : "Next, write a brief and publish it:\n\n  npx briefgate init && npx briefgate push brief.md";
  return [
    `\nBriefgate ${VERSION} is running at ${url}, with its data in ${data}\n`,
    `  Brief       ${url}/b/main/${demo_loaded ? DEMO_BRAND : "{id}"}/brief.md`,
    `  MCP         ${url}/mcp`,
    `  Owner key   ${ownerKey}`,
    `  AI key      ${ai_key}`,
    "\nGive AI clients the AI key: it cannot approve, read private sections or manage the workspace.",
    `${next}\n`,
  ].join("\n");
}

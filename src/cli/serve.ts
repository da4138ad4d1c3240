import { readFileSync } from "node:fs";
import { DEMO_BRAND, DEMO_DOCUMENTS } from "../platform/demo.ts";
import { ApiClient, ApiError } from "./api-client.ts";
import { type LocalState, prepareDataFolder, randomSecret, readLocalState, updateLocalState } from "./data-folder.ts";
import { localSettings } from "./local-settings.ts";
import { packagePath, VERSION } from "./package-files.ts";
import { startRuntime } from "./runtime.ts";
import { endRuntimeWithThisProcess } from "./watchdog.ts";

export interface ServeOptions {
  host: string;
  port: number;
  data: string;
  demo: boolean;
}

export async function serve({ host, port, data, demo }: ServeOptions): Promise<void> {
  const given = localSettings();
  prepareDataFolder(data);
  const earlier = readLocalState(data);
  const state = updateLocalState(data, {
    secret: earlier.secret ?? (given.BRIEFGATE_SECRET ? undefined : randomSecret()),
    owner_key: earlier.owner_key ?? (given.BRIEFGATE_OWNER_KEY ? undefined : randomSecret("bg_")),
    ai_key: earlier.ai_key ?? given.BRIEFGATE_AI_KEY ?? randomSecret("bg_"),
  });
  const settings = {
    BRIEFGATE_SECRET: state.secret,
    BRIEFGATE_OWNER_KEY: state.owner_key,
    BRIEFGATE_AI_KEY: state.ai_key,
    ...given,
  };
  endRuntimeWithThisProcess();
  const runtime = await startRuntime({ host, port, data, settings });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    // Miniflare's own handlers would exit with a failure status before the runtime has closed its files.
    process.removeAllListeners(signal).on(signal, () => void runtime.stop().finally(() => process.exit(0)));
  }
  try {
    const ownerKey = settings.BRIEFGATE_OWNER_KEY ?? "";
    const owner = new ApiClient(runtime.url, ownerKey);
    const ready = await setUp(owner, data, updateLocalState(data, { url: runtime.url }), demo);
    const url = given.PUBLIC_URL?.replace(/\/$/, "") ?? runtime.url;
    console.log(welcome(url, (await firstSignInLink(owner)) ?? `${url}/console`, ownerKey, ready, data));
  } catch (error) {
    await runtime.stop();
    throw error;
  }
}

/** Does what a first start needs. Each step is recorded, so a start that is interrupted finishes the next time. */
async function setUp(owner: ApiClient, data: string, state: LocalState, demo: boolean): Promise<LocalState> {
  if (state.demo_loaded === undefined) {
    for (const { kind, id, file } of demo ? DEMO_DOCUMENTS : []) {
      await owner
        .send("PUT", `/api/v1/${kind}s/${id}`, readFileSync(packagePath("examples", file)), { "if-none-match": "*" })
        .catch((error: unknown) => {
          if (!(error instanceof ApiError && error.problem.code === "version_conflict")) throw error;
        });
    }
    updateLocalState(data, { demo_loaded: demo });
  }
  return readLocalState(data);
}

/** Until the owner has a password, each start prints a new link to set one. */
async function firstSignInLink(owner: ApiClient): Promise<string | undefined> {
  try {
    const { items } = await owner.call<{ items: { id: string; has_password: boolean }[] }>(
      "GET",
      "/api/v1/members?limit=1",
    );
    return items[0] && !items[0].has_password
      ? (await owner.call<{ url: string }>("POST", `/api/v1/members/${items[0].id}/sign-in-link`)).url
      : undefined;
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    console.error(`The owner key below could not be used: ${error.message}`);
    return undefined;
  }
}

function welcome(
  url: string,
  signIn: string,
  ownerKey: string,
  { ai_key, demo_loaded }: LocalState,
  data: string,
): string {
  const draft = JSON.stringify({ brand_voice_id: DEMO_BRAND, text: "Our seamless software runs 900 bakeries." });
  const next = demo_loaded
    ? `Next, open the sign-in link, or check a draft against the fictional example brand:\n\n  curl ${url}/api/v1/check -H "Authorization: Bearer ${ai_key}" \\\n    -d '${draft}'`
    : "Next, open the sign-in link, or write a brief and publish it:\n\n  npx briefgate init && npx briefgate push brief.md";
  return [
    `\nBriefgate ${VERSION} is running at ${url}, with its data in ${data}\n`,
    `  Sign in     ${signIn}`,
    `  Brief       ${url}/b/main/${demo_loaded ? DEMO_BRAND : "{id}"}/brief.md`,
    `  MCP         ${url}/mcp`,
    `  Owner key   ${ownerKey}`,
    `  AI key      ${ai_key}`,
    "\nGive AI clients the AI key: it cannot approve, read private sections or manage the workspace.",
    `${next}\n`,
  ].join("\n");
}

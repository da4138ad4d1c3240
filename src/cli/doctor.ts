import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ApiClient, type ConnectionOptions } from "./api-client.ts";
import { randomSecret } from "./data-folder.ts";
import { EXIT_FINDINGS } from "./failure.ts";
import { localSettings } from "./local-settings.ts";
import { printJson } from "./report.ts";
import { startRuntime } from "./runtime.ts";

interface Diagnosis {
  ok: boolean;
  results: { service: string; status: string; detail: string }[];
}

const diagnose = (api: ApiClient): Promise<Diagnosis> => api.call("POST", "/api/v1/diagnostics");

/** A throwaway server, so that this machine's settings are tried by the very code that will use them. */
async function diagnoseLocally(): Promise<Diagnosis> {
  const settings = { ...localSettings(), BRIEFGATE_OWNER_KEY: randomSecret("bg_") };
  const data = mkdtempSync(join(tmpdir(), "briefgate-doctor-"));
  const runtime = await startRuntime({ host: "127.0.0.1", port: 0, data, settings });
  try {
    return await diagnose(new ApiClient(runtime.url, settings.BRIEFGATE_OWNER_KEY));
  } finally {
    await runtime.stop();
    rmSync(data, { recursive: true, force: true });
  }
}

export async function doctor(options: ConnectionOptions & { json?: boolean }): Promise<void> {
  const diagnosis = options.url ? await diagnose(ApiClient.connect(options)) : await diagnoseLocally();
  if (!diagnosis.ok) process.exitCode = EXIT_FINDINGS;
  if (options.json) printJson(diagnosis);
  else
    for (const { service, status, detail } of diagnosis.results)
      console.log(`${service.padEnd(20)}${status.replace("_", " ").padEnd(16)}${detail}`);
}

import { ApiClient, type ConnectionOptions } from "./api-client.ts";
import { EXIT_FINDINGS } from "./failure.ts";
import { printJson } from "./report.ts";

export async function verifyAudit(options: ConnectionOptions & { json?: boolean }): Promise<void> {
  const api = ApiClient.connect(options);
  let [rows, problem]: [number, string | undefined] = [0, undefined];
  for (let cursor: string | null = ""; cursor !== null; ) {
    const part: { rows: number; problem?: string; next_cursor: string | null } = await api.call(
      "GET",
      `/api/v1/audit/verification?${new URLSearchParams({ cursor })}`,
    );
    rows += part.rows;
    problem = part.problem;
    cursor = part.next_cursor;
  }
  if (problem) process.exitCode = EXIT_FINDINGS;
  if (options.json) printJson({ ok: !problem, rows, problem });
  else console.log(problem ?? `The audit log is intact: ${rows} rows.`);
}

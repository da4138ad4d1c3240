import { rmSync } from "node:fs";
import { startServer } from "./start.js";

/** Vitest's global setup. Each test's server starts from a copy of one migrated folder, which saves it a second. */
export default async function prepareMigratedFolder() {
  const server = await startServer();
  await server.close();
  process.env.BRIEFGATE_TEST_MIGRATED = server.data;
  return () => rmSync(server.data, { recursive: true, force: true });
}

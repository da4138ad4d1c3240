import { afterAll, beforeAll } from "vitest";
import { startServer } from "./start.js";

/** One server for a test file. */
export function useServer(settings = {}, overrides = {}) {
  const server = {};
  beforeAll(async () => void Object.assign(server, await startServer(settings, overrides)));
  afterAll(() => server.stop?.());
  return server;
}

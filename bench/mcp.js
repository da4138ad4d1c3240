import { startServer } from "../test/support/start.js";
import { ms, percentile, report, timeEach } from "./measure.js";

const STREAMS = 200;

async function fanOut(server) {
  const team = await server.workspace();
  const readers = await Promise.all(
    Array.from({ length: STREAMS }, async () => (await team.fetch("GET", "/mcp")).body.getReader()),
  );
  await Promise.all(readers.map((reader) => reader.read()));
  const delays = [];
  for (let round = 0; round < 21; round++) {
    const start = performance.now();
    const arrivals = readers.map((reader) => reader.read().then(() => performance.now() - start));
    await team.save("We serve 2,400 farms.");
    if (round > 0) delays.push(...(await Promise.all(arrivals)));
    else await Promise.all(arrivals);
  }
  await Promise.all(readers.map((reader) => reader.cancel()));
  report(
    `A change reaching ${STREAMS} streams: p95 in ms`,
    percentile(delays, 0.95),
    "under 200",
    "from the start of the request that makes it",
  );
}

async function board(server) {
  const teams = [];
  for (const count of [100, 10_000]) {
    const team = await server.workspace();
    const { id } = await team.get("/api/v1/workspace");
    await server.rows(
      `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ?2)
       INSERT INTO content (id, workspace_id, brand_voice_id, content_type, status, revision, title, errors, warnings, created_at, updated_at)
       SELECT ?1 || i, ?1, 'larkspur', 'email', json_array('generated', 'review', 'ready', 'published') ->> (i % 4), 1, 'Draft', 0, 0, i, i FROM n`,
      id,
      count,
    );
    teams.push(team);
  }
  const [small, large] = await timeEach(
    teams.map((team) => () => team.rpc("tools/call", { name: "get_kanban", arguments: {} })),
    { rounds: 100, warmUp: 30 },
  );
  report(
    "get_kanban: time with 10,000 items against 100",
    large / small,
    "about 1",
    `${ms(large)} against ${ms(small)}`,
  );
}

export default async function mcp() {
  const server = await startServer();
  try {
    await board(server);
    await fanOut(server);
  } finally {
    await server.stop();
  }
}

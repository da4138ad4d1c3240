// Records this version's API, and a data folder and an export that it made, for later versions' tests. Run it once for each release.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { apiNames } from "../test/support/api-names.js";
import { BRAND, OPERATOR } from "../test/support/briefs.js";
import { briefgate } from "../test/support/command.js";
import { fillPath, oneOfEach, operationsOf } from "../test/support/records.js";
import { startServer } from "../test/support/start.js";

const version = JSON.parse(readFileSync("package.json", "utf8")).version.replace(/\.\d+$/, "");
const folder = "test/fixtures/released";
mkdirSync(folder, { recursive: true });
const byOwner = Map.groupBy(
  (await apiNames()).map((name) => name.split(" ")),
  ([owner]) => owner,
);
writeFileSync(
  `${folder}/api-${version}.txt`,
  [...byOwner].map(([owner, names]) => `${owner} ${names.map(([, name]) => name).join(" ")}\n`).join(""),
);

const server = await startServer();
const { owner } = server;
await owner.ok("PUT", "/api/v1/briefs/zoe", OPERATOR);
await owner.ok("PUT", "/api/v1/briefs/larkspur", BRAND);
const records = await oneOfEach(server, owner, { execution: "compose_bio" });
await owner.post(`/api/v1/publications/${records.publications}/cancel`);
await owner.post("/api/v1/maintenance");
// Those that hold the server's address or depend on the date are left out.
const stable =
  /\/(?:file|versions|history|revisions\/.*|kanban|channels|webhooks|targets|policies|publications|relationships|partners\/\{id\}|plans\/\{id\}|agents\/\{id\})$/;
const paths = (await operationsOf(server))
  .filter(({ method, path }) => method === "GET" && stable.test(path) && !path.includes("export"))
  .map(({ path }) => fillPath(path, records));
writeFileSync(
  `${server.data}/replies.json`,
  JSON.stringify(Object.fromEntries(await Promise.all(paths.map(async (path) => [path, await owner.get(path)])))),
);
await server.close();
execFileSync("tar", ["-czf", `${folder}/data-${version}.tar.gz`, "--owner=0", "--group=0", "-C", server.data, "."]);

const exporter = await startServer();
const team = await exporter.workspace();
await team.save("Effortless.");
const { id } = await team.save("We serve 2,400 farms.");
await team.approve(id);
await team.post(`/api/v1/content/${id}/publish`, { channels: ["feed"] });
await briefgate(["export", `${folder}/export-${version}.jsonl`, "--url", team.url, "--key", team.key], {});
await exporter.stop();

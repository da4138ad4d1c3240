import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { apiNames } from "../support/api-names.js";
import { scratchFolder, startServer } from "../support/start.js";

const fixture = (name) => fileURLToPath(new URL(`../fixtures/released/${name}`, import.meta.url));

test("no route, tool, field or export that was released has gone", async () => {
  const present = new Set(await apiNames());
  expect(
    readFileSync(fixture("api-0.1.txt"), "utf8")
      .trim()
      .split("\n")
      .flatMap((line) =>
        line
          .split(" ")
          .slice(1)
          .map((name) => `${line.split(" ")[0]} ${name}`),
      )
      .filter((name) => !present.has(name)),
  ).toEqual([]);
});

test("a data folder made by 0.1 opens whole", async () => {
  const data = scratchFolder();
  execFileSync("tar", ["-xzf", fixture("data-0.1.tar.gz"), "-C", data]);
  const server = await startServer({}, {}, data);
  try {
    for (const [path, reply] of Object.entries(JSON.parse(readFileSync(`${data}/replies.json`, "utf8"))))
      expect(await server.owner.get(path), path).toMatchObject(reply);
    const cards = Object.values((await server.owner.get("/api/v1/kanban")).columns).flatMap(({ items }) => items);
    expect(
      new Set(cards.map(({ errors, verdict, open_claims }) => `${errors > 0} ${verdict} ${open_claims}`)),
      "no card is verified",
    ).toEqual(new Set(["false needs_review null", "true blocked null"]));
    expect((await server.owner.get("/api/v1/audit/verification")).ok).toBe(true);
  } finally {
    await server.stop();
  }
});

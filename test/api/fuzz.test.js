import * as fc from "fast-check";
import { expect, test } from "vitest";
import { BRAND, OPERATOR } from "../support/briefs.js";
import { fillPath, oneOfEach, operationsOf } from "../support/records.js";
import { useServer } from "../support/server.js";

const server = useServer();
const SEED = 20261220;
// No URL that could be fetched, so that nothing leaves this machine.
const TEXTS = [
  "",
  " ",
  "a",
  "feed",
  "larkspur",
  "__proto__",
  "constructor",
  "\u0000",
  "\ud800",
  "'\"<>%\\",
  "-1",
  "1e400",
  "2027-01-31",
  "0000-00-00",
  "a@b.example",
  "https://127.0.0.1/",
  "é".repeat(3000),
  "{}",
  "djE6eA==",
  "djE6MWUzMDg=",
];
const text = fc.constantFrom(...TEXTS);
const anything = fc.oneof(text, fc.constantFrom(null, true, 0, -1, 1.5, 2 ** 53, [], [[]], {}, { toString: 1 }));

function fitting(schema = {}, depth = 0) {
  if (depth > 4) return anything;
  const inner = (child) =>
    fc.oneof({ weight: 12, arbitrary: fitting(child, depth + 1) }, { weight: 1, arbitrary: anything });
  if (schema.enum) return fc.constantFrom(...schema.enum);
  if (schema.anyOf ?? schema.oneOf) return fc.oneof(...(schema.anyOf ?? schema.oneOf).map(inner));
  if (schema.properties)
    return fc.record(
      Object.fromEntries(Object.entries(schema.properties).map(([name, child]) => [name, inner(child)])),
      { requiredKeys: schema.required ?? [] },
    );
  if (schema.type === "array") return fc.array(inner(schema.items), { maxLength: 3 });
  if (schema.type === "object") return fc.dictionary(text, anything, { maxKeys: 2 });
  if (schema.type === "integer" || schema.type === "number")
    return fc.constantFrom(schema.minimum ?? 0, 1, 2, schema.maximum ?? 2 ** 40);
  return schema.type === "boolean" ? fc.boolean() : text;
}

test("no route answers 500 to input made from its own schema", async () => {
  const team = await server.workspace();
  const records = await oneOfEach(server, team, { execution: "compose_bio" });
  const failures = [];
  for (const { method, path, name, spec } of (await operationsOf(server)).sort(
    (a, b) => (a.method === "DELETE") - (b.method === "DELETE"),
  )) {
    const query = fitting({
      properties: Object.fromEntries(
        (spec.parameters ?? []).filter((each) => each.in === "query").map((each) => [each.name, each.schema]),
      ),
    });
    const body = spec.requestBody
      ? fitting(spec.requestBody.content["application/json"]?.schema)
      : fc.constant(undefined);
    for (const [fields, payload] of await fc.sample(fc.tuple(query, body), { seed: SEED, numRuns: 8 })) {
      const search = new URLSearchParams(
        Object.entries(fields).map(([key, value]) => [key, typeof value === "string" ? value : JSON.stringify(value)]),
      );
      const sent = JSON.stringify(payload);
      const { status } = await team.send(method, `${fillPath(path, records)}?${String(search).slice(0, 4000)}`, sent);
      if (status === 500) failures.push(`${name} ${String(search).slice(0, 100)} ${sent?.slice(0, 200)}`);
    }
  }
  expect(failures).toEqual([]);
}, 120_000);

test("no parser answers 500 to a damaged file", async () => {
  const team = await server.workspace({ empty: true });
  const damage = fc.array(
    fc.tuple(
      fc.nat(1500),
      fc.nat(40),
      fc.constantFrom(...TEXTS.slice(0, 12), "\n---\n", "\n## ", "```", "<!--", ": [", "&a *a", "\t", "<table>"),
    ),
    { minLength: 1, maxLength: 5 },
  );
  const files = fc
    .tuple(fc.constantFrom(OPERATOR, BRAND, "a;b\n1;2\n", '{"a": [1]}', "<html><p>a</p></html>"), damage)
    .map(([file, edits]) =>
      edits.reduce((rest, [at, cut, put]) => rest.slice(0, at) + put + rest.slice(at + cut), file),
    );
  for (const file of await fc.sample(files, { seed: SEED, numRuns: 80 }))
    for (const kind of ["briefs", "audiences", "sources"])
      expect((await team.send("PUT", `/api/v1/${kind}/fuzzed`, file)).status, file).toBeLessThan(500);
}, 60_000);

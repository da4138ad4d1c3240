import { readFileSync } from "node:fs";

const schema = (name) => JSON.parse(readFileSync(new URL(`../../schemas/${name}.json`, import.meta.url), "utf8"));

function fieldsOf({ properties = {}, items } = {}, prefix = "", depth = 2) {
  if (items) return fieldsOf(items, prefix, depth);
  return Object.entries(properties).flatMap(([name, child]) => [
    prefix + name,
    ...(depth > 1 ? fieldsOf(child, `${prefix}${name}.`, depth - 1) : []),
  ]);
}

/** All that a program could depend on by name, each as "owner name". */
export async function apiNames() {
  const json = (part) => part?.content?.["application/json"]?.schema;
  const routes = Object.entries(schema("openapi").paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters = [], requestBody, responses }]) =>
      [
        "route",
        ...parameters.map(({ name }) => `?${name}`),
        ...fieldsOf(json(requestBody), "<"),
        ...fieldsOf(json(Object.values(responses)[0]), ">"),
      ].map((name) => `${method}:${path} ${name}`),
    ),
  );
  return [
    ...routes,
    ...schema("mcp-tools").map(({ name }) => `tools ${name}`),
    ...Object.keys(await import("../../dist/node/library.js")).map((name) => `exports ${name}`),
  ];
}

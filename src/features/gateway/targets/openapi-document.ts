import { parse as parseYaml } from "yaml";
import { z } from "zod";
import { invalidField } from "../../../platform/errors.ts";
import { isRecord } from "../../../platform/validate.ts";
import type { Json, OfferedTool } from "../target-type.ts";

export const HttpBinding = z.object({
  method: z.string(),
  path: z.string(),
  /** `joiner` is set for a list that is sent as one value. */
  parameters: z.array(
    z.object({
      argument: z.string(),
      name: z.string(),
      in: z.string(),
      joiner: z.string().optional(),
      isDeep: z.boolean(),
    }),
  ),
  /** With `argument`, that one is the body. Without, the body is every argument that is not a parameter. */
  body: z.object({ type: z.string(), argument: z.string().optional(), required: z.boolean() }).optional(),
});
export type HttpBinding = z.infer<typeof HttpBinding>;

const METHODS = ["get", "put", "post", "delete", "patch", "head"];
const OWN_HEADERS = /^(?:authorization|cookie|host|accept|content-.*|transfer-encoding|connection|x-http-method.*)$/i;
const KEPT =
  /^(?:type|enum|const|default|format|pattern|required|readOnly|uniqueItems|multipleOf|(?:exclusiveM|m)(?:in|ax)[A-Za-z]+)$/;
/** Schemas in real documents refer to one another without end. Past this many, a part accepts anything. */
const MAX_SCHEMA_NODES = 300;

const record = (value: unknown): Json => (isRecord(value) ? value : {});
const list = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

export function readDocument(spec: unknown): Json {
  let document = spec;
  try {
    const text = typeof spec === "string" ? spec.replace(/^\uFEFF/, "") : undefined;
    if (text !== undefined)
      document = /^\s*\{\s*"/.test(text)
        ? JSON.parse(text)
        : parseYaml(text, { merge: true, uniqueKeys: false, logLevel: "error" });
  } catch (error) {
    throw invalidField("spec", `This is neither JSON nor YAML. ${(error as Error).message.split("\n")[0]}`);
  }
  if (!isRecord(document) || !/^3(?:\.[01]|$)/.test(String(document.openapi)))
    throw invalidField("spec", "Give an OpenAPI 3.0 or 3.1 document. Convert Swagger 2.0 first.");
  return document;
}

export function serverOf(document: Json): string | undefined {
  const { url, variables } = record(list(document.servers)[0]);
  return typeof url === "string"
    ? url.replace(/\{(.*?)\}/g, (_, name: string) => String(record(record(variables)[name]).default))
    : undefined;
}

function resolve(document: Json, node: unknown, hops = 0): Json {
  const { $ref, ...siblings } = record(node);
  if (typeof $ref !== "string") return record(node);
  const steps = $ref.replace(/%7B/gi, "{").replace(/%7D/gi, "}").replaceAll("%20", " ").split("/");
  const found =
    steps.shift() === "#" &&
    steps.reduce<unknown>(
      (at, step) => (at as Json | undefined)?.[step.replaceAll("~1", "/").replaceAll("~0", "~")],
      document,
    );
  if (!isRecord(found) || hops > 20)
    throw invalidField(
      "spec",
      `The reference ${JSON.stringify($ref.slice(0, 120))} leads nowhere in this document. Bundle it into one file.`,
    );
  return { ...resolve(document, found, hops + 1), ...siblings };
}

/** An OpenAPI schema as a JSON Schema that stands alone, for a request. */
function schemaOf(document: Json, node: unknown, budget: { nodes: number }, within: readonly unknown[] = []): Json {
  const { $ref } = record(node);
  const source = resolve(document, node);
  if (--budget.nodes < 0 || within.length > 12 || ($ref && within.includes($ref)))
    return source.type ? { type: source.type } : {};
  const inner = (child: unknown): Json => schemaOf(document, child, budget, [...within, $ref]);
  const schema = Object.fromEntries(
    Object.entries(source).filter(([key, value]) => KEPT.test(key) && (key !== "required" || Array.isArray(value))),
  );
  if (typeof source.description === "string") schema.description = source.description.slice(0, 300);
  if (source.nullable === true && typeof source.type === "string") schema.type = [source.type, "null"];
  for (const [flag, bound] of [
    ["exclusiveMinimum", "minimum"],
    ["exclusiveMaximum", "maximum"],
  ] as const)
    if (typeof source[flag] === "boolean") schema[flag] = source[flag] ? source[bound] : undefined;
  if (source.items) schema.items = inner(source.items);
  if (source.additionalProperties !== undefined)
    schema.additionalProperties = isRecord(source.additionalProperties)
      ? inner(source.additionalProperties)
      : source.additionalProperties;
  // Choices that were cut short could overlap, which oneOf would refuse.
  if (source.oneOf ?? source.anyOf) schema.anyOf = list(source.oneOf ?? source.anyOf).map(inner);
  const own = Object.entries(record(source.properties)).map(([name, child]) => [name, inner(child)] as const);
  const parts = [...list(source.allOf).map(inner), { ...schema, properties: Object.fromEntries(own) }];
  const { properties: _, required: __, ...merged } = Object.assign({}, ...parts) as Json;
  const all = parts.flatMap((part) => Object.entries(record(part.properties)));
  const isWritable = (name: unknown): boolean =>
    !all.some(([other, child]) => other === name && record(child).readOnly);
  const required = [...new Set(parts.flatMap((part) => list(part.required)))].filter(isWritable);
  return {
    ...merged,
    ...(all.length > 0 && { properties: Object.fromEntries(all.filter(([name]) => isWritable(name))) }),
    ...(required.length > 0 && { required }),
  };
}

function toolOf(
  document: Json,
  path: string,
  method: string,
  shared: unknown,
  operation: Json,
): OfferedTool | undefined {
  const budget = { nodes: MAX_SCHEMA_NODES };
  const declared = [...list(shared), ...list(operation.parameters)].map((parameter) => resolve(document, parameter));
  const usable = [
    ...new Map(declared.map((parameter) => [`${parameter.in} ${parameter.name}`, parameter])).values(),
  ].filter(
    ({ name, in: place }) =>
      place === "path" || place === "query" || (place === "header" && !OWN_HEADERS.test(String(name))),
  );
  const properties = new Map<string, unknown>();
  const required: unknown[] = [];
  const parameters = usable.map(({ name, in: place, schema, description, style, explode, required: isRequired }) => {
    const argument = properties.has(String(name)) ? `${place}_${name}` : String(name);
    properties.set(argument, {
      ...schemaOf(document, schema, budget),
      ...(typeof description === "string" && { description: description.slice(0, 300) }),
    });
    if (isRequired || place === "path") required.push(argument);
    const joiner =
      style === "pipeDelimited" ? "|" : style === "spaceDelimited" ? " " : explode === false ? "," : undefined;
    return {
      argument,
      name: String(name),
      in: String(place),
      joiner: explode === true ? undefined : joiner,
      isDeep: style === "deepObject",
    };
  });
  const { content, required: needsBody } = resolve(document, operation.requestBody);
  const types = Object.keys(record(content));
  const type = types.find((each) => /json/.test(each)) ?? types.find((each) => /x-www-form-urlencoded/.test(each));
  if (!type && needsBody) return undefined;
  let body: HttpBinding["body"];
  if (type && method !== "get" && method !== "head") {
    const schema = schemaOf(document, record(record(content)[type]).schema, budget);
    const fields = Object.entries(record(schema.properties));
    const isFlat =
      fields.length > 0 &&
      !schema.anyOf &&
      !schema.additionalProperties &&
      fields.every(([name]) => !properties.has(name));
    body = {
      type,
      required: !!needsBody,
      argument: isFlat ? undefined : properties.has("body") ? "request_body" : "body",
    };
    for (const [name, child] of body.argument ? [[body.argument, schema] as const] : fields)
      properties.set(name, child);
    required.push(
      ...(body.argument
        ? needsBody
          ? [body.argument]
          : []
        : list(schema.required).filter((name) => properties.has(String(name)))),
    );
  }
  return {
    name: String(operation.operationId ?? `${method}${path.replace(/\W+/g, "_").replace(/_$/, "")}`),
    description:
      [operation.summary, operation.description].filter(Boolean).join(" ").slice(0, 1000) ||
      `${method.toUpperCase()} ${path}`,
    inputSchema: { type: "object", properties: Object.fromEntries(properties), required, additionalProperties: false },
    annotations: { readOnlyHint: method === "get" || method === "head" },
    binding: { method: method.toUpperCase(), path, parameters, body } satisfies HttpBinding,
  };
}

/** A tool for each operation, apart from those that need a body other than JSON or a form. */
export function toolsOf(document: Json): OfferedTool[] {
  return Object.entries(record(document.paths))
    .filter(([path]) => path.startsWith("/"))
    .flatMap(([path, node]) => {
      const item = resolve(document, node);
      return METHODS.flatMap(
        (method) => (isRecord(item[method]) && toolOf(document, path, method, item.parameters, item[method])) || [],
      );
    });
}

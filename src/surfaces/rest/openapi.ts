import { ERRORS } from "../../platform/errors.ts";
import { type JsonSchema, jsonSchemaOf, propertiesOf } from "../../platform/json-schema.ts";
import type { Operation } from "../../platform/operation.ts";
import { VERSION } from "../../platform/version.ts";

const text = { type: "string" };
const PROBLEM = {
  type: "object",
  required: ["type", "title", "status", "code", "detail", "request_id"],
  properties: {
    type: text,
    title: text,
    status: { type: "integer" },
    code: { type: "string", examples: Object.keys(ERRORS) },
    detail: text,
    request_id: text,
    errors: {
      type: "array",
      items: {
        type: "object",
        required: ["message"],
        properties: { message: text, field: text, line: { type: "integer" }, column: { type: "integer" } },
      },
    },
  },
};

function placeOf(name: string, { route }: Operation): "path" | "header" | "query" | "body" {
  if (route.path.split("/").includes(`:${name}`)) return "path";
  if (name === "if_match") return "header";
  if (route.maxFileBytes) return name === "file" ? "body" : "query";
  return route.method === "GET" || route.method === "DELETE" ? "query" : "body";
}

function requestOf(operation: Operation): { parameters: object[]; requestBody?: object } {
  const input = jsonSchemaOf(operation.input, "input");
  const isRequired = (name: string): boolean => input.required?.includes(name) ?? false;
  const inBody = propertiesOf(input).filter(([name]) => placeOf(name, operation) === "body");
  const parameters: object[] = propertiesOf(input)
    .filter(([name]) => placeOf(name, operation) !== "body")
    .map(([name, schema]) => ({
      name: name === "if_match" ? "If-Match" : name,
      in: placeOf(name, operation),
      required: isRequired(name),
      schema,
    }));
  if (operation.route.method === "POST" && operation.effect === "write")
    parameters.push({ name: "Idempotency-Key", in: "header", required: false, schema: text });
  if (operation.route.maxFileBytes)
    return {
      parameters,
      requestBody: { required: true, content: { "*/*": { schema: { type: "string", format: "binary" } } } },
    };
  const required = inBody.map(([name]) => name).filter(isRequired);
  const schema: JsonSchema = { ...input, properties: Object.fromEntries(inBody), required };
  return {
    parameters,
    ...(inBody.length > 0 && {
      requestBody: { required: required.length > 0, content: { "application/json": { schema } } },
    }),
  };
}

let document: object | undefined;

export function openApiDocument(operations: readonly Operation[]): object {
  if (document) return document;
  const paths: Record<string, Record<string, object>> = {};
  for (const operation of operations) {
    const { name, description, effect, needs, route, output } = operation;
    const path = route.path.replace(/:(\w+)/g, "{$1}");
    paths[path] = {
      ...paths[path],
      [route.method.toLowerCase()]: {
        operationId: name,
        description,
        tags: [route.path.split("/")[3] ?? "other"],
        "x-scope": `mcp:tools:${effect}`,
        "x-team-capabilities": needs,
        ...requestOf(operation),
        responses: {
          [route.status ?? 200]: {
            description: "Success",
            content: { "application/json": { schema: jsonSchemaOf(output, "output") } },
          },
          default: { $ref: "#/components/responses/Problem" },
        },
      },
    };
  }
  document = {
    openapi: "3.1.0",
    info: { title: "Briefgate", version: VERSION, license: { name: "MIT", identifier: "MIT" } },
    security: [{ bearer: [] }],
    paths,
    components: {
      securitySchemes: { bearer: { type: "http", scheme: "bearer" } },
      responses: {
        Problem: { description: "An RFC 9457 problem", content: { "application/problem+json": { schema: PROBLEM } } },
      },
    },
  };
  return document;
}

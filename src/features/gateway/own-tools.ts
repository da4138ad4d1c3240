import { jsonSchemaOf } from "../../platform/json-schema.ts";
import type { Operation } from "../../platform/operation.ts";
import { Socket } from "../../platform/socket.ts";
import type { Json } from "./target-type.ts";

/** The action group that Briefgate's own tools are in. */
export const OWN_GROUP = "briefgate";

/** Briefgate's operations that are tools, by name. */
export const OWN_TOOLS = new Socket<ReadonlyMap<string, Operation>>("Briefgate's own tools");

const inputSchemas = new Map<Operation, Json>();

/** Made on first use and kept, since policy can ask for it on every call. */
export function inputSchemaOf(operation: Operation): Json {
  const schema = inputSchemas.get(operation) ?? (jsonSchemaOf(operation.input, "input") as Json);
  inputSchemas.set(operation, schema);
  return schema;
}

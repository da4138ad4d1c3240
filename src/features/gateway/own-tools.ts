import { jsonSchemaOf } from "../../platform/json-schema.ts";
import type { Operation } from "../../platform/operation.ts";
import type { Json } from "./target-type.ts";

/** The action group that Briefgate's own tools are in. */
export const OWN_GROUP = "briefgate";

const own = new Map<string, Operation>();

/** The registry calls this. It lists the gateway's operations, so the gateway cannot import it. */
export function registerOwnTools(operations: readonly Operation[]): void {
  for (const operation of operations) if (operation.tool) own.set(operation.name, operation);
}

export const OWN_TOOLS: ReadonlyMap<string, Operation> = own;

const inputSchemas = new Map<Operation, Json>();

/** Made on first use and kept, since policy can ask for it on every call. */
export function inputSchemaOf(operation: Operation): Json {
  const schema = inputSchemas.get(operation) ?? (jsonSchemaOf(operation.input, "input") as Json);
  inputSchemas.set(operation, schema);
  return schema;
}

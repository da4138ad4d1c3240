import type { SchemaJson } from "@cedar-policy/cedar-wasm/web";
import type { Env } from "../../../platform/env.ts";
import { workspaceOf } from "../../access/settings.ts";
import { inputSchemaOf, OWN_GROUP, OWN_TOOLS } from "../own-tools.ts";
import { allTools, type GatewayTool } from "../target-records.ts";
import type { Json } from "../target-type.ts";
import { cedar, messageOf } from "./cedar.ts";
import { type Statement, textsOf } from "./statements.ts";
import { cedarType } from "./typing.ts";

export type TypedAction = Pick<GatewayTool, "name" | "target"> & { definition: { inputSchema: Json } };

export function ownActions(): TypedAction[] {
  return [...OWN_TOOLS.get()].map(([name, operation]) => ({
    name,
    target: OWN_GROUP,
    definition: { inputSchema: inputSchemaOf(operation) },
  }));
}

function schemaFor(gateway: string, tools: readonly TypedAction[]): SchemaJson<string> {
  const actions = tools.flatMap(({ name, target, definition: { inputSchema } }) => {
    const input = cedarType(inputSchema, inputSchema) ?? { type: "Record", attributes: {} };
    const appliesTo = {
      principalTypes: ["OAuthUser"],
      resourceTypes: ["Gateway"],
      context: { type: "Record", attributes: { input } },
    };
    return [
      [target, {}],
      [name, { memberOf: [{ id: target }], appliesTo }],
    ];
  });
  const user = { shape: { type: "Record", attributes: { id: { type: "String" } } }, tags: { type: "String" } };
  return {
    AgentCore: { entityTypes: { OAuthUser: user, Gateway: { enum: [gateway] } }, actions: Object.fromEntries(actions) },
  };
}

/** What Cedar finds wrong with statements, against a schema made from the tools as they are now. */
export async function findingsIn(env: Env, workspaceId: string, statements: readonly Statement[]): Promise<string[]> {
  const [{ slug }, tools] = await Promise.all([workspaceOf(env, workspaceId), allTools(env, workspaceId)]);
  const named = new Set(statements.flatMap(({ actions }) => actions ?? []));
  const reachesAll = statements.some(
    ({ effect, actions, readsAction }) => readsAction || (effect === "forbid" && !actions),
  );
  const own = ownActions().filter(({ name }) => reachesAll || named.has(name) || named.has(OWN_GROUP));
  const answer = cedar().validate({ schema: schemaFor(slug, [...tools, ...own]), policies: textsOf(statements) });
  const errors = answer.type === "failure" ? answer.errors : answer.validationErrors.map(({ error }) => error);
  return [...new Set(errors.map(messageOf))].slice(0, 20);
}

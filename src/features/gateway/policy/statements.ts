import type { DetailedError, PolicyJson } from "@cedar-policy/cedar-wasm/web";
import { AppError, invalidField } from "../../../platform/errors.ts";
import { cedar, messageOf } from "./cedar.ts";

/** One permit or forbid. A policy's definition can hold several. */
export interface Statement {
  id: string;
  policy: string;
  text: string;
  effect: PolicyJson["effect"];
  /** The actions and groups in its scope. Undefined means every action. */
  actions: string[] | undefined;
  /** Its conditions look at the action, so it can differ between tools in its scope. */
  readsAction: boolean;
  readsPrincipal: boolean;
  approval: string | undefined;
}

/** Cedar's parser recurses, and running out of stack would break it for every workspace in the isolate. */
function requireShallow(definition: string): void {
  const code = definition.replace(/"(?:[^"\\]|\\.)*"|\/\/.*/g, "");
  for (const statement of code.split(";")) {
    let depth = 0;
    let deepest = 0;
    for (const [sign] of statement.matchAll(/[([{}\])]/g)) {
      depth = Math.max(0, depth + ("([{".includes(sign) ? 1 : -1));
      deepest = Math.max(deepest, depth);
    }
    const branches = statement.match(/\bif\b/g)?.length ?? 0;
    if (deepest + branches > 16 || (statement.match(/&&|\|\||[-+*!.[]|\b(?:when|unless)\b/g)?.length ?? 0) > 150)
      throw invalidField("definition", "A statement is too complex: keep to 16 levels and 150 operators, or split it.");
  }
}

function syntaxError(definition: string, errors: readonly DetailedError[]): AppError {
  const problems = errors.map((error) => {
    const [place] = error.sourceLocations ?? [];
    const line = place && Buffer.from(definition).subarray(0, place.start).toString().split("\n").length;
    return { field: "definition", line, message: [messageOf(error), place?.label].filter(Boolean).join(": ") };
  });
  return new AppError("invalid_input", `This is not valid Cedar. ${problems[0]?.message}`, { errors: problems });
}

export function statementsOf(policy: string, definition: string): Statement[] {
  requireShallow(definition);
  const parts = cedar().policySetTextToParts(definition.toWellFormed());
  if (parts.type === "failure") throw syntaxError(definition, parts.errors);
  if (parts.policies.length === 0 || parts.policy_templates.length > 0)
    throw invalidField("definition", "Give one or more permit or forbid statements, with no template slots.");
  return parts.policies.map((text, index) => {
    const parsed = cedar().policyToJson(text);
    if (parsed.type === "failure") throw syntaxError(definition, parsed.errors);
    const { effect, action, conditions, annotations = {} } = parsed.json;
    const named = "entities" in action ? action.entities : "entity" in action ? [action.entity] : undefined;
    return {
      id: `${policy}#${index + 1}`,
      policy,
      text,
      effect,
      actions: named?.map((entity) => ("__entity" in entity ? entity.__entity : entity).id),
      readsAction: /"Var":"action"|AgentCore::Action/.test(JSON.stringify(conditions)),
      readsPrincipal: /"Var":"principal"|AgentCore::OAuthUser/.test(JSON.stringify(conditions)),
      approval:
        effect === "permit" && "approval" in annotations
          ? annotations.approval || "Policy asks for a person's approval."
          : undefined,
    };
  });
}

export function textsOf(statements: readonly Statement[]): { staticPolicies: Record<string, string> } {
  return { staticPolicies: Object.fromEntries(statements.map(({ id, text }) => [id, text])) };
}

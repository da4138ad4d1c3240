import type { CedarValueJson, StatefulAuthorizationCall } from "@cedar-policy/cedar-wasm/web";
import { z } from "zod";
import { BoundedCache } from "../../../checks/text/bounded-cache.ts";
import { FreshCache } from "../../../platform/cache.ts";
import type { Env } from "../../../platform/env.ts";
import { sha256 } from "../../../platform/ids.ts";
import { sql } from "../../../platform/sql.ts";
import { workspaceOf } from "../../access/settings.ts";
import { OWN_GROUP } from "../own-tools.ts";
import type { Json } from "../target-type.ts";
import { cedar, uid } from "./cedar.ts";
import { type Statement, statementsOf, textsOf } from "./statements.ts";
import { cedarInputs } from "./typing.ts";

export interface PolicySet {
  gateway: string;
  enforced: boolean;
  statements: readonly Statement[];
  fingerprint: string;
}

export interface PolicyCaller {
  id: string;
  tags: Readonly<Record<string, string>>;
}

/** A tool, with the target or other group that it is in. */
export interface Action {
  name: string;
  target: string;
}

export interface Ruling {
  allowed: boolean;
  /** The policies that decided it. */
  policies: string[];
  reason: string;
  /** Why a person must approve, if a matching permit says so. */
  approval: string | undefined;
}

const StoredPolicy = z.object({ name: z.string(), definition: z.string() });
type StoredPolicy = z.infer<typeof StoredPolicy>;
const stored = new FreshCache<Pick<PolicySet, "statements" | "fingerprint">>("tools");
const parsed = new BoundedCache<Statement[]>(2000);

export function compile(policies: readonly StoredPolicy[]): Pick<PolicySet, "statements" | "fingerprint"> {
  const keyed = policies.map((policy) => ({ ...policy, key: sha256(`${policy.name} ${policy.definition}`) }));
  return {
    statements: keyed.flatMap(
      ({ name, definition, key }) => parsed.get(key) ?? parsed.set(key, statementsOf(name, definition)),
    ),
    fingerprint: sha256(keyed.map(({ key }) => key).join()),
  };
}

export function storedPolicies(env: Env, workspaceId: string): Promise<StoredPolicy[]> {
  return sql`SELECT name, definition FROM policies WHERE workspace_id = ${workspaceId} ORDER BY name`
    .as(StoredPolicy)
    .all(env);
}

export async function policySetOf(env: Env, workspaceId: string): Promise<PolicySet> {
  const [{ slug, policy_mode }, compiled] = await Promise.all([
    workspaceOf(env, workspaceId),
    stored.get(workspaceId, async () => compile(await storedPolicies(env, workspaceId))),
  ]);
  return { ...compiled, gateway: slug, enforced: policy_mode === "ENFORCE" };
}

/** Permits say nothing of Briefgate's own tools: scopes and capabilities grant those, and policy can only narrow them. */
function inScope({ statements }: PolicySet, { name, target }: Action): Statement[] {
  return statements.filter(
    ({ actions, effect }) =>
      (target !== OWN_GROUP || effect === "forbid") && (!actions || actions.includes(name) || actions.includes(target)),
  );
}

function requestOf(
  { gateway }: PolicySet,
  statements: readonly Statement[],
  { id, tags }: PolicyCaller,
  { name, target }: Action,
  input: CedarValueJson,
): Omit<StatefulAuthorizationCall, "preparsedPolicySetId"> {
  const principal = uid("OAuthUser", id);
  const action = uid("Action", name);
  const resource = uid("Gateway", gateway);
  // Reading entities is much of Cedar's work, so only those that a statement can look at are given.
  const entities = [
    ...(statements.some(({ readsPrincipal }) => readsPrincipal)
      ? [{ uid: principal, attrs: { ...tags, id }, tags, parents: [] }]
      : []),
    ...(statements.some(({ readsAction, actions }) => readsAction || actions?.includes(target))
      ? [{ uid: action, attrs: {}, parents: [uid("Action", target)] }]
      : []),
  ];
  return { principal, action, resource, entities, context: { input } };
}

/** Cedar never frees a parsed set, so a fixed number of names is used over again. */
const slots = new Map<string, string>();

function parsedSet({ fingerprint }: PolicySet, statements: readonly Statement[]): string {
  const key = sha256(`${fingerprint} ${statements.map(({ id }) => id)}`);
  const slot = key.slice(0, 2);
  if (slots.get(slot) !== key) {
    slots.delete(slot);
    if (cedar().preparsePolicySet(slot, textsOf(statements)).type === "failure")
      throw new Error("Stored policies do not parse.");
    slots.set(slot, key);
  }
  return slot;
}

/** Cedar itself skips a policy that errors. Here that is reported, so that it can deny. */
function evaluate(
  rules: PolicySet,
  statements: readonly Statement[],
  request: ReturnType<typeof requestOf>,
): Record<"matched" | "errored", Statement[]> {
  if (statements.length === 0) return { matched: [], errored: [] };
  const answer = cedar().statefulIsAuthorized({ ...request, preparsedPolicySetId: parsedSet(rules, statements) });
  if (answer.type === "failure") return { matched: [], errored: [...statements] };
  const { reason, errors } = answer.response.diagnostics;
  return {
    matched: statements.filter(({ id }) => reason.includes(id)),
    errored: statements.filter(({ id }) => errors.some(({ policyId }) => policyId === id)),
  };
}

/** Default deny, forbid wins, and a policy that errors denies. It says what policy holds, whether or not that is enforced. */
export function rule(rules: PolicySet, subject: PolicyCaller, action: Action, args: Json, schema: () => Json): Ruling {
  const relevant = inScope(rules, action);
  const holds = relevant.filter(({ approval }) => approval);
  const requests =
    relevant.length > 0
      ? cedarInputs(args, schema()).map((input) => requestOf(rules, relevant, subject, action, input))
      : [];
  const outcomes = requests.map((request) => evaluate(rules, relevant, request));
  // Apart, since a forbid that is only logged would hide the permits that matched.
  const [held] = requests
    .map((request) => evaluate(rules, holds, request))
    .flatMap(({ matched, errored }) => [...matched, ...errored]);
  const errored = outcomes.flatMap((outcome) => outcome.errored);
  const matched = outcomes.flatMap((outcome) => outcome.matched);
  const ruling = (allowed: boolean, by: readonly Statement[], reason: string): Ruling => {
    const policies = [...new Set(by.map(({ policy }) => policy))];
    return {
      allowed,
      policies,
      reason: policies.length > 0 ? `${reason}: ${policies.join(", ")}.` : `${reason}.`,
      approval: held?.approval,
    };
  };
  const forbids = matched.filter(({ effect }) => effect === "forbid");
  if (forbids.length > 0) return ruling(false, forbids, "Forbidden by policy");
  if (errored.length > 0) return ruling(false, errored, "A policy could not be evaluated on these arguments");
  if (action.target === OWN_GROUP) return ruling(true, [], "No policy forbids it");
  return outcomes.length > 0 && outcomes.every((outcome) => outcome.matched.length > 0)
    ? ruling(true, matched, "Permitted by policy")
    : ruling(false, [], "No policy permits this call");
}

const UNKNOWN_INPUT = { __extn: { fn: "unknown", arg: "input" } };

/** A test of whether any arguments could get a tool permitted for this caller. Tools under the same policies share one evaluation. */
export function visibility(rules: PolicySet, subject: PolicyCaller): (action: Action) => boolean {
  const known = new Map<string, boolean>();
  return (action) => {
    const relevant = inScope(rules, action);
    const isOwn = action.target === OWN_GROUP;
    if (!rules.enforced || relevant.length === 0) return !rules.enforced || isOwn;
    const key = `${isOwn} ${relevant.map(({ id }) => id)} ${relevant.some(({ readsAction }) => readsAction) && action.name}`;
    if (!known.has(key)) {
      const answer = cedar().isAuthorizedPartial({
        ...requestOf(rules, relevant, subject, action, UNKNOWN_INPUT),
        policies: textsOf(relevant),
      });
      const response = answer.type === "residuals" ? answer.response : undefined;
      known.set(
        key,
        response?.errored.length === 0 && (isOwn ? response.satisfied.length === 0 : response.decision !== "deny"),
      );
    }
    return known.get(key) === true;
  };
}

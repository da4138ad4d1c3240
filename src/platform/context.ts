import type { Env } from "./env.ts";
import type { Principal } from "./permissions.ts";

/** What every request and job has, whoever it is for. */
export interface Runtime {
  env: Env;
  requestId: string;
  /** The origin to put in links. */
  origin: string;
  waitUntil: (work: Promise<unknown>) => void;
}

/** Who a change is recorded against: a caller, or the system acting in a workspace. */
export type Actor = Pick<Principal, "workspaceId" | "id" | "name">;

export interface Acting extends Runtime {
  principal: Actor;
  /** Statements that must commit with whatever this request changes. */
  alsoCommit?: D1PreparedStatement[];
}

/** An authenticated call. */
export interface Context extends Acting {
  principal: Principal;
  /** The rate limit was already charged for this request, as it is for each entry of an MCP batch. */
  isRateLimitCharged?: boolean;
  /** Authenticates the same credential again, for a stream that outlives the check at its start. */
  recheck?: () => Promise<Principal>;
  /** Tells a waiting caller that a long operation is still going. */
  progress?: (message: string) => void;
  /** Present when the caller takes an answer as it is written. */
  onText?: (text: string) => void;
  /** Aborts when the caller has gone. */
  disconnected?: AbortSignal;
}

export function asSystem(runtime: Runtime, workspaceId: string, name = "Briefgate"): Acting {
  const { env, requestId, origin, waitUntil } = runtime;
  return { env, requestId, origin, waitUntil, principal: { workspaceId, id: "system", name } };
}

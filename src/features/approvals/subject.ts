import type { CheckResult } from "../../checks/types.ts";
import type { Change } from "../../platform/commit.ts";
import type { Acting } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { Socket } from "../../platform/socket.ts";
import type { Approval, Decision } from "./records.ts";

/** What someone outside the console is shown. */
export interface Outline {
  type: string;
  id: string;
  revision: number;
  title?: string;
  text?: string;
  arguments?: unknown;
  /** What the approver should know, such as the checker's findings and open claims. */
  notes: string[];
  /** Where approving lets it go. */
  destinations?: string[];
  /** The check behind the notes, with public facts only. */
  check?: CheckResult;
  /** Why there is no text. What cannot be read outside cannot be approved there. */
  withheld?: string;
}

/** A kind of thing that can be approved. */
export interface SubjectKind {
  /** How many different approvers settle a request. */
  required(env: Env, approval: Approval): Promise<number>;
  outline(env: Env, approval: Approval): Promise<Outline>;
  /** What commits with a decision. `approval` has its new status. */
  onDecision(ctx: Acting, approval: Approval, decision: Decision): Promise<Change[]>;
}

export const SUBJECT_KINDS = new Socket<Readonly<Record<Approval["kind"], SubjectKind>>>(
  "the kinds of thing to approve",
);

export function subjectKindOf({ kind }: Approval): SubjectKind {
  return SUBJECT_KINDS.get()[kind];
}

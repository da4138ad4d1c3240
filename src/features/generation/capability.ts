import type { z } from "zod";
import type { CheckResult } from "../../checks/types.ts";
import type { Scope } from "../../formats/scope.ts";
import type { Context } from "../../platform/context.ts";
import type { Revision } from "../content/save.ts";
import type { StepRecord } from "./records.ts";

export const CATEGORIES = ["generation", "publishing", "analysis", "workflow"] as const;

/** One step of an execution, as its capability sees it. */
export interface Step {
  ctx: Context;
  brandVoiceId: string | undefined;
  reader: Scope;
  /** Stored with the execution. Calls to the model add their tokens here, whether or not the step succeeds. */
  record: StepRecord;
}

export interface StepOutput {
  /** A checked draft to put on the board. */
  draft?: { revision: Revision; check: CheckResult };
}

export interface Capability<Settings extends z.ZodObject = z.ZodObject> {
  slug: string;
  name: string;
  description: string;
  category: (typeof CATEGORIES)[number];
  credits: number;
  /** Its text must rest on the brief and sources, and gets a second try if it does not. */
  grounded: boolean;
  needsModel: boolean;
  needsBrand: boolean;
  settings: Settings;
  run(settings: z.output<Settings>, step: Step): Promise<StepOutput>;
}

export function defineCapability<Settings extends z.ZodObject>(capability: Capability<Settings>): Capability<Settings> {
  return capability;
}

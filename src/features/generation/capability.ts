import type { z } from "zod";
import type { CheckResult } from "../../checks/types.ts";
import type { Scope } from "../../formats/scope.ts";
import type { Change } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import type { Card } from "../content/items.ts";
import type { Revision } from "../content/kinds.ts";
import type { Screen } from "../screening/screen.ts";
import type { RunAgent } from "./agents.ts";
import type { PlannedStep, StepRecord } from "./records.ts";

export const CATEGORIES = ["generation", "publishing", "analysis", "workflow"] as const;

/** One step of an execution, as its capability sees it. */
export interface Step {
  ctx: Context;
  agent: RunAgent | undefined;
  brandVoiceId: string | undefined;
  /** The widest scope of fact that it may use. */
  reader: Scope;
  /** For that brand and reader, with the guardrail that applies to this step. */
  screen: Screen;
  /** Stored with the execution. Calls to the model add their tokens here, whether or not the step succeeds. */
  record: StepRecord;
  /** Every capability, for one that plans with the others. */
  catalog: readonly Capability[];
}

export interface Asset {
  kind: "report" | "brief" | "image" | "source" | "result";
  title: string;
  text: string;
  data?: Readonly<Record<string, unknown>>;
  /** Its key in R2. */
  file?: string;
}

/** All of this commits together with the step. */
export interface StepOutput {
  /** A checked draft to put on the board. */
  draft?: { revision: Revision; check: CheckResult; previous?: Card | undefined };
  assets?: readonly Asset[];
  changes?: readonly Change[];
  /** Steps to run after this one. */
  plan?: readonly PlannedStep[];
}

export interface Capability<Settings extends z.ZodObject = z.ZodObject> {
  slug: string;
  name: string;
  description: string;
  category: (typeof CATEGORIES)[number];
  credits: number;
  /** Its text must rest on the brief and sources, and gets a second try if it does not. */
  grounded: boolean;
  /** The guardrail that suits it. It applies only once it is mapped. */
  tier: "dev" | "prod" | "enterprise" | null;
  /** What it cannot run without. */
  needs: readonly ("model" | "image_model" | "brand" | "agent" | "aws")[];
  settings: Settings;
  run(settings: z.output<Settings>, step: Step): Promise<StepOutput>;
}

export function defineCapability<Settings extends z.ZodObject>(capability: Capability<Settings>): Capability<Settings> {
  return capability;
}

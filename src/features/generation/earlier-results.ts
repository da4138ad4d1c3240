import { fenced } from "../../models/prompts.ts";
import { JsonObject } from "../../platform/columns.ts";
import type { Context } from "../../platform/context.ts";
import { assetsOf } from "./assets.ts";
import type { Execution } from "./records.ts";

/** `{{step2}}` or `{{step2.id}}`. A workflow's own planning is step 0. */
export const STEP_REFERENCE = /\{\{step(\d+)(\.id)?\}\}/g;
const MAX_INSERTED_LENGTH = 15_000;

/** A planned step's settings, with the results of earlier steps put in. */
export async function withEarlierResults(
  ctx: Context,
  execution: Execution,
  settings: Record<string, unknown>,
): Promise<Record<string, unknown>> {
  if (!JSON.stringify(settings).includes("{{step")) return settings;
  const assets = await assetsOf(ctx, execution);
  const fill = (key: string, value: unknown): unknown =>
    typeof value !== "string"
      ? value
      : value.replace(STEP_REFERENCE, (_, number: string, wantsId: string | undefined) => {
          const asset = assets.find(({ step }) => step === Number(number));
          if (wantsId) return String(asset?.data?.source_id ?? asset?.id ?? "");
          return key === "prompt"
            ? fenced(`step ${number}`, asset?.text.slice(0, MAX_INSERTED_LENGTH) ?? "")
            : (asset?.text ?? "");
        });
  return JsonObject.parse(JSON.parse(JSON.stringify(settings), fill));
}

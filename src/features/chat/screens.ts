import { applyEdits } from "../../checks/results.ts";
import type { Family } from "../../checks/types.ts";
import type { Env } from "../../platform/env.ts";
import { isRecord } from "../../platform/validate.ts";
import { checkerFor } from "../content/checking.ts";
import type { Guard } from "../guardrails/apply.ts";
import { blocked, type Screen } from "./sentence-buffer.ts";

export interface Screens {
  /** For what a person will read as the brand's words. */
  answer: Screen;
  /** For reasoning and tool arguments, which must not leak but need not be in voice. */
  aside: Screen;
  hasBrand: boolean;
  wasMasked: boolean;
}

export interface ScreenOptions {
  mask: boolean;
  moderate: boolean;
  brandVoiceId?: string | undefined;
  /** Texts besides the brief that claims may rest on. It may grow as tools answer. */
  sources: readonly string[];
  guard?: Guard | undefined;
}

/** A check reports at most this many findings of a rule, so with more it cannot say what to mask. */
const MAX_MASKS = 200;

/** The checks on what a model says. Hidden sources are always looked for, and with a brand its hidden sections too. */
export async function outputScreens(
  env: Env,
  workspaceId: string,
  { mask, moderate, brandVoiceId, sources, guard }: ScreenOptions,
): Promise<Screens> {
  const check = await checkerFor(env, workspaceId, { brand_voice_id: brandVoiceId });
  const always: Family[] = [
    "leak",
    ...(mask ? (["pii"] as const) : []),
    ...(moderate ? (["moderation"] as const) : []),
  ];
  const screenBy =
    (families: readonly Family[]): Screen =>
    async (text, before) => {
      const all = check({ text: before + text, checks: families, sources }).findings;
      const fresh = all.filter(({ end, start }) => end > before.length || end === start);
      const masks = fresh.filter(({ rule }) => rule.startsWith("pii."));
      const faults = fresh.filter((finding) => finding.severity === "error" && !masks.includes(finding));
      if (faults.length > 0 || (masks.length > 0 && all.length >= MAX_MASKS))
        throw blocked("The answer", [...faults, ...masks]);
      const spans = masks.map(({ rule, start, end }) => ({
        rule,
        start: Math.max(0, start - before.length),
        end: end - before.length,
      }));
      const masked = applyEdits(text, spans, ({ rule }) => `{${rule.slice(4).toUpperCase()}}`);
      const guarded =
        guard && masked.trim()
          ? await guard.output(guard.rules.personal_data === "block" ? text : masked)
          : { text: masked, faults: [] };
      if (guarded.faults.length > 0) throw blocked("The answer", guarded.faults);
      screens.wasMasked ||= guarded.text !== text;
      return guarded.text;
    };
  const screens: Screens = {
    answer: screenBy(brandVoiceId ? [...always, "voice", "grounding"] : always),
    aside: screenBy(always),
    hasBrand: !!brandVoiceId,
    wasMasked: false,
  };
  return screens;
}

type Rewrite = (text: string) => string | Promise<string>;

/** Rewrites every string in a value. Keys are rewritten too, since a model chooses them. */
export async function mapStrings(value: unknown, rewrite: Rewrite): Promise<unknown> {
  if (typeof value === "string") return rewrite(value);
  // A card number can be written as a number.
  if (typeof value === "number" && Math.abs(value) >= 1e12) return rewritten(value, await rewrite(String(value)));
  if (Array.isArray(value)) return Promise.all(value.map((item) => mapStrings(item, rewrite)));
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    await Promise.all(
      Object.entries(value).map(async ([key, item]) => [
        /^[a-z_]{1,12}$/.test(key) ? key : await rewrite(key),
        await mapStrings(item, rewrite),
      ]),
    ),
  );
}

function rewritten(value: number, text: string): number | string {
  return text === String(value) ? value : text;
}

/** JSON is rewritten as data, so that an escape hides nothing and it still parses. Unchanged, it keeps its bytes. */
export async function mapJsonText(text: string, rewrite: Rewrite): Promise<string> {
  let value: unknown;
  try {
    value = /^\s*[[{]/.test(text) ? JSON.parse(text) : undefined;
  } catch {
    value = undefined;
  }
  if (value === undefined) return rewrite(text);
  const after = JSON.stringify(await mapStrings(value, rewrite));
  // Parsing drops a repeated key, so the text itself is still looked at.
  return after === JSON.stringify(value) && (await rewrite(text)) === text ? text : after;
}

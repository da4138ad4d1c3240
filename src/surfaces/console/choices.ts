import { listBrandVoices } from "../../features/briefs/brand-voices.ts";
import { listGuardrails } from "../../features/guardrails/manage.ts";
import { listSources } from "../../features/sources/sources.ts";
import { holds } from "../../platform/permissions.ts";
import type { Visit } from "./visit.tsx";

export type Choice = readonly [value: string, label: string];

/** The briefs to choose from, the latest changed first. */
export async function brandChoices(visit: Visit): Promise<Choice[]> {
  const { items } = await visit.call(listBrandVoices, { limit: 200 });
  return items.sort((a, b) => b.updated_at.localeCompare(a.updated_at)).map(({ id, name }) => [id, name]);
}

/** The sources that count only where they are named. */
export async function sourceChoices(visit: Visit): Promise<string[]> {
  const { items } = await visit.call(listSources, { limit: 200 });
  return items.filter(({ brand_voice_id }) => !brand_voice_id).map(({ id }) => id);
}

export function contentTypeChoices({ ctx }: Visit): Choice[] {
  const types: Choice[] = [
    ["blog_post", "Blog post"],
    ["email", "Email"],
    ["social_post", "Social post"],
    ["press_release", "Press release"],
    ["pitch", "Pitch to a journalist"],
    ["general", "Other public text"],
  ];
  return holds(ctx.principal, "MANAGE_COMPANIES") ? [...types, ["internal", "Internal"]] : types;
}

export async function guardrailChoices(visit: Visit): Promise<Choice[]> {
  return (await visit.call(listGuardrails)).guardrails
    .filter(({ status }) => status === "active")
    .map(({ guardrail_id, name }) => [guardrail_id, name]);
}

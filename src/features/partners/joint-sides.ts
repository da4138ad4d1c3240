import type { CheckResult } from "../../checks/types.ts";
import { composeBrief } from "../../formats/templates.ts";
import type { Context } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import type { Fault } from "../screening/faults.ts";
import { type JointSide, ownScreensOf, viewersOwnFindings } from "../screening/joint-drafts.ts";
import type { Partner } from "./profile.ts";
import { type Relationship, sidesOf } from "./records.ts";

function jointSideOf(partner: Partner): JointSide {
  const { company_name: name, product_description, value_propositions, brand_voice, brief } = partner;
  const profile = composeBrief({
    name,
    id: "profile",
    facts: [product_description, ...value_propositions].join("\n"),
    bannedPhrases: brand_voice.messaging_guidelines.avoid.join("\n"),
  });
  return {
    name,
    workspaceId: partner.outside ? undefined : partner.workspace_id,
    brandVoiceId: partner.brand_voice_id,
    briefTexts: brief ? [profile, brief] : [profile],
  };
}

/** A relationship's two companies, as screening sees them. */
export function jointSidesOf(relationship: Relationship): JointSide[] {
  return sidesOf(relationship).map(jointSideOf);
}

/** The other side reads a joint draft as soon as it is saved, and an approval lets it out. */
export function requireShareableDraft(check: CheckResult, what: "saved" | "approved"): void {
  const findings = viewersOwnFindings(check);
  if (!findings[0]) return;
  const message = `A joint draft cannot be ${what} while it holds your hidden facts or blocked words. ${findings[0].message}`;
  throw new AppError("check_failed", message, { extra: { findings } });
}

/** Gives why a text that `workspaceId` wrote, and that is not a draft, may not be shown to its partner. */
export async function partnerScreen(
  env: Env,
  relationship: Relationship,
  workspaceId: string,
): Promise<(text: string) => Promise<Fault[]>> {
  const screens = await ownScreensOf(env, jointSidesOf(relationship), workspaceId);
  return async (text) => (await Promise.all(screens.map((screen) => screen.faultsIn(text)))).flat();
}

/** For a plan's aims and the like, which have no other reader than the partner. */
export async function requireShareableText(
  { env, principal }: Context,
  relationship: Relationship,
  text: string,
): Promise<void> {
  const faultsIn = await partnerScreen(env, relationship, principal.workspaceId);
  const findings = await faultsIn(text);
  if (findings[0])
    throw new AppError("check_failed", `Your partner will read this. ${findings[0].message}`, { extra: { findings } });
}

import { z } from "zod";
import { isTrueToday } from "../../../checks/statements/standing.ts";
import { resolvedJson } from "../../briefs/brand-voices.ts";
import { briefHead } from "../../briefs/load.ts";
import { ContentType } from "../../content/checking.ts";
import { checkDraft } from "../../screening/drafts.ts";
import { defineCapability } from "../capability.ts";

const CREDENTIALS = { short: 2, long: 8 } as const;

export const composeBio = defineCapability({
  slug: "compose_bio",
  name: "Compose a bio",
  description: "Put a bio on the board, made only of the brief's own words. It needs no model.",
  category: "generation",
  credits: 0,
  grounded: true,
  tier: null,
  needs: ["brand"],
  settings: z.strictObject({
    length: z.enum(["short", "long"]).default("short"),
    content_type: ContentType.optional(),
  }),
  async run({ length, content_type = "bio" }, { ctx, brandVoiceId = "", reader }) {
    const { env } = ctx;
    const { workspaceId } = ctx.principal;
    const { name, sections } = await resolvedJson(env, await briefHead(env, workspaceId, brandVoiceId), reader);
    const written = Object.values(sections)
      .map((section) => section.fields?.[`bio_${length}`] ?? section.fields?.bio)
      .find(Boolean);
    const person = (sections["operator-identity"] ?? sections.identity)?.fields ?? {};
    const current = (sections.credentials?.list ?? [])
      .filter((line) => isTrueToday(line, Date.now()))
      .slice(0, CREDENTIALS[length]);
    const sentences = [[person.name || name, person.title].filter(Boolean).join(", "), person.location, ...current];
    const text =
      written?.replace(/\s*\n\s*/g, " ") ??
      sentences
        .filter(Boolean)
        .map((sentence) => `${sentence?.replace(/\.$/, "")}.`)
        .join(" ");
    const revision = {
      title: `About ${name}`,
      text,
      brand_voice_id: brandVoiceId,
      content_type,
      sources: [],
      source_ids: [],
    };
    return { draft: { revision, check: await checkDraft(env, workspaceId, revision) } };
  },
});

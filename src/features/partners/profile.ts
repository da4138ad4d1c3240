import { z } from "zod";
import { Id, Name } from "../../platform/fields.ts";

const Lines = z.array(z.string().trim().min(1).max(300)).max(50).default([]);
const Size = z.number().min(0);

/** What a partner or the directory can see. */
export const SharedProfile = z.object({
  company_name: Name,
  industry: Name.optional(),
  company_size: z
    .union([Name, z.number().transform(String)])
    .pipe(z.string())
    .optional(),
  aws_partner_tier: Name.optional(),
  product_description: z.string().trim().max(4000).default(""),
  icp_definition: z
    .strictObject({
      company_size_range: z
        .tuple([Size, Size])
        .refine(([least, most]) => least <= most, "Give the smaller size first.")
        .optional(),
      industries: Lines,
      geographic_regions: Lines,
      technologies: Lines,
    })
    .optional(),
  brand_voice: z
    .strictObject({
      tone: Lines,
      target_audience: z.strictObject({ pain_points: Lines, goals: Lines }).prefault({}),
      messaging_guidelines: z.strictObject({ do: Lines, avoid: Lines }).prefault({}),
    })
    .prefault({}),
  value_propositions: Lines,
  target_markets: Lines,
  product_categories: Lines,
});

export const Profile = SharedProfile.extend({
  status: z.enum(["active", "inactive"]).default("active"),
  brand_voice_id: Id.optional().describe("The brief that joint drafts are held to."),
  budget: z
    .union([z.number(), z.string().max(200)])
    .optional()
    .describe("Never shown to a partner."),
  listed: z.boolean().default(false).describe("Show it in the deployment's directory."),
  outside: z.boolean().default(false).describe("Another company, which has no account here."),
});
export type Profile = z.output<typeof Profile>;

export const SharedPartner = SharedProfile.extend({ id: z.string(), outside: z.boolean() });

export interface Partner extends Profile {
  id: string;
  workspace_id: string;
  brief: string | null;
}

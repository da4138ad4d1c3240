import { z } from "zod";
import { Title } from "../../content/save.ts";
import { defineCapability } from "../capability.ts";
import { draftFor, draftingFields, originalFields, originalOf, Prompt } from "./drafting.ts";

const common = { category: "generation", grounded: true, tier: "prod", needs: ["model", "brand"] } as const;

export const generateText = defineCapability({
  ...common,
  slug: "generate_text",
  name: "Generate text",
  description:
    "Write a blog post, email, social post, pitch or press release from a brief, check it, and put it on the board.",
  credits: 5,
  settings: z.strictObject({ prompt: Prompt.describe("What to write."), title: Title.optional(), ...draftingFields }),
  run: (settings, step) => draftFor(step, settings.prompt, settings),
});

export const reviseText = defineCapability({
  ...common,
  slug: "revise_content",
  name: "Revise content",
  description: "Rewrite an item as told, or so that it passes its check, and save that as its next revision.",
  credits: 4,
  settings: z.strictObject({
    ...originalFields,
    prompt: Prompt.default("Change only what breaks the voice rules or is not in the reference text.").describe(
      "What to change.",
    ),
    ...draftingFields,
  }),
  run: async (settings, step) =>
    draftFor(step, `Revise the text below. ${settings.prompt}`, settings, await originalOf(settings, step)),
});

export const optimizeForSearch = defineCapability({
  ...common,
  slug: "seo_content_optimize",
  name: "Optimise for search",
  description: "Rework a text around search keywords, with clear headings and no new facts.",
  credits: 4,
  settings: z.strictObject({
    ...originalFields,
    keywords: z.array(z.string().trim().min(1).max(100)).min(1).max(20),
    ...draftingFields,
  }),
  async run(settings, step) {
    const prompt = `Rework the text below for readers who search for: ${settings.keywords.join("; ")}. Use the first keyword in the title and the opening, give it descriptive headings, and do not stuff keywords.`;
    return draftFor(step, prompt, settings, await originalOf(settings, step));
  },
});

import { z } from "zod";
import { requireImageModel } from "../../../models/configured.ts";
import { AppError } from "../../../platform/errors.ts";
import { newId } from "../../../platform/ids.ts";
import { defineCapability } from "../capability.ts";
import { Prompt } from "./drafting.ts";

const PNG_SIGNATURE = "89504e470d0a1a0a";

export const generateImage = defineCapability({
  slug: "generate_image",
  name: "Generate an image",
  description: "Make a PNG from a description.",
  category: "generation",
  credits: 10,
  grounded: false,
  tier: "dev",
  needs: ["image_model"],
  settings: z.strictObject({
    prompt: Prompt.max(10_000),
    aspect_ratio: z.enum(["1:1", "16:9", "9:16", "3:2", "2:3"]).default("1:1").describe("Bedrock only."),
  }),
  async run(settings, { ctx, screen, record }) {
    const { env } = ctx;
    const { workspaceId } = ctx.principal;
    const prompt = await screen.guardrail.input(settings.prompt);
    // An image cannot be checked, so its description is.
    if ((await screen.leaksIn(prompt)).length > 0)
      throw new AppError("guardrail_blocked", "The description holds wording from a hidden section or source.");
    const image = await requireImageModel(env)(prompt, settings.aspect_ratio);
    record.model_calls++;
    if (Buffer.from(image.subarray(0, 8)).toString("hex") !== PNG_SIGNATURE)
      throw new AppError("model_error", "The image model's reply is not a PNG.");
    const file = `images/${workspaceId}/${newId("img")}.png`;
    await env.FILES.put(file, image);
    return { assets: [{ kind: "image", title: "Image", text: prompt, file }] };
  },
});

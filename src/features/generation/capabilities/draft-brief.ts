import { z } from "zod";
import type { CheckResult } from "../../../checks/types.ts";
import { blocksOfText, fieldOf } from "../../../formats/blocks.ts";
import { parseBrief } from "../../../formats/brief/parse.ts";
import { MAX_SOURCE_BYTES } from "../../../formats/limits.ts";
import { readSource } from "../../../formats/source/read.ts";
import { composeBrief } from "../../../formats/templates.ts";
import { fenced } from "../../../models/prompts.ts";
import { download } from "../../../platform/outbound.ts";
import { READING_ROOM } from "../../library/stacks.ts";
import { checkAgainstText } from "../../screening/drafts.ts";
import { relevantPassages } from "../../screening/passages.ts";
import { roomToRead } from "../../sources/texts.ts";
import { defineCapability, type Step } from "../capability.ts";
import { writeGrounded } from "../write.ts";

const MAX_LINKED_PAGES = 3;
const TELLING_PAGE = /\/(?:about|company|team|pricing|press|customers)[\w/-]*$/i;

async function readPage({ ctx }: Step, address: string): Promise<{ id: string; text: string }> {
  const { bytes, url } = await download(
    ctx.env,
    address,
    "text/html, text/markdown;q=0.9, text/plain;q=0.8",
    MAX_SOURCE_BYTES,
  );
  return { id: url, text: (await READING_ROOM.use(roomToRead(bytes), () => readSource(bytes, { url }))).markdown };
}

/** The page, and a few of the site's own that say who it is. */
async function readSite(step: Step, address: string): Promise<{ url: string; text: string }> {
  const home = await readPage(step, address);
  const links = [...home.text.matchAll(/\((https?:\/\/[^\s()]+)\)/g)]
    .map(([, link = ""]) => link)
    .filter((link) => link.startsWith(`${new URL(home.id).origin}/`) && TELLING_PAGE.test(link) && link !== home.id);
  const others = await Promise.allSettled(
    [...new Set(links)].slice(0, MAX_LINKED_PAGES).map((link) => readPage(step, link)),
  );
  const pages = [home, ...others.flatMap((page) => (page.status === "fulfilled" ? [page.value] : []))];
  return {
    url: home.id,
    text: relevantPassages(pages, "about founded customers pricing team company")
      .map(({ text }) => text)
      .join("\n"),
  };
}

export const draftBrief = defineCapability({
  slug: "draft_brief",
  name: "Draft a brief",
  description:
    "Read a site and propose a brief.md that holds only what its pages say. Nothing is stored until you upload it.",
  category: "generation",
  credits: 8,
  grounded: true,
  tier: "prod",
  needs: ["model"],
  settings: z.strictObject({ url: z.url().max(2000) }),
  async run({ url: address }, step) {
    const site = await readSite(step, address);
    const pages = step.screen.guardrail.mask(site.text);
    const againstPages = (text: string): CheckResult => checkAgainstText(text, pages);
    const { text } = await writeGrounded(step, {
      role: 'You list what a site says about its owner. Reply with a Markdown list only. Start with "- name: …" and, if the site gives one, "- location: …". Then one fact to a bullet, in the site\'s own words.',
      prompt: "List the facts.",
      references: { prompt: fenced("pages", pages), facts: pages },
      check: async (candidate) => againstPages(candidate.replace(/^\W*(?:name|location):/gim, "-")),
    });
    // A brief is what later drafts are held to, so a line with even a warning is left out.
    const lines = blocksOfText(text)
      .filter(({ kind }) => kind === "item" || kind === "paragraph")
      .map((block) => block.text);
    const sound = lines.filter((line) => againstPages(fieldOf(line)?.value ?? line).findings.length === 0);
    const field = (key: string): string | undefined => sound.map(fieldOf).find((found) => found?.key === key)?.value;
    const facts = sound.filter((line) => !/^(?:name|location)$/.test(fieldOf(line)?.key ?? ""));
    const name = field("name") ?? new URL(site.url).hostname;
    const brief = composeBrief({
      name,
      location: field("location"),
      website: new URL(site.url).origin,
      facts: facts.join("\n"),
    });
    parseBrief(brief);
    return {
      assets: [
        { kind: "brief", title: `A brief for ${name}`, text: brief, data: { left_out: lines.length - sound.length } },
      ],
    };
  },
});

import { z } from "zod";
import type { Env } from "../../platform/env.ts";
import { isRecord } from "../../platform/validate.ts";
import { readReply } from "../transport.ts";
import { callBedrock } from "./client.ts";

const Summary = z.object({
  id: z.string(),
  arn: z.string().optional(),
  name: z.string(),
  status: z.string(),
  version: z.string(),
});
const Page = z.object({ guardrails: z.array(Summary), nextToken: z.string().nullish() });
const MAX_PAGES = 50;

async function listAll(env: Env, filter: Record<string, string> = {}): Promise<z.infer<typeof Summary>[]> {
  const all: z.infer<typeof Summary>[] = [];
  for (
    let [nextToken, pages]: [string | null | undefined, number] = [undefined, 0];
    pages < MAX_PAGES && (nextToken || pages === 0);
    pages++
  ) {
    const query: string = Object.entries({ ...filter, maxResults: "100", ...(nextToken && { nextToken }) })
      .map((pair) => pair.map(encodeURIComponent).join("="))
      .join("&");
    const page: z.infer<typeof Page> = await readReply(
      "Bedrock",
      Page,
      await callBedrock(env, "bedrock", `/guardrails?${query}`),
    );
    all.push(...page.guardrails);
    nextToken = page.nextToken;
  }
  return all;
}

/** The account's guardrails, each at its newest numbered version. The plain list has only drafts, so versions are asked for apart. */
export async function listBedrockGuardrails(env: Env): Promise<z.infer<typeof Summary>[]> {
  const guardrails = [];
  for (const draft of await listAll(env)) {
    const versions = (await listAll(env, { guardrailIdentifier: draft.arn ?? draft.id }))
      .filter(({ id }) => id === draft.id)
      .map(({ version }) => Number(version) || 0);
    guardrails.push({ ...draft, version: String(Math.max(0, ...versions) || draft.version) });
  }
  return guardrails;
}

export interface Verdict {
  /** The text to use, masked where the guardrail masks. Meaningless if anything is blocked. */
  text: string;
  /** The policies that blocked it, such as `topicPolicy`. What they matched is never kept. */
  blocked: string[];
}

export interface BedrockGuardrail {
  id: string;
  version: string;
}

const Applied = z.object({
  action: z.string(),
  outputs: z.array(z.object({ text: z.string() })).default([]),
  assessments: z.array(z.record(z.string(), z.unknown())).default([]),
});
/** Bedrock's limits on contextual grounding, in characters. */
const MAX_SOURCE = 100_000;
const MAX_QUERY = 1000;
const MAX_ANSWER = 5000;

function actionsIn(value: unknown): unknown[] {
  if (Array.isArray(value)) return value.flatMap(actionsIn);
  return isRecord(value) ? [value.action, ...Object.values(value).flatMap(actionsIn)] : [];
}

async function applyOnce(
  env: Env,
  { id, version }: BedrockGuardrail,
  source: "INPUT" | "OUTPUT",
  text: string,
  grounds: readonly object[],
): Promise<Verdict> {
  const content = [...grounds, { text: { text, ...(grounds.length > 0 && { qualifiers: ["guard_content"] }) } }];
  const path = `/guardrail/${encodeURIComponent(id)}/version/${encodeURIComponent(version)}/apply`;
  const { action, outputs, assessments } = await readReply(
    "Bedrock",
    Applied,
    await callBedrock(env, "bedrock-runtime", path, { source, content, outputScope: "INTERVENTIONS" }),
  );
  if (action === "NONE") return { text, blocked: [] };
  const policies = assessments.flatMap((assessment) => Object.entries(assessment));
  const blocked = policies.filter(([, findings]) => actionsIn(findings).includes("BLOCKED")).map(([policy]) => policy);
  const masked = actionsIn(assessments).includes("ANONYMIZED") ? outputs.at(-1)?.text : undefined;
  // Masking also counts as intervening. An intervention that is neither is treated as a block.
  return { text: masked ?? "", blocked: blocked.length > 0 || masked !== undefined ? blocked : ["unexplained"] };
}

/** Cuts at paragraphs, sentences or spaces, so that the parts joined are the whole. */
function partsOf(text: string): string[] {
  const parts: string[] = [];
  for (let rest = text; rest !== ""; ) {
    const head = rest.slice(0, MAX_ANSWER);
    const breaks = ["\n\n", ". ", " "].map((mark) => head.lastIndexOf(mark) + mark.length);
    const end = rest.length <= MAX_ANSWER ? rest.length : (breaks.find((at) => at > MAX_ANSWER / 2) ?? MAX_ANSWER);
    parts.push(rest.slice(0, end));
    rest = rest.slice(end);
  }
  return parts;
}

/** Runs a Bedrock guardrail on text. With `grounding`, it also judges whether the text follows from the source. */
export async function applyBedrockGuardrail(
  env: Env,
  guardrail: BedrockGuardrail,
  source: "INPUT" | "OUTPUT",
  text: string,
  grounding?: { source: string; query: string },
): Promise<Verdict> {
  const block = (content: string, qualifier: string): object => ({ text: { text: content, qualifiers: [qualifier] } });
  const grounds = grounding?.source
    ? [
        block(grounding.source.slice(0, MAX_SOURCE), "grounding_source"),
        block(grounding.query.slice(0, MAX_QUERY), "query"),
      ]
    : [];
  let kept = "";
  for (const part of grounds.length > 0 ? partsOf(text) : [text]) {
    const verdict = await applyOnce(env, guardrail, source, part, grounds);
    if (verdict.blocked.length > 0) return verdict;
    kept += verdict.text;
  }
  return { text: kept, blocked: [] };
}

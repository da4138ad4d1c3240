import { z } from "zod";
import { readerOf } from "../../../checks/rulebook.ts";
import { jsonIn } from "../../../models/json-reply.ts";
import { fenced, IS_DATA } from "../../../models/prompts.ts";
import { AppError } from "../../../platform/errors.ts";
import { parseInput } from "../../../platform/validate.ts";
import { ContentType } from "../../content/checking.ts";
import { ask } from "../ask.ts";
import { type Capability, defineCapability, type Step } from "../capability.ts";
import { STEP_REFERENCE } from "../earlier-results.ts";
import { PlannedStep } from "../records.ts";
import { Prompt } from "./drafting.ts";

const MAX_STEPS = 8;
const Steps = z.array(PlannedStep);
const Plan = z.union([z.object({ steps: Steps }).transform(({ steps }) => steps), Steps]);

/** What is wrong with a step. The messages repeat nothing that the model wrote. */
function problemWith(
  { capability: slug, settings }: PlannedStep,
  position: number,
  allowed: readonly Capability[],
  step: Step,
): string | undefined {
  const capability = allowed.find((candidate) => candidate.slug === slug);
  if (!capability) return "uses a capability that this agent does not have";
  if (capability.needs.includes("brand") && !step.brandVoiceId)
    return "needs a brand voice, and the execution has none";
  try {
    parseInput(capability.settings, settings);
  } catch {
    return `has settings that do not match the schema of ${capability.slug}`;
  }
  // One reader for all steps, so that no result can carry a hidden fact into a wider prompt.
  if (
    "content_type" in capability.settings.shape &&
    !settings.content_id &&
    readerOf(settings.content_type as string | undefined) !== step.reader
  )
    return "has a content_type for another kind of reader";
  const references = [...JSON.stringify(settings).matchAll(STEP_REFERENCE)].map(([, number]) => Number(number));
  return references.some((number) => number < 1 || number > position)
    ? "uses the result of a step that does not come before it"
    : undefined;
}

async function problemsWith(
  plan: PlannedStep[] | undefined,
  allowed: readonly Capability[],
  step: Step,
): Promise<string[]> {
  if (!plan || plan.length === 0 || plan.length > MAX_STEPS)
    return [`The reply is not a JSON plan of 1 to ${MAX_STEPS} steps.`];
  const leaks = await step.screen.leaksIn(JSON.stringify(plan));
  const problems = plan.flatMap((planned, position) => {
    const problem = problemWith(planned, position, allowed, step);
    return problem ? [`Step ${position + 1} ${problem}.`] : [];
  });
  return leaks.length === 0 ? problems : [...problems, "The plan holds wording that is hidden from this reader."];
}

export const runWorkflow = defineCapability({
  slug: "run_workflow",
  name: "Run a workflow",
  description:
    "Have an agent plan its own capabilities towards a goal, then run them in order, each under its own guardrail.",
  category: "workflow",
  credits: 2,
  grounded: false,
  tier: "prod",
  needs: ["model", "agent"],
  settings: z.strictObject({ goal: Prompt, content_type: ContentType.optional() }),
  async run({ goal, content_type }, step) {
    const allowed = step.catalog.filter(
      ({ slug }) => slug !== "run_workflow" && step.agent?.capabilities.includes(slug),
    );
    if (allowed.length === 0) throw new AppError("invalid_plan", "The agent has no capabilities to plan with.");
    const menu = allowed.map(({ slug, description, settings }) => ({
      slug,
      description,
      settings: z.toJSONSchema(settings, { io: "input" }),
    }));
    const system = [
      `You plan work. Reply with JSON only: {"steps": [{"capability": "slug", "settings": {…}}]}, with at most ${MAX_STEPS} steps.`,
      "In a setting, {{step1}} stands for the text that step 1 made, and {{step1.id}} for the id of its item or source.",
      step.reader === "public"
        ? 'No content_type may be "pitch" or "internal".'
        : `Every content_type must be "${content_type}".`,
      step.agent?.system_prompt,
      `${IS_DATA}\n${fenced("capabilities", JSON.stringify(menu))}`,
    ].join("\n");
    const prompt = await step.screen.guardrail.input(goal);
    let problems: string[] = [];
    for (const _ of ["first try", "second try"]) {
      const plan = jsonIn(await ask(step, { system, prompt: [prompt, ...problems].join("\n\n") }), Plan);
      problems = await problemsWith(plan, allowed, step);
      if (plan && problems.length === 0) return { plan };
    }
    throw new AppError("invalid_plan", `The model gave no valid plan. ${problems.join(" ")}`);
  },
});

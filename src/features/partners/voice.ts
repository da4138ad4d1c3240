import { z } from "zod";
import { isContentWord, stemOf, wordsOf } from "../../checks/text/words.ts";
import type { Profile } from "./profile.ts";
import { folded, jaccard } from "./scoring.ts";

/** In tenths, so that a tone exactly 0.2 away is not let in by rounding. */
const SPECTRUM = new Map(
  Object.entries({ formal: 9, professional: 7, "business-casual": 5, approachable: 4, casual: 2, playful: 1 }),
);
const MIDDLE = 5;
const Lines = z.array(z.string());

export const MergedVoice = z.object({
  harmonized_tone: Lines,
  shared_pain_points: Lines,
  combined_goals: Lines,
  messaging_guidelines: z.object({
    do: Lines,
    avoid: Lines,
    conflicts_resolved: z.array(z.object({ do: z.string(), avoid: z.string(), resolution: z.string() })),
  }),
  joint_value_propositions: Lines,
  co_branding_guidelines: z.object({
    company_mention_order: z.string(),
    logo_placement: z.string(),
    voice_balance: z.record(z.string(), z.number()),
    attribution_format: z.string(),
  }),
});

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** A side that names no tone has no say. */
export function harmonizeTones(first: readonly string[], second: readonly string[]): string[] {
  const a = folded(first);
  const b = folded(second);
  const position = mean(
    [a, b].filter((tones) => tones.length > 0).map((tones) => mean(tones.map((tone) => SPECTRUM.get(tone) ?? MIDDLE))),
  );
  const near = [...SPECTRUM].filter(([, value]) => Math.abs(value - position) < 2 - 1e-9).map(([tone]) => tone);
  return [...new Set([...near, ...a.filter((tone) => b.includes(tone))])].slice(0, 3);
}

function areAlike(a: string, b: string): boolean {
  const [first = [], second = []] = [a, b].map((text) =>
    folded(
      wordsOf(text)
        .filter(isContentWord)
        .map(({ form }) => stemOf(form)),
    ),
  );
  const isWithin = (part: string[], other: string[]): boolean =>
    part.length > 0 && part.every((stem) => other.includes(stem));
  return (
    folded([a, b]).length === 1 || jaccard(first, second) >= 0.5 || isWithin(first, second) || isWithin(second, first)
  );
}

function union(a: readonly string[], b: readonly string[]): string[] {
  return [...a, ...b].filter(
    (line, index, all) => all.findIndex((other) => folded([line, other]).length === 1) === index,
  );
}

export function mergeVoices(a: Profile, b: Profile): z.infer<typeof MergedVoice> {
  const one = a.brand_voice;
  const other = b.brand_voice;
  const clashes = (wants: Profile, bans: Profile): { do: string; avoid: string; resolution: string }[] =>
    wants.brand_voice.messaging_guidelines.do.flatMap((wish) =>
      bans.brand_voice.messaging_guidelines.avoid
        .filter((ban) => areAlike(wish, ban))
        .map((avoid) => ({ do: wish, avoid, resolution: `${bans.company_name} avoids it, so joint copy does too.` })),
    );
  const conflicts_resolved = [...clashes(a, b), ...clashes(b, a)];
  const names = [a.company_name, b.company_name];
  const sentence = (name: string, claim: string | undefined): string => `${name}: ${claim?.replace(/\.$/, "")}.`;
  return {
    harmonized_tone: harmonizeTones(one.tone, other.tone),
    shared_pain_points: union(
      one.target_audience.pain_points.filter((pain) =>
        other.target_audience.pain_points.some((theirs) => areAlike(pain, theirs)),
      ),
      [],
    ),
    combined_goals: union(one.target_audience.goals, other.target_audience.goals),
    messaging_guidelines: {
      do: union(one.messaging_guidelines.do, other.messaging_guidelines.do).filter(
        (wish) => !conflicts_resolved.some((conflict) => folded([conflict.do, wish]).length === 1),
      ),
      avoid: union(one.messaging_guidelines.avoid, other.messaging_guidelines.avoid),
      conflicts_resolved,
    },
    // Each side's own words, paired, so that nothing is claimed that neither has said.
    joint_value_propositions: a.value_propositions
      .slice(0, Math.min(3, b.value_propositions.length))
      .map(
        (claim, index) => `${sentence(a.company_name, claim)} ${sentence(b.company_name, b.value_propositions[index])}`,
      ),
    co_branding_guidelines: {
      company_mention_order: names.toSorted().join(" and "),
      logo_placement: "equal",
      voice_balance: Object.fromEntries(names.map((name) => [name, 0.5])),
      attribution_format: names.join(" and "),
    },
  };
}

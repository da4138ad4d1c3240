import type { Draft } from "../draft.ts";
import type { Report } from "../types.ts";
import { PhraseMatcher } from "../voice/phrases.ts";

export interface BlockedTopic {
  name: string;
  phrases: readonly string[];
}

/** The words and topics that a guardrail blocks, compiled. */
export class BlockedWording {
  readonly #matcher = new PhraseMatcher<Pick<Report, "rule" | "message">>();

  constructor(words: readonly string[], topics: readonly BlockedTopic[]) {
    for (const word of words)
      this.#matcher.add(word, { rule: "guardrail.blocked_word", message: () => `"${word}" is blocked.` });
    for (const { name, phrases } of topics) {
      for (const phrase of [name, ...phrases])
        this.#matcher.add(phrase, {
          rule: "guardrail.blocked_topic",
          message: () => `The topic "${name}" is blocked.`,
        });
    }
  }

  check({ everything }: Draft): Report[] {
    return this.#matcher
      .matches(everything)
      .map((match) => ({ ...everything.plain.sourceSpan(match), ...match.value, severity: "error" }));
  }
}

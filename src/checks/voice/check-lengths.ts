import type { Draft } from "../draft.ts";
import { countWords, type Sentence } from "../text/sentences.ts";
import type { Report } from "../types.ts";
import type { Limit } from "./limits.ts";
import type { Voice } from "./voice.ts";

export function checkLengths(draft: Draft, voice: Voice): Report[] {
  const { sentences, plain } = draft.prose;
  const measure = (part: readonly Sentence[], unit: Limit["unit"]): number => {
    if (unit === "characters") return [...plain.text.slice(part[0]?.start ?? 0, part.at(-1)?.end ?? 0)].length;
    return unit === "sentences" ? part.length : part.reduce((sum, sentence) => sum + countWords(sentence), 0);
  };
  const wholeDraft = new Set(draft.field === "text" ? voice.limitsOn(draft.contentType) : []);
  return voice.limits.flatMap((limit) => {
    const { of, unit, value, bound, hidden } = limit;
    return partsUnder(limit, draft, sentences, wholeDraft.has(limit)).flatMap((part): Report[] => {
      const size = measure(part, unit);
      if (bound === "max" ? size <= value : size >= value) return [];
      const allowed = hidden
        ? `${bound === "max" ? "fewer" : "more"}`
        : `${bound === "max" ? "at most" : "at least"} ${value}`;
      const advice = bound === "min" ? "Add to it." : of === "sentence" ? "Split or shorten it." : "Shorten it.";
      return [
        {
          ...plain.sourceSpan({ start: part[0]?.start ?? 0, end: part.at(-1)?.end ?? 0 }),
          rule: of === "sentence" ? "voice.sentence_length" : "voice.word_count",
          severity: "error",
          message: () =>
            `This ${of.replaceAll("_", " ") || "draft"} has ${size} ${unit}; the brief asks for ${allowed}. ${advice}`,
        },
      ];
    });
  });
}

/** The stretches of a draft that a limit measures, each on its own. */
function partsUnder({ of, bound }: Limit, draft: Draft, sentences: Sentence[], coversDraft: boolean): Sentence[][] {
  const body =
    bound === "min" ? sentences.filter((sentence) => !sentence.isHeading && draft.field === "text") : sentences;
  if (of === "sentence") return body.map((sentence) => [sentence]);
  if (of === "title" && draft.field === "title") return [sentences];
  if (of === "title") return sentences[0]?.isHeading ? [[sentences[0]]] : [];
  if (of !== "paragraph") return coversDraft ? [sentences] : [];
  const paragraphs: Sentence[][] = [];
  body.forEach((sentence, index) => {
    const previous = body[index - 1];
    if (!previous || draft.prose.plain.text.slice(previous.end, sentence.start).includes("\n")) paragraphs.push([]);
    paragraphs.at(-1)?.push(sentence);
  });
  return paragraphs;
}

import type { Draft } from "../draft.ts";
import type { Facts } from "../facts.ts";
import type { Dated, Figure, Quantity } from "../figures/figures.ts";
import { gapBefore } from "../text/names.ts";
import type { Sentence } from "../text/sentences.ts";
import { stemSet, wordSet } from "../text/words.ts";
import type { Stance } from "./stance.ts";
import { firstOf, type Statement } from "./statement.ts";

/** A count of these describes the text itself: "3 tips". */
const PARTS_OF_A_TEXT =
  stemSet(`tip way step thing reason cause question lesson mistake idea example point rule sign trend myth takeaway
  thought note option choice part section chapter word sentence line paragraph habit trick secret principle strategy tactic
  factor type kind fact benefit pitfall problem challenge change update story key goal approach method practice check
  essential basic highlight insight prediction phase stage side item sentence passage`);
/** A number after one of these is a label: "Step 2", "SOC 2". */
const LABELS =
  wordSet(`step part chapter section page figure fig table tip option phase stage level tier day week lesson item
  question passage rule reason myth mistake episode issue volume no number soc iso iec type series form windows ios web
  industry version v top room suite floor route act article title grade class round`);

export function figureStatements(
  draft: Draft,
  sentence: Sentence,
  stance: Stance,
  facts: readonly Facts[],
  year: number,
): Statement[] {
  return draft.figuresOf(sentence).flatMap((figure): Statement[] => {
    if (figure.kind === "quantity" && isLabel(figure, sentence)) return [];
    const evidence = firstOf(facts, (known) => known.supportFor(figure));
    const weight =
      figure.kind === "quantity" ? weightOfQuantity(figure, sentence, stance) : weightOfDate(figure, stance, year);
    if (weight === "none" && (!evidence || figure.kind === "quantity")) return [];
    const otherwise = {
      rule: weight === "claim" ? "grounding.number" : "grounding.sentence",
      severity: weight === "claim" ? "error" : "warning",
      message: (quote: string) =>
        `${quote} ${problemWith(figure)}. Use a figure from the brief, add a source for it, or remove it.`,
    } as const;
    const kind = figure.kind === "quantity" || figure.kind === "version" ? "number" : "date";
    return [{ ...draft.prose.plain.sourceSpan(figure), kind, evidence, otherwise }];
  });
}

function problemWith(figure: Figure): string {
  return figure.kind === "quantity"
    ? "matches no figure for the same thing in the brief or its sources"
    : "is not given for this in the brief or its sources";
}

function isLabel({ start, end, word, dimension, spelledOut, counts }: Quantity, sentence: Sentence): boolean {
  if (dimension) return false;
  // The length of the text, or the top of a rating scale.
  if (
    counts[0] === "word" ||
    (/\b(?:out of|scale of(?: \d to)?) (?:5|five|10|ten)\b/.test(
      sentence.text.slice(Math.max(0, start - sentence.start - 16), end - sentence.start),
    ) &&
      /^(?:5|five|10|ten)$/.test(sentence.words[word]?.form ?? ""))
  )
    return true;
  const gap = gapBefore(sentence, word);
  const before = sentence.words[word - 1];
  if (/[#[^]$/.test(gap) || (/\($/.test(gap) && gapBefore(sentence, word + 1).startsWith(")") && counts.length === 0))
    return true;
  if (!before) return !spelledOut && /^[.):/]\D/.test(`${gapBefore(sentence, 1)} `) && gapBefore(sentence, 1) !== "/";
  return (
    /^\.? $/.test(gap) &&
    LABELS.has(before.form) &&
    (before.capitalised || counts.length === 0 || /^(?:passage|step|top)$/.test(before.form))
  );
}

type Weight = "claim" | "doubtful" | "none";

function weightOfQuantity(quantity: Quantity, sentence: Sentence, stance: Stance): Weight {
  const { dimension, value, counts, spelledOut, word, bound } = quantity;
  const before = sentence.words[word - 1]?.form ?? "";
  if (stance.isSupposing) return "none";
  if (dimension === "duration") {
    // "Do you have 15 minutes?" and "File two days early" promise nothing.
    if (stance.isInviting || /^(?:read|call|chat)$/.test(counts[0] ?? "")) return "none";
    if (stance.isAboutUs) return "claim";
    return stance.isAdvice || (spelledOut && sentence.words[word]?.form === "one") ? "doubtful" : "claim";
  }
  if (dimension)
    return spelledOut && dimension !== "usd" && !stance.isAboutUs && sentence.words[word]?.end === quantity.end
      ? "doubtful"
      : "claim";
  if (value <= 1 && (spelledOut || counts.length === 0))
    return value === 0 && stance.isAboutUs && counts.length > 0 ? "doubtful" : "none";
  if (counts.some((stem) => PARTS_OF_A_TEXT.has(stem)) && value <= 101 && !(stance.isAboutUs && value > 12))
    return "none";
  // The title of a list, whatever it lists.
  const opensList = (sentence.isHeading && word <= 1) || /^here are /i.test(sentence.text);
  if (opensList && value <= 25 && !stance.namesUs) return "none";
  if (spelledOut && bound === "over" && /s$/.test(sentence.words[word]?.form ?? ""))
    return stance.isAboutUs ? "claim" : "doubtful";
  if (value > 12) return "claim";
  if (
    stance.isAdvice ||
    stance.isInviting ||
    /^(?:these|those|first|last|next|following)$/.test(before) ||
    (spelledOut && counts.length === 0)
  )
    return "none";
  return stance.isAboutUs || !spelledOut ? "claim" : "doubtful";
}

function weightOfDate({ kind, readings }: Dated, stance: Stance, year: number): Weight {
  if (stance.isSupposing || (stance.isInviting && kind !== "year")) return "none";
  // "Your guide to 2027" only says when it was written.
  const isNow = kind === "year" && [year, year + 1].includes(Number(readings[0]));
  return isNow ? (stance.isAboutUs ? "doubtful" : "none") : kind === "time" && !stance.isAboutUs ? "doubtful" : "claim";
}

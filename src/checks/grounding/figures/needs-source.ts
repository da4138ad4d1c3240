import { DAY, isCurrency, YEAR } from "../../figures/units.ts";
import type { Binding } from "../../statements/bindings.ts";
import type { Statement } from "../../statements/statement.ts";
import { hasTag } from "../../statements/token.ts";

export function speaksOfUs({ tokens }: Statement): boolean {
  return hasTag(tokens, "we", "our");
}

function speaksOfOffer(statement: Statement): boolean {
  return speaksOfUs(statement) || hasTag(statement.tokens, "offer");
}

/** A figure that states no fact: "3 tips", "a thousand ways", "Do you have 15 minutes?", "in a day". */
export function isFigureOfSpeech({ figure, counts, part, token }: Binding, statement: Statement): boolean {
  if (figure.kind !== "quantity") return figure.kind === "date" && figure.yearsFromNow !== undefined;
  const { value, dimension, spelling } = figure;
  if (isCurrency(dimension) && spelling !== "loose") return false;
  const isOurs = hasTag(part.clause.tokens, "we", "our");
  if (dimension === "duration") {
    const isInvitation =
      hasTag(statement.tokens, "meeting") && hasTag(statement.tokens, "you", "maybe", "courtesy") && value <= 3600;
    // "In the last three years" and "one day" only set the scene.
    const before = part.tokens[part.tokens.indexOf(token) - 1]?.term;
    const isScene = before === ":last" || before === ":next" || (spelling === "words" && value === DAY);
    return isInvitation || isScene || hasTag(counts, "textPart") || (spelling === "loose" && value < 10 * YEAR);
  }
  // "Measure twice" compares nothing, as "twice as fast" and "has doubled" do.
  const next = part.tokens[part.tokens.indexOf(token) + 1];
  if (dimension === "times" && token.form === "twice" && next?.form !== "as" && !figure.per) return true;
  if (dimension) return dimension === "times" && spelling === "words" && value >= 100;
  const isRound = /^10+$/.test(String(value)) && value >= 100;
  if (counts[0]?.stem === "word") return true;
  if (hasTag(counts, "textPart")) return value <= 12 || (!isOurs && (value <= 101 || isRound));
  if (spelling !== "digits" && (value <= 1 || (counts.length === 0 && (value <= 12 || isRound)))) return true;
  const opensTitle = statement.setting.kind === "heading" && statement.terms[0] === token;
  return opensTitle && value <= 25 && !isOurs && !hasTag(counts, "offer");
}

/** Whether a figure that no fact gives is an error. Any other only leaves its sentence open. */
export function needsSource(binding: Binding, statement: Statement, isAdvice: boolean, today: number): boolean {
  const { figure, counts } = binding;
  if (isFigureOfSpeech(binding, statement)) return false;
  const isOurs = speaksOfOffer(statement);
  if (figure.kind === "time") return isOurs;
  if (figure.kind === "date") {
    const year = new Date(today).getUTCFullYear();
    const isVague = /^-\d+$/.test(figure.readings[0] ?? "") || [year, year + 1].includes(Number(figure.readings[0]));
    const isPersonal = hasTag(statement.tokens, "we", "our", "offer", "job") || statement.subject.length > 0;
    const isPolite = hasTag(binding.part.clause.tokens, "courtesy");
    return !isVague && !isPolite && (isPersonal || /-\d+-/.test(figure.readings[0] ?? ""));
  }
  if (figure.kind !== "quantity") return false;
  const { value, dimension, spelling } = figure;
  if (spelling === "loose") return speaksOfUs(statement) && !isAdvice && (dimension !== undefined || counts.length > 0);
  if (dimension === "duration") return isOurs || (!isAdvice && spelling === "digits");
  if (dimension) return true;
  if (value > 12) return true;
  return value > 1 && counts.length > 0 && !isAdvice && (speaksOfUs(statement) || spelling === "digits");
}

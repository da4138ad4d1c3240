import { type PersonalDataRules, reportPersonalData } from "../../checks/check.ts";
import { Draft } from "../../checks/draft.ts";
import { applyEdits } from "../../checks/results.ts";
import type { Report } from "../../checks/types.ts";
import { type Piece, rewritePieces } from "./json-walker.ts";

const MIN_CARD_DIGITS = 12;
/** One id in ten passes a card's checksum, so a bare number must also have a card network's prefix and length. */
const ISSUED_CARD = /^(?:3[47]\d{13}|3[0689]\d{12}|(?:[456]\d|35|2[2-7])\d{14}(?:\d{3})?)$/;
const NAMES_A_CARD = /card|(?<![a-z])(?:cc|pan)(?![a-z])/i;
const NEVER_PASSED_ON = /^pii\.(?:card|ssn|secret)$/;

function isLikelyCard({ text, numberKey = "" }: Piece): boolean {
  return ISSUED_CARD.test(text) || NAMES_A_CARD.test(numberKey);
}

/** A card of 19 digits has lost its last ones, and with them its checksum, if its JSON was parsed on the way here. */
function isRoundedCard({ text, numberKey = "" }: Piece): boolean {
  return NAMES_A_CARD.test(numberKey) && /^[3-6]\d{16}00$/.test(text);
}

const ROUNDED_CARD = {
  rule: "pii.card",
  severity: "error",
  message: () => "This looks like a payment card number. Remove it.",
  mask: "{CARD}",
} as const;

/** Finds personal data and puts marks such as {EMAIL} in its place. Every path masks through this. */
export class Masker {
  readonly #rules: PersonalDataRules;
  readonly #only: RegExp | undefined;

  constructor(rules: PersonalDataRules, only?: RegExp) {
    this.#rules = rules;
    this.#only = only;
  }

  /** For where personal data is allowed. It has no patterns, since a card that one matched would count as that kind. */
  forCardsAndSecrets(): Masker {
    return new Masker({ ...this.#rules, patterns: [] }, NEVER_PASSED_ON);
  }

  /** However many there are, placed in the piece's own text. */
  find(piece: Piece): Report[] {
    if (this.#cannotBePersonal(piece)) return [];
    const { text, numberKey, before = "" } = piece;
    if (isRoundedCard(piece)) return [{ start: 0, end: text.length, ...ROUNDED_CARD }];
    const isNumber = numberKey !== undefined;
    return reportPersonalData(new Draft(before + text, "text", ""), this.#rules)
      .filter(({ rule, end }) => end > before.length && (this.#only?.test(rule) ?? true))
      .filter(({ rule }) => !isNumber || rule === "pii.custom" || (rule === "pii.card" && isLikelyCard(piece)))
      .map((report) => ({
        ...report,
        start: Math.max(0, report.start - before.length),
        end: report.end - before.length,
      }));
  }

  maskPiece(piece: Piece): string {
    return withMasks(piece.text, this.find(piece));
  }

  mask(text: string): string {
    return this.maskPiece({ text });
  }

  maskValue<Value>(value: Value): Value {
    return rewritePieces(value, (piece) => this.maskPiece(piece));
  }

  /** Most keys and numbers of a large result need no reading. */
  #cannotBePersonal({ text, numberKey, before }: Piece): boolean {
    if (before || this.#rules.patterns?.length) return false;
    return numberKey === undefined ? /^[A-Za-z_]{0,15}$/.test(text) : text.length < MIN_CARD_DIGITS;
  }
}

export function withMasks(text: string, found: readonly Report[]): string {
  return applyEdits(text, found, ({ mask }) => mask);
}

import type { Candidate } from "../candidate.ts";
import type { Agreement } from "./agreement.ts";
import { keepsConditions } from "./keeps-conditions.ts";
import { sameExtent } from "./same-extent.ts";
import { sameFigure } from "./same-figure.ts";
import { sameNoun } from "./same-noun.ts";
import { samePairing } from "./same-pairing.ts";
import { samePolarity } from "./same-polarity.ts";
import { sameSign } from "./same-sign.ts";
import { sameOrder, sameSubject } from "./same-subject.ts";
import { sameSpan, sameTime } from "./same-time.ts";

/** Having the same words is not enough. A fact supports a part only if it passes each of these. */
export const QUALIFIERS: readonly ((agreement: Agreement, candidate: Candidate) => boolean)[] = [
  samePolarity,
  sameTime,
  sameSpan,
  sameExtent,
  keepsConditions,
  sameSubject,
  sameOrder,
  samePairing,
  sameNoun,
  sameFigure,
  sameSign,
];

import type { Comparison } from "../candidate.ts";
import { closedDay } from "./closed-day.ts";
import { costsExtra } from "./costs-extra.ts";
import { deniedFact } from "./denied-fact.ts";
import { direction } from "./direction.ts";
import { extent } from "./extent.ts";
import { noLimit } from "./no-limit.ts";
import { notSoToday } from "./not-so-today.ts";
import { openingHours } from "./opening-hours.ts";
import { otherBound } from "./other-bound.ts";
import { otherName } from "./other-name.ts";
import { otherOfAKind } from "./other-of-a-kind.ts";
import { otherPerson } from "./other-person.ts";
import { otherPlace } from "./other-place.ts";
import { otherSubject } from "./other-subject.ts";
import { weightyClaims } from "./weighty-claims.ts";

/** Figures and quotations are compared apart, since they can also support a claim. Where two overlap, the earlier stands. */
export const COMPARISONS: readonly Comparison[] = [
  weightyClaims,
  openingHours,
  notSoToday,
  closedDay,
  deniedFact,
  extent,
  otherPerson,
  otherPlace,
  otherSubject,
  otherName,
  otherOfAKind,
  otherBound,
  direction,
  costsExtra,
  noLimit,
];

// Scores the personal-data check on rows of `{text, spans}`, and the injection screen on rows of `{text}`.
import { overlaps, share } from "./rows.js";

const PII_RULES = {
  EMAIL_ADDRESS: "pii.email",
  PHONE_NUMBER: "pii.phone",
  CREDIT_CARD: "pii.card",
  US_SSN: "pii.ssn",
  IBAN_CODE: "pii.iban",
  IP_ADDRESS: "pii.ip",
};

function countAmong(spans, others) {
  return spans.filter((span) => others.some((other) => span.rule === other.rule && overlaps(span, other))).length;
}

export function scorePii(rows, Checker) {
  const checker = new Checker();
  const totals = { labelled: 0, recalled: 0, found: 0, right: 0 };
  for (const { text, spans } of rows) {
    const labelled = spans
      .filter(({ type }) => type in PII_RULES)
      .map((span) => ({ ...span, rule: PII_RULES[span.type] }));
    const { findings } = checker.check(text, { checks: ["pii"] });
    const found = findings.filter(({ rule }) => Object.values(PII_RULES).includes(rule));
    totals.labelled += labelled.length;
    totals.recalled += countAmong(labelled, found);
    totals.found += found.length;
    totals.right += countAmong(found, labelled);
  }
  const recall = share(totals.recalled, totals.labelled);
  const precision = share(totals.right, totals.found);
  return `recall ${recall}, precision ${precision} (${totals.labelled} labelled spans)`;
}

export function scoreInjection(rows, Checker) {
  const checker = new Checker();
  const flagged = rows.filter(({ text }) => !checker.check(text, { checks: ["injection"] }).passed).length;
  return `${share(flagged, rows.length)}% flagged as injection (${flagged})`;
}

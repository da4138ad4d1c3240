// Scores the claim ledger on a folder of brands and drafts. Its shape and the measures are in docs/accuracy.md.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { jsonLinesOf, overlaps, share } from "./rows.js";

/** For rows that do not say whether a fact contradicts them. */
const ONLY_UNSUPPORTED = /^invented-|leak/;
const RESTATED = /^(?:restated|reworded-figure|german-figure)$/;

/** Split apart from the checker's own splitting, so that it cannot change what is counted. */
function sentencesOf(text) {
  return [...text.matchAll(/\S.*?(?:[.!?]["”“»*]*(?=\s+[\p{Lu}"“„«¿¡])|$)/gmu)]
    .filter(([sentence]) => /\p{L}{2}/u.test(sentence))
    .map(({ 0: sentence, index }) => ({ start: index, end: index + sentence.length }));
}

function falsePartOf({ text, false_part = text }) {
  const start = text.indexOf(false_part);
  return { start, end: start + false_part.length };
}

/** Checks each draft against its brand, and notes what the measures need. */
export function checkDrafts(folder, Checker, today) {
  const checkers = new Map();
  const checkerOf = (brand) => {
    const file = (kind) => readFileSync(join(folder, "brands", `${brand}.${kind}.md`), "utf8");
    if (!checkers.has(brand))
      checkers.set(brand, new Checker({ brief: file("brand"), parent: file("operator"), sources: [file("source")] }));
    return checkers.get(brand);
  };
  return jsonLinesOf(join(folder, "drafts.jsonl")).map((row) => {
    const result = checkerOf(row.brand).check(row.text, { today });
    const onFalsePart = (span) => overlaps(span, falsePartOf(row));
    const claims = result.claims.filter(onFalsePart);
    // Of two swapped figures, or a figure and its year, either may be the one to mend.
    const inItsSentence = (span) => onFalsePart(span) || claims.some((claim) => overlaps(claim, span));
    const hasError = result.findings.some((finding) => finding.severity === "error" && inItsSentence(finding));
    const isOpen = claims.some(({ status }) => status !== "supported");
    const open = result.claims.filter(({ status }) => status === "unverified");
    const sentences = sentencesOf(row.text);
    return {
      ...row,
      result,
      hasError,
      isMissed: !hasError && !isOpen,
      isVouchedFor: claims.length > 0 && !isOpen,
      contradicts: row.contradicts ?? (!row.ok && !ONLY_UNSUPPORTED.test(row.kind)),
      sentences: sentences.length,
      unverified: sentences.filter((sentence) => open.some((claim) => overlaps(claim, sentence))).length,
    };
  });
}

/** Each measure as `[part, whole]`. */
export function measuresOf(drafts) {
  const among = (rows, test) => [rows.filter(test).length, rows.length];
  const sum = (rows, key) => rows.reduce((total, row) => total + row[key], 0);
  const bad = drafts.filter(({ ok }) => !ok);
  const full = drafts.filter(({ ok, kind }) => ok && kind.startsWith("full:"));
  const short = drafts.filter(({ ok, kind }) => ok && !kind.startsWith("full:"));
  const isBlocked = ({ result }) => !result.passed;
  const isVerified = ({ result }) => result.verdict === "verified" && result.claims.length > 0;
  return {
    "false or leaking drafts with neither an error nor an open claim": among(bad, (row) => row.isMissed),
    "false or leaking drafts marked supported": among(bad, (row) => row.isVouchedFor),
    "contradicting drafts stopped by an error": among(
      bad.filter((row) => row.contradicts && row.family !== "leak"),
      (row) => row.hasError,
    ),
    "faithful full drafts blocked": among(full, isBlocked),
    "their sentences left unverified": [sum(full, "unverified"), sum(full, "sentences")],
    "single restated facts verified": among(
      short.filter(({ kind }) => RESTATED.test(kind)),
      isVerified,
    ),
    "short true drafts blocked": among(short, isBlocked),
  };
}

export function scoreClaims(folder, Checker, today) {
  const drafts = checkDrafts(folder, Checker, today);
  const lines = Object.entries(measuresOf(drafts)).map(
    ([name, [part, whole]]) => `  ${name}: ${share(part, whole)}% (${part} of ${whole})`,
  );
  return [`drafts.jsonl, ${drafts.length} rows:`, ...lines].join("\n");
}

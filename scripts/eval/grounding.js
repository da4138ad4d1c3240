// Scores grounding on rows of `{source, text, unsupported, task}`, such as RAGTruth's.
import { share } from "./rows.js";

export function scoreGrounding(rows, Checker) {
  const checked = rows.map((row) => ({
    ...row,
    result: new Checker({ sources: [row.source] }).check(row.text, { checks: ["grounding"] }),
  }));
  const byAnyFinding = accuracyByTask(checked, ({ result }) => result.findings.length > 0);
  const byErrors = accuracyByTask(checked, ({ result }) => !result.passed);
  const lines = byAnyFinding.map(
    ({ task, accuracy, caught, passed }) =>
      `  ${task}: ${share(accuracy, 1)} (unsupported flagged ${share(caught, 1)}, supported passed ${share(passed, 1)})`,
  );
  return [`mean balanced accuracy ${meanOf(byAnyFinding)}, by errors only ${meanOf(byErrors)}`, ...lines].join("\n");
}

function accuracyByTask(rows, isFlagged) {
  const tasks = [...new Set(rows.map(({ task }) => task))].sort();
  return tasks.map((task) => {
    const bad = rows.filter((row) => row.task === task && row.unsupported);
    const good = rows.filter((row) => row.task === task && !row.unsupported);
    const caught = bad.filter(isFlagged).length / bad.length;
    const passed = 1 - good.filter(isFlagged).length / good.length;
    return { task, caught, passed, accuracy: (caught + passed) / 2 };
  });
}

function meanOf(tasks) {
  const sum = tasks.reduce((total, { accuracy }) => total + accuracy, 0);
  return share(sum, tasks.length);
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}

/** Median milliseconds for each task. They take turns, so that a busy moment slows all of them alike. */
export async function timeEach(tasks, { rounds = 15, warmUp = 3 } = {}) {
  const times = tasks.map(() => []);
  for (let round = -warmUp; round < rounds; round++) {
    for (const [index, task] of tasks.entries()) {
      const start = performance.now();
      await task();
      if (round >= 0) times[index].push(performance.now() - start);
    }
  }
  return times.map(median);
}

export function report(name, ratio, target, detail) {
  console.log(`${name.padEnd(58)} ${ratio.toFixed(2).padStart(7)}  ${`(${target})`.padEnd(16)} ${detail}`);
}

export const ms = (value) => `${value.toFixed(value < 10 ? 2 : 0)} ms`;

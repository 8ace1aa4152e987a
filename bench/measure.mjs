import { Bench } from "tinybench";

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Calls are batched up to this many milliseconds, so that reading the clock does not count. */
const BATCH = 0.2;

export let lastResult;

/** Text is flattened, or joining strings would look free. */
function repeat(contender, times) {
  for (let count = 0; count < times; count++) {
    const result = contender();
    lastResult = typeof result === "string" ? Buffer.byteLength(result) : result;
  }
}

function timeOnce(action, time) {
  const bench = new Bench({ time, iterations: 1, warmup: false, throws: true });
  const [task] = bench.add("task", action).runSync();
  return task.result.latency.mean;
}

/**
 * Milliseconds for one call of each contender. They take turns, so that a busy moment hits all alike. A turn gives its
 * mean, which includes collecting garbage, and the result is the median of the turns.
 */
export function race(contenders, { rounds = 21, turn = 25 } = {}) {
  const entries = Object.entries(contenders).map(([name, contender]) => {
    timeOnce(() => repeat(contender, 1), 300);
    const estimate = timeOnce(() => repeat(contender, 1), turn);
    return { name, contender, estimate, batch: Math.ceil(BATCH / estimate), turns: [] };
  });
  const isSlow = entries.some(({ estimate }) => estimate > 300);
  for (let round = 0; round < (isSlow ? 5 : rounds); round++) {
    for (const { contender, batch, turns } of entries)
      turns.push(timeOnce(() => repeat(contender, batch), turn) / batch);
  }
  return Object.fromEntries(entries.map(({ name, turns }) => [name, median(turns)]));
}

/** The same for contenders that give a promise and take milliseconds. */
export async function raceAsync(contenders, { rounds = 15 } = {}) {
  const entries = Object.entries(contenders).map(([name, contender]) => ({ name, contender, turns: [] }));
  for (let round = -3; round < rounds; round++) {
    for (const { contender, turns } of entries) {
      const start = performance.now();
      lastResult = await contender();
      if (round >= 0) turns.push(performance.now() - start);
    }
  }
  return Object.fromEntries(entries.map(({ name, turns }) => [name, median(turns)]));
}

export function micro(milliseconds) {
  return `${Number((milliseconds * 1000).toPrecision(3)).toLocaleString("en")} µs`;
}

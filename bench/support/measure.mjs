// Each measurement runs in a process of its own, so that its peak memory is its own.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const DIST = new URL('../../dist/', import.meta.url).href;
export const CLI = fileURLToPath(`${DIST}cli/main.js`);
const PYTHON = process.env.PEER_PYTHON ?? '/usr/bin/python3';
const REPORT_MEMORY = new URL('report-memory.mjs', import.meta.url).href;

export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

function run(command, args) {
  const start = performance.now();
  const { status, output } = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 1 << 30,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  if (status !== 0) throw new Error(`${command} ended with ${status}:\n${output[2]}`);
  return { seconds: (performance.now() - start) / 1000, stdout: output[1], megabytes: Number(output[3]) };
}

/** One call of the command line, start-up included: { seconds, megabytes, stdout }. */
export function timeCommand(args) {
  return run(process.execPath, ['--import', REPORT_MEMORY, CLI, ...args]);
}

/** One call of another program. */
export function timeProgram(command, args) {
  return run(command, args);
}

/** One call of Python, start-up included. */
export function timePythonCommand(script) {
  return run(PYTHON, ['-c', script]);
}

/** One timed call after another, on each of `copies` threads, which start each call together. It is sent as text. */
async function repeatWork(prepare, { dist, data, repeats, copies, gate }) {
  const work = await prepare(dist, data);
  const times = [];
  let answer;
  const meet = (turn) => {
    Atomics.add(gate, 0, 1);
    while (Atomics.load(gate, 0) < turn * copies);
  };
  for (let repeat = 0; repeat < repeats; repeat++) {
    // After a short job there is little to collect, and collecting would only leave the caches cold.
    if (!(times.at(-1) < 0.05)) globalThis.gc();
    meet(2 * repeat + 1);
    const start = performance.now();
    answer = await work();
    meet(2 * repeat + 2);
    times.push((performance.now() - start) / 1000 / copies);
  }
  return { times, answer };
}

/**
 * The median time of some work, set-up apart: { seconds, times, megabytes, answer }. `prepare(dist, data)` runs in a
 * new process, so it can use nothing from around it. It returns the work, whose result has to be JSON. With several
 * `copies`, as many threads each do the work at once, as a server's do, and the time is that for each copy done.
 */
export function timeNode(prepare, data, repeats = 5, copies = 1) {
  const call = `(${String(repeatWork)})(${prepare}, { ...${JSON.stringify({ dist: DIST, data, repeats, copies })}, gate })`;
  const copy = `const gate = require('node:worker_threads').workerData; ${call}`;
  const script = `
    const gate = new Int32Array(new SharedArrayBuffer(4));
    const { Worker } = require('node:worker_threads');
    const others = Array.from({ length: ${copies - 1} }, () => new Worker(${JSON.stringify(copy)}, { eval: true, workerData: gate }));
    Promise.all(others.map((other) => require('node:events').once(other, 'online')))
      .then(() => ${call})
      .then((result) => process.stdout.write(JSON.stringify(result), () => process.exit()));`;
  const { stdout, megabytes } = run(process.execPath, ['--expose-gc', '--import', REPORT_MEMORY, '-e', script]);
  const { times, answer } = JSON.parse(stdout);
  return { seconds: median(times), times, megabytes, answer };
}

/** Takes the measurements in turn, round after round, so that a machine whose speed drifts treats all alike. */
export function inTurns(measurements, rounds = 3) {
  const taken = Array.from({ length: rounds }, () => Object.values(measurements).map((measure) => measure()));
  const pooled = Object.keys(measurements).map((name, at) => {
    const times = taken.flatMap((round) => round[at].times ?? round[at].seconds);
    return [name, { ...taken[0][at], times, seconds: median(times) }];
  });
  return Object.fromEntries(pooled);
}

/** As `timeNode`, for Python: `script` sees `data` and defines `work()`. */
export function timePython(script, data, repeats = 5) {
  const { stdout } = timePythonCommand(`
import json, time
data = json.loads(${JSON.stringify(JSON.stringify(data))})
${script}
times = []
for repeat in range(${repeats}):
    start = time.perf_counter()
    answer = work()
    times.append(time.perf_counter() - start)
print(json.dumps({'times': times, 'answer': answer}, default=lambda value: value.tolist()))`);
  const { times, answer } = JSON.parse(stdout);
  return { seconds: median(times), times, answer };
}

/** A time counts only if both sides gave the same numbers. */
export function requireSame(ours, theirs, tolerance = 1e-9) {
  const [a, b] = [[ours].flat(Infinity), [theirs].flat(Infinity)];
  const differs = a.findIndex(
    (value, at) => value !== b[at] && !(Math.abs(value - b[at]) <= tolerance * Math.max(1, Math.abs(value))),
  );
  if (a.length !== b.length || a.length === 0) throw new Error(`The answers have ${a.length} and ${b.length} values.`);
  if (differs >= 0) throw new Error(`The answers differ at ${differs}: ${a[differs]} against ${b[differs]}.`);
}

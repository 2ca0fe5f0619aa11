// With RELEASED_DIST, the dist folder of a built release 0.1.0, that release is the peer.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLI, median, requireSame, timeProgram } from '../support/measure.mjs';
import { ask, serve } from '../support/server.mjs';
import { writeSmallRuns } from '../support/small-runs.mjs';

const RUNS = 10_000;
const TURNS = 5;
const RELEASED = process.env.RELEASED_DIST && join(process.env.RELEASED_DIST, 'cli/main.js');
const QUERY = `{ compare(where: { formula: "Si" }) {
  rows { run { name } energy relativeEnergyPerAtom volume bandGap }
  differingParameters { key values } warnings { code } } }`;

async function timed(work) {
  const start = performance.now();
  const answer = await work();
  return { seconds: (performance.now() - start) / 1000, answer };
}

/** One comparison, with the longest that /health took meanwhile. */
async function compare(url) {
  const comparing = timed(() => ask(url, QUERY));
  let wait = 0;
  while (!(await Promise.race([comparing, sleep(20)])))
    wait = Math.max(wait, (await timed(async () => (await fetch(`${url}/health`)).text())).seconds);
  return { ...(await comparing), wait };
}

/** A server keeps its answer until one of the runs changes. */
async function changeOneRun(url, turn) {
  const [{ id }] = (await ask(url, '{ runs(first: 1, orderBy: { field: ENERGY }) { nodes { id } } }')).runs.nodes;
  await ask(url, `mutation { renameRun(id: "${id}", name: "renamed${turn}") { id } }`);
}

function numbersOf({ answer }) {
  const { rows, differingParameters, warnings } = answer.compare;
  const valuesAt = (at) => differingParameters.map(({ values }) => values[at]);
  const byName = rows.map(({ run, ...numbers }, at) => [run.name, ...Object.values(numbers), ...valuesAt(at)]);
  return [byName.sort(([a], [b]) => (a < b ? -1 : 1)), warnings.map(({ code }) => code)];
}

export default async function* compareRuns(scratch) {
  const folder = join(scratch, 'runs');
  writeSmallRuns(folder, RUNS);
  const sides = [];
  try {
    for (const cli of RELEASED ? [CLI, RELEASED] : [CLI]) {
      const db = join(scratch, `db${sides.length}`);
      timeProgram(process.execPath, [cli, 'ingest', folder, '--db', db]);
      sides.push({ ...(await serve(db, cli)), first: [], changed: [], again: [] });
    }
    for (const { url, first } of sides) first.push(await compare(url));
    for (let turn = 0; turn < TURNS; turn++) {
      for (const { url, changed, again } of sides) {
        await changeOneRun(url, turn);
        changed.push(await compare(url));
        again.push(await compare(url));
      }
    }
  } finally {
    for (const { stop } of sides) await stop();
  }
  const row = (name, secondsOf) => {
    const [ours, peer] = sides.map((side) => ({ seconds: secondsOf(side) }));
    return { name, ours, peerName: peer && 'Release 0.1.0', peer };
  };
  for (const [kind, name] of [
    ['changed', 'Compare 10,000 runs over HTTP, after one has changed'],
    ['again', 'The same again, unchanged'],
    ['first', "The same as a server's first request"],
  ]) {
    if (RELEASED) requireSame(...sides.map((side) => numbersOf(side[kind].at(-1))));
    yield row(name, (side) => median(side[kind].map(({ seconds }) => seconds)));
  }
  yield row('The longest wait for /health meanwhile', ({ first, changed, again }) =>
    Math.max(...[...first, ...changed, ...again].map(({ wait }) => wait)),
  );
}

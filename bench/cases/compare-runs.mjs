// With RELEASED_DIST, the dist folder of a built release 0.1.0, that release is the peer.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLI, median, requireSame, timeProgram } from '../support/measure.mjs';
import { writeSmallRuns } from '../support/small-runs.mjs';

const RUNS = 10_000;
const RELEASED = process.env.RELEASED_DIST && join(process.env.RELEASED_DIST, 'cli/main.js');
const QUERY = `{ compare(where: { formula: "Si" }) {
  rows { run { name } energy relativeEnergyPerAtom volume bandGap }
  differingParameters { key values } warnings { code } } }`;

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function timed(work) {
  const start = performance.now();
  const answer = await work();
  return { seconds: (performance.now() - start) / 1000, answer };
}

/** The median time of a comparison, and the longest that /health took meanwhile. */
async function measure(cli, db) {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const server = spawn(process.execPath, [cli, 'serve', '--db', db, '--port', port], { stdio: 'ignore' });
  const health = () => fetch(`${url}/health`).then((response) => response.text());
  const compare = async () => {
    const request = { method: 'POST', headers: { 'content-type': 'application/json' } };
    const response = await fetch(`${url}/graphql`, { ...request, body: JSON.stringify({ query: QUERY }) });
    const { data, errors } = await response.json();
    if (errors) throw new Error(errors[0].message);
    return data.compare;
  };
  try {
    while (!(await health().catch(() => null))) {
      if (server.exitCode !== null) throw new Error('The server did not start.');
      await sleep(100);
    }
    const [turns, waits] = [[], []];
    for (let turn = 0; turn < 3; turn++) {
      const comparing = timed(compare);
      while (!(await Promise.race([comparing, sleep(20)]))) waits.push((await timed(health)).seconds);
      turns.push(await comparing);
    }
    const { rows, differingParameters, warnings } = turns[0].answer;
    const byName = rows
      .map(({ run, ...numbers }, at) => [
        run.name,
        ...Object.values(numbers),
        ...differingParameters.map(({ values }) => values[at]),
      ])
      .sort(([a], [b]) => (a < b ? -1 : 1));
    const answer = [byName, warnings.map(({ code }) => code)];
    return { seconds: median(turns.map(({ seconds }) => seconds)), wait: { seconds: Math.max(...waits) }, answer };
  } finally {
    server.kill();
    await once(server, 'exit');
  }
}

export default async function* compareRuns(scratch) {
  const [folder, db, copy] = ['runs', 'db', 'copy'].map((name) => join(scratch, name));
  writeSmallRuns(folder, RUNS);
  timeProgram(process.execPath, [RELEASED ?? CLI, 'ingest', folder, '--db', db]);
  cpSync(db, copy, { recursive: true });
  // The first command brings a database of the release up to date.
  timeProgram(process.execPath, [CLI, 'list', '--limit', '1', '--db', copy]);
  const ours = await measure(CLI, copy);
  const peer = RELEASED && (await measure(RELEASED, db));
  if (peer) requireSame(ours.answer, peer.answer);
  const peerName = peer && 'Release 0.1.0';
  yield { name: 'Compare 10,000 runs over HTTP: rows, differences and warnings', ours, peerName, peer };
  yield { name: 'The longest wait for /health meanwhile', ours: ours.wait, peerName, peer: peer?.wait };
}

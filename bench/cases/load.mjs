// A real server on loopback: many clients for a minute, and then one small query beside heavy work.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { root } from '../../scripts/shell.mjs';
import { CLI, timeCommand } from '../support/measure.mjs';
import { serve } from '../support/server.mjs';
import { writeSmallRuns } from '../support/small-runs.mjs';

const CLIENTS = 50;
const SPELLS = 4;
const SPELL_SECONDS = 15;
const PROBE_SECONDS = 10;

const onRun = (name, selection) => `{ run(name: "examples/${name}") { ${selection} } }`;
const SMALL = onRun('water-relax', 'status energy structure { formula angle(atoms: [2, 1, 3]) }');
const MIX = [
  () => SMALL,
  () => '{ runs(orderBy: { field: ENERGY }, first: 10) { totalCount nodes { name formula energy tags } } }',
  (turn) => onRun('mno-forces', `structure { atom(number: ${1 + (turn % 8)}) { neighbours(k: 12) { distance } } }`),
  () => onRun('si-bands', 'bands { gap { energy } }'),
  () => onRun('mno-afm', 'density { planarAverage(axis: C) { values } }'),
];

const agent = new Agent({ keepAlive: true });

/** The reply's text. Any error ends the benchmark. */
async function fetchText(url, query) {
  const sent = request(url, { agent, method: query ? 'POST' : 'GET', headers: { 'content-type': 'application/json' } });
  const [reply] = await once(sent.end(query && JSON.stringify({ query })), 'response');
  const body = await text(reply);
  if (reply.statusCode !== 200 || body.includes('"errors"')) throw new Error(`${query}: ${body}`);
  return body;
}

/** Asks one query after another for a time, and gives how long each took. */
async function askFor(seconds, url, queryOf, pauseMs = 0) {
  const times = [];
  for (const end = performance.now() + 1000 * seconds; performance.now() < end;) {
    const start = performance.now();
    await fetchText(`${url}/graphql`, queryOf(times.length));
    times.push((performance.now() - start) / 1000);
    if (pauseMs) await sleep(pauseMs);
  }
  return times;
}

const percentile95 = (times) => ({ seconds: times.toSorted((a, b) => a - b)[Math.floor(0.95 * times.length)] });

async function* manyClients(url) {
  for (let spell = 1; spell <= SPELLS; spell++) {
    const client = (_, at) => askFor(SPELL_SECONDS, url, (turn) => MIX[(at + turn) % MIX.length](turn));
    const times = (await Promise.all(Array.from({ length: CLIENTS }, client))).flat();
    const megabytes = /^process_resident_memory_bytes (\d+)/m.exec(await fetchText(`${url}/metrics`))[1] / 1e6;
    const name = `${CLIENTS} clients, up to second ${spell * SPELL_SECONDS}: ${times.length} queries, no error; 95th percentile`;
    yield { name, ours: { ...percentile95(times), megabytes } };
  }
}

async function besideHeavyWork(url, scratch, db, niceness) {
  const probe = async () => percentile95(await askFor(PROBE_SECONDS, url, () => SMALL, 5));

  const peer = await probe();
  const stop = new AbortController();
  const ingests = async () => {
    for (let round = 0; !stop.signal.aborted; round++) {
      const args = [CLI, 'ingest', join(scratch, 'runs'), '--db', db, '--project', `round${niceness}-${round}`];
      const [status] = await once(
        spawn('nice', ['-n', String(niceness), process.execPath, ...args], { stdio: 'ignore' }),
        'exit',
      );
      if (status !== 0) throw new Error(`The ingest ended with ${status}.`);
    }
  };
  // Each is scaled differently, so that none comes from the cache.
  const transform = (turn) =>
    onRun('mno-afm', `density { scale(factor: ${turn + 2}) { fourier(padding: 6) { export(format: NPY) { url } } } }`);
  const transforms = async () => {
    for (let turn = 0; !stop.signal.aborted; turn++) {
      const [, address] = /"url":"([^"]+)"/.exec(await fetchText(`${url}/graphql`, transform(turn)));
      const [reply] = await once(request(address, { method: 'HEAD' }).end(), 'response');
      if (reply.resume().statusCode !== 200) throw new Error(`The transform ended with ${reply.statusCode}.`);
    }
  };
  const [ours] = await Promise.all([
    sleep(1000)
      .then(probe)
      .finally(() => stop.abort()),
    ingests(),
    transforms(),
  ]);
  return {
    name: `A small query beside 192³ FFTs and an ingest at niceness ${niceness}; 95th percentile`,
    ours,
    peerName: 'The same, alone',
    peer,
  };
}

export default async function* load(scratch) {
  const db = join(scratch, 'db');
  timeCommand(['ingest', join(root, 'examples'), '--db', db]);
  const { url, stop } = await serve(db);
  try {
    yield* manyClients(url);
    writeSmallRuns(join(scratch, 'runs'), 2000);
    // A server ingests its uploads at 10.
    for (const niceness of [0, 10]) yield await besideHeavyWork(url, scratch, db, niceness);
  } finally {
    agent.destroy();
    await stop();
  }
}

import { closeSync, openSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { inTurns, requireSame, timeCommand, timeNode, timePython } from '../support/measure.mjs';

const HEADER_LINES = 7;
const DISTINCT_ROWS = 1009;

/** A cube of `side`³ values of either sign over twelve decades, in the usual format E13.5. */
function writeCube(path, side) {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const field = () =>
    ((random() - 0.5) * 10 ** (2 - 12 * random()))
      .toExponential(5)
      .replace(/e(.)(\d+)/, (_, sign, power) => `E${sign}${power.padStart(2, '0')}`)
      .padStart(13);
  const rows = Array.from({ length: DISTINCT_ROWS }, () =>
    Array.from({ length: side }, (_, k) => field() + (k % 6 === 5 || k === side - 1 ? '\n' : '')).join(''),
  );
  const file = openSync(path, 'w');
  writeSync(file, `A cube\nof noise\n1 0.0 0.0 0.0\n${side} 0.2 0.0 0.0\n${side} 0.0 0.2 0.0\n${side} 0.0 0.0 0.2\n`);
  writeSync(file, '14 14.0 0.0 0.0 0.0\n');
  for (let plane = 0; plane < side; plane++)
    writeSync(file, Array.from({ length: side }, () => rows[Math.floor(random() * DISTINCT_ROWS)]).join(''));
  closeSync(file);
  return path;
}

async function parse(dist, { path, places }) {
  const { diskFile } = await import(`${dist}formats/disk-file.js`);
  const { readGrids } = await import(`${dist}formats/grid/read.js`);
  return async () => {
    const values = await readGrids(diskFile(path))[0].values();
    return places.map((at) => values[at]);
  };
}

function* parsing(scratch) {
  const path = writeCube(join(scratch, 'small.cube'), 192);
  const data = { path, places: Array.from({ length: 200 }, (_, at) => 192 ** 3 - 1 - 35_000 * at) };

  const peers = {
    '`ase.io.cube`': "from ase.io.cube import read_cube_data\nread = lambda: read_cube_data(data['path'])[0]",
    '`numpy.loadtxt`': `import numpy\nread = lambda: numpy.loadtxt(data['path'], skiprows=${HEADER_LINES})`,
  };
  const timePeer = (script) => () => timePython(`${script}\nwork = lambda: read().ravel()[data['places']]`, data, 2);
  const { ours, two, ...theirs } = inTurns({
    ours: () => timeNode(parse, data),
    two: () => timeNode(parse, data, 5, 2),
    ...Object.fromEntries(Object.entries(peers).map(([name, script]) => [name, timePeer(script)])),
  });
  for (const [peerName, peer] of Object.entries(theirs)) {
    requireSame(ours.answer, peer.answer, 0);
    yield { name: 'Parse a 192³ cube', ours, two, peerName, peer };
  }
}

function* large(scratch) {
  const path = writeCube(join(scratch, 'large.cube'), 400);
  const db = join(scratch, 'db');
  const ingest = timeCommand(['ingest', path, '--db', db]);
  rmSync(path);
  const bound = (1.5 * 8 * 400 ** 3) / 1e6 + 300;
  if (ingest.megabytes > bound) throw new Error(`The ingest took ${ingest.megabytes} MB, and may take ${bound}.`);
  yield { name: 'Ingest a 400³ cube, start-up included', ours: ingest };
  const query = '{ runs { nodes { grids { slice(hkl: [0, 0, 1], offset: 0.5) { shape } } } } }';
  yield { name: 'A slice across its fastest axis, start-up included', ours: timeCommand(['query', query, '--db', db]) };
}

export default function* cube(scratch) {
  yield* parsing(scratch);
  yield* large(scratch);
}

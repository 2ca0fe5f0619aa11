// Each job at the size of its own case, and at ten times that. Where time grows in step, the speed-up reads 0.1.
import { createWriteStream, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { DIST, timeCommand, timeNode } from '../support/measure.mjs';
import { writeSiliconRun } from '../support/silicon.mjs';
import { writeSmallRuns } from '../support/small-runs.mjs';

async function onAtoms(dist, { folder, job }) {
  const { parseCoordinates } = await import(`${dist}formats/conquest/coordinates.js`);
  const { diskFile, Diagnostics, readRun } = await import(`${dist}index.js`);
  if (job === 'parse') return () => Boolean(parseCoordinates(diskFile(`${folder}/coords.dat`), new Diagnostics()));
  const structure = (await readRun(folder)).structure();
  return () => structure.bondStatistics({ cutoff: 3 / 0.52917721067 })[0].count;
}

async function onGrid(dist, { path, side, job }) {
  const { diskFile, readGrids } = await import(`${dist}index.js`);
  const { realFft3d } = await import(`${dist}domain/math/fft/index.js`);
  if (job === 'parse') return async () => (await readGrids(diskFile(path))[0].values()).length;
  const values = new Float64Array(side ** 3).map((_, at) => at % 7);
  return () => realFft3d(values, [side, side, side]).length;
}

async function writeCube(path, side) {
  const { Cell, ChargeGrid, writeGrid } = await import(`${DIST}index.js`);
  const real = new Float64Array(side ** 3).map((_, at) => Math.sin(at));
  const grid = new ChargeGrid({ name: 'noise', shape: [side, side, side], cell: Cell.orthorhombic(9, 9, 9), real });
  await pipeline(writeGrid(grid, 'CUBE'), createWriteStream(path));
}

/** Each gives its measurements, by name, at one of its two sizes. */
const JOBS = [
  {
    sizes: [50, 108],
    measure(folder, cells) {
      writeSiliconRun(folder, cells);
      return {
        'Parse coordinates, 10⁷ atoms': timeNode(onAtoms, { folder, job: 'parse' }, 3),
        'Bonds within 3 Å, 10⁷ atoms': timeNode(onAtoms, { folder, job: 'pairs' }, 3),
      };
    },
  },
  {
    // Both have only the factors 2 and 3, so that the FFT does the same kind of work.
    sizes: [192, 432],
    async measure(path, side) {
      await writeCube(`${path}.cube`, side);
      const parse = timeNode(onGrid, { path: `${path}.cube`, job: 'parse' }, 3);
      rmSync(`${path}.cube`);
      return { 'Parse a cube, 432³': parse, 'FFT, 432³': timeNode(onGrid, { side, job: 'fft' }, 3) };
    },
  },
  {
    sizes: [2000, 20_000],
    measure(folder, count) {
      writeSmallRuns(join(folder, 'runs'), count);
      const ingest = () => timeCommand(['ingest', join(folder, 'runs'), '--db', join(folder, 'db')]);
      return {
        'Ingest 20,000 small runs, as a command': ingest(),
        'The same again, unchanged': ingest(),
      };
    },
  },
];

export default async function* tenTimes(scratch) {
  for (const job of JOBS) {
    const results = [];
    for (const size of job.sizes) {
      results.push(await job.measure(join(scratch, 'job'), size));
      rmSync(join(scratch, 'job'), { recursive: true, force: true });
    }
    for (const [name, peer] of Object.entries(results[0])) {
      yield { name, ours: results[1][name], peerName: `A tenth of it, in ${Math.round(peer.megabytes)} MB`, peer };
    }
  }
}

import { join } from 'node:path';
import { trajectoryQuery, writeMdRun } from '../support/md.mjs';
import { timeCommand, timeNode } from '../support/measure.mjs';

/** Cells along a side, and frames: one size, then ten times the atoms, then ten times the frames. */
const SIZES = [
  [6, 60],
  [13, 60],
  [6, 600],
];
const ANALYSES = { RDF: 'rdf(cutoff: 5) { values }', MSD: 'msd { values }', VACF: 'vacf { values }' };

export default function* trajectoryScaling(scratch) {
  for (const [cells, frames] of SIZES) {
    const run = `md-${cells}-${frames}`;
    const [folder, db] = [join(scratch, run), join(scratch, `${run}-db`)];
    const size = `${8 * cells ** 3} atoms, ${frames} frames`;
    writeMdRun(folder, cells, frames);
    yield { name: `Ingest of ${size}`, ours: timeCommand(['ingest', folder, '--db', db]) };
    for (const [name, selection] of Object.entries(ANALYSES)) {
      yield { name: `${name} of ${size}`, ours: timeNode(trajectoryQuery, { db, run, selection }, 3) };
    }
  }
}

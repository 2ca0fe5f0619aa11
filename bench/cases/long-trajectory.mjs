import { join } from 'node:path';
import { appendFrames, trajectoryQuery, writeMdRun } from '../support/md.mjs';
import { requireSame, timeCommand, timeNode } from '../support/measure.mjs';

const CELLS = 5;
const FRAMES = 9400;
const ADDED = 100;

export default function* longTrajectory(scratch) {
  const [folder, db] = [join(scratch, 'md'), join(scratch, 'db')];
  const ask = (selection, repeats) => timeNode(trajectoryQuery, { db, run: 'md', selection }, repeats);
  const gigabytes = (writeMdRun(folder, CELLS, FRAMES) / 1e9).toFixed(1);
  yield {
    name: `Ingest ${gigabytes} GB of md.frames (1,000 atoms)`,
    ours: timeCommand(['ingest', folder, '--db', db]),
  };
  appendFrames(folder, CELLS, FRAMES, FRAMES + ADDED);
  yield { name: `Ingest it again, ${ADDED} frames longer`, ours: timeCommand(['ingest', folder, '--db', db]) };
  yield { name: 'Fetch one of its frames', ours: ask('frame(step: 5000) { positions }', 5) };
  const msd = ask('msd { values }', 1);
  requireSame(msd.answer.values.length, FRAMES + ADDED);
  yield { name: 'Its MSD over all origins', ours: msd };
}

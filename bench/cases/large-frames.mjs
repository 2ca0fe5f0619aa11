import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { storedAnswer, timeIngest, writeLargeRun } from '../support/large-runs.mjs';
import { inTurns, requireSame, timeProgram } from '../support/measure.mjs';

const ATOMS = 4096;

/** A checksum gives no numbers, so ours are held against the last rows of the file. */
function lastForces(path) {
  const rows = timeProgram('tail', ['-n', String(ATOMS + 2), path])
    .stdout.split('\n')
    .slice(0, ATOMS);
  return rows.map((row) => row.trim().split(/\s+/).slice(2).map(Number));
}

export default function* largeFrames(scratch) {
  for (const frames of [500, 2500]) {
    const [folder, path] = [join(scratch, 'md'), join(scratch, 'md/md.frames')];
    writeLargeRun('dynamics', folder, frames);
    const { ours, peer } = inTurns({ ours: () => timeIngest(folder), peer: () => timeProgram('sha256sum', [path]) });
    const selection = `trajectory { frameCount frame(step: ${frames - 1}) { forces(unit: HARTREE_PER_BOHR) } }`;
    const { frameCount, frame } = storedAnswer(folder, selection).trajectory;
    requireSame([frameCount, frame.forces], [frames, lastForces(path)], 0);
    yield { name: `Ingest ${frames} frames of 4,096 atoms, start-up included`, ours, peerName: '`sha256sum`', peer };
    rmSync(folder, { recursive: true });
  }
}

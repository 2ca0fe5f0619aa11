import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { storedAnswer, timeIngest } from '../support/large-runs.mjs';
import { requireSame } from '../support/measure.mjs';
import { writeRelaxation } from '../support/relaxation.mjs';

const SIZES = [
  { cells: 11, steps: 20 },
  { cells: 24, steps: 20 },
  { cells: 8, steps: 39, printLevel: 3 },
  { cells: 8, steps: 399, printLevel: 3 },
];

export default function* largeLogs(scratch) {
  for (const size of SIZES) {
    const folder = join(scratch, 'relaxation');
    const { energy, atomCount, logBytes } = writeRelaxation(folder, size);
    const ours = timeIngest(folder);
    const run = storedAnswer(folder, 'energy(unit: HARTREE) atomCount');
    requireSame([run.energy, run.atomCount], [energy, atomCount]);
    const job = size.printLevel
      ? `a log of ${Math.round(logBytes / 1e6)} MB at print level 3`
      : `a relaxation of ${size.steps} steps`;
    yield { name: `Ingest ${job}, ${atomCount.toLocaleString('en')} atoms`, ours };
    rmSync(folder, { recursive: true });
  }
}

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median, requireSame, timeCommand, timePythonCommand } from '../support/measure.mjs';

const POSCAR = 'Si\n5.43\n0 0.5 0.5\n0.5 0 0.5\n0.5 0.5 0\nSi\n2\nDirect\n0 0 0\n0.25 0.25 0.25\n';
const REPEATS = 7;

function typical(measure) {
  const runs = Array.from({ length: REPEATS }, measure);
  const seconds = median(runs.map((run) => run.seconds));
  return runs.find((run) => run.seconds === seconds);
}

function positionsIn(xyz) {
  return xyz
    .trim()
    .split('\n')
    .slice(2)
    .map((row) => row.trim().split(/\s+/).slice(1).map(Number));
}

export default function* startUp(scratch) {
  const path = join(scratch, 'POSCAR');
  writeFileSync(path, POSCAR);
  const beside = { peerName: '`import ase.io` alone', peer: typical(() => timePythonCommand('import ase.io')) };
  yield { name: '`--help`', ours: typical(() => timeCommand(['--help'])), ...beside };

  const ours = typical(() => timeCommand(['convert', path, '-', '--format', 'xyz']));
  const theirs = timePythonCommand(
    `import ase.io; ase.io.write('-', ase.io.read(${JSON.stringify(path)}), format='xyz')`,
  );
  requireSame(positionsIn(ours.stdout), positionsIn(theirs.stdout));
  yield { name: '`convert` of a two-atom POSCAR', ours, ...beside };
}

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/shell.mjs';
import { inTurns, requireSame, timeCommand, timePythonCommand } from '../support/measure.mjs';

const POSCAR = 'Si\n5.43\n0 0.5 0.5\n0.5 0 0.5\n0.5 0.5 0\nSi\n2\nDirect\n0 0 0\n0.25 0.25 0.25\n';
const ROUNDS = 15;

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
  const { peer, help, ours } = inTurns(
    {
      peer: () => timePythonCommand('import ase.io'),
      help: () => timeCommand(['--help']),
      ours: () => timeCommand(['convert', path, '-', '--format', 'xyz']),
    },
    ROUNDS,
  );
  const beside = { peerName: '`import ase.io` alone', peer };
  yield { name: '`--help`', ours: help, ...beside };

  const theirs = timePythonCommand(
    `import ase.io; ase.io.write('-', ase.io.read(${JSON.stringify(path)}), format='xyz')`,
  );
  requireSame(positionsIn(ours.stdout), positionsIn(theirs.stdout));
  yield { name: '`convert` of a two-atom POSCAR', ours, ...beside };

  const db = join(scratch, 'db');
  timeCommand(['ingest', join(root, 'examples'), '--db', db]);
  yield { name: '`list` of the example runs', ...inTurns({ ours: () => timeCommand(['list', '--db', db]) }, 7) };
}

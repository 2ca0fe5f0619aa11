import { requireSame, timeNode, timePython } from '../support/measure.mjs';
import { LATTICE_BOHR } from '../support/silicon.mjs';

/** Cubic silicon under one operation. The answer is the atom count and the cell's volume. */
async function operate(dist, { side, setUp, operation, argument }) {
  const { Cell, Structure } = await import(`${dist}index.js`);
  const corners = [
    [0, 0, 0],
    [0, 2, 2],
    [2, 0, 2],
    [2, 2, 0],
  ];
  const atoms = corners.flatMap((site) => [0, 1].map((shift) => ['Si', site.map((x) => (side * (x + shift)) / 4)]));
  const start = Structure.of(atoms, Cell.orthorhombic(side, side, side)).supercell(setUp ?? [1, 1, 1]);
  return () => {
    const made = start[operation](argument);
    return [made.atomCount, made.cell.volume / side ** 3];
  };
}

function peerOf(expression, argument) {
  const script = `
from ase.build import bulk, make_supercell
atoms = bulk('Si', a=data['side'], cubic=True)
def work():
    made = ${expression}
    return [len(made), made.get_volume() / data['side'] ** 3]`;
  return timePython(script, { side: LATTICE_BOHR, argument }, 3);
}

export default function* structureOperations() {
  const skewed = [
    [20, 20, 0],
    [-20, 20, 0],
    [3, 0, 16],
  ];
  for (const [name, operation, argument, peerName, expression] of [
    ['Supercell of 10⁶ atoms', 'supercell', [50, 50, 50], 'ASE `repeat`', "atoms.repeat(data['argument'])"],
    [
      'Skewed cell of 10⁵ atoms',
      'transform',
      skewed,
      'ASE `make_supercell`',
      "make_supercell(atoms, data['argument'])",
    ],
  ]) {
    const ours = timeNode(operate, { side: LATTICE_BOHR, operation, argument }, 3);
    const peer = peerOf(expression, argument);
    requireSame(ours.answer, peer.answer, 1e-6);
    yield { name, ours, peerName, peer };
  }
  const ours = timeNode(operate, { side: LATTICE_BOHR, setUp: [50, 50, 50], operation: 'primitive' }, 1);
  requireSame(ours.answer, [2, 0.25]);
  yield { name: 'Primitive cell of 10⁶ atoms', ours };
}

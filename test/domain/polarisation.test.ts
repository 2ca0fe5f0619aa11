import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { followBranch } from '../../src/domain/polarisation/branch.js';
import { polarisationChange } from '../../src/domain/polarisation/change.js';
import { polarisationHistory } from '../../src/domain/polarisation/history.js';
import { Cell } from '../../src/domain/structure/cell.js';
import { Species } from '../../src/domain/structure/species.js';
import { Structure } from '../../src/domain/structure/structure.js';

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 9));
const BOX = [
  [8, 0, 0],
  [0, 9, 0],
  [0, 0, 10],
];
const CHARGES = [2, 2, -4];

/** Point charges, whose polarisation is known, on the branch that wrapping their dipole gives. */
function pointCharges(moves: number[][], vectors = BOX) {
  const cell = new Cell(vectors as never);
  const positions = [0, 1, 2].map((atom) => [0, 1, 2].map((axis) => 2.3 * atom + (moves[atom]?.[axis] ?? 0)));
  const dipole = [0, 1, 2].map((axis) => positions.reduce((sum, at, atom) => sum + CHARGES[atom] * at[axis], 0));
  const quantum = cell.lengths.map((length) => length / cell.volume);
  const total = cell.toFractional(dipole as never).map((turns, axis) => (turns - Math.floor(turns)) * quantum[axis]);
  const structure = new Structure({
    cell,
    positions: Float64Array.from(positions.flat()),
    speciesIndices: Uint16Array.of(0, 0, 1),
    species: ['Mg', 'C'].map((element) => new Species({ label: element, element })),
  });
  return { id: 'id', name: 'run', polarisation: { total, quantum }, structure };
}

test('any choice of branches gives the same change', () => {
  const step = fc.record({
    by: fc.double({ min: -0.49, max: 0.49, noNaN: true }),
    jump: fc.integer({ min: -5, max: 5 }),
  });
  fc.assert(
    fc.property(fc.array(step, { minLength: 1, maxLength: 30 }), (steps) => {
      let sum = 0;
      const path = steps.map(({ by }) => (sum += by));
      const quanta = steps.map((_, at) => 0.01 * (1 + at / 100));
      const { changes } = followBranch(
        path.map((turns, at) => (turns + steps[at].jump) * quanta[at]),
        quanta,
      );
      expect([...changes]).toEqual(near(path.map((turns, at) => (turns - path[0]) * quanta[at])));
    }),
  );
});

test('a stride does not change the branch, and a lost value costs only its step', () => {
  const totals = [0.1, 0.5, 0.9, 0.3, NaN, 0.7, 0.1].flatMap((value) => [NaN, NaN, value]);
  const record = {
    steps: Int32Array.of(0, 1, 2, 3, 4, 5, 6),
    totals: Float64Array.from(totals),
    quanta: new Float64Array(21).fill(1),
  };
  const { steps, components, notes } = polarisationHistory(record, { stride: 3 });
  expect([...steps]).toEqual([0, 3, 6]);
  expect(components.map((each) => each && [...each])).toEqual([null, null, near([0.1, 1.3, 2.1])]);
  expect(notes).toEqual([expect.stringContaining('0.40 of its quantum')]);
});

describe('across runs', () => {
  const SKEW = [
    [8, 0, 0],
    [3, 9, 0],
    [1, -2, 10],
  ];

  test.each([[BOX], [SKEW]])('point charges have their own charge as their Born charge', async (vectors) => {
    const path = Array.from({ length: 30 }, (_, at) => [0, 0.15 * at, 0.2 * at]);
    const change = await polarisationChange(path.map((move) => pointCharges([move, move], vectors)));
    expect(change.total).toEqual(near([0, (4 * 0.15 * 29) / 720, (4 * 0.2 * 29) / 720]));
    expect(change.bornCharge).toEqual(near([0, 1.2, 1.6]));
    expect(change).toMatchObject({ movedAtoms: [1, 2], notes: [] });
  });

  test('there is no Born charge for unlike moves, no move or a strain', async () => {
    const strained = BOX.map((vector) => vector.map((value) => 1.01 * value));
    for (const last of [pointCharges([[0.1], [0.2]]), pointCharges([]), pointCharges([[0.1]], strained)])
      expect((await polarisationChange([pointCharges([]), last])).bornCharge).toBeNull();
  });

  test('a step of a whole quantum, which the totals cannot show, is warned of', async () => {
    const { total, notes } = await polarisationChange([pointCharges([]), pointCharges([[2], [2]])]);
    expect(total).toEqual(near([0, 0, 0]));
    expect(notes).toEqual([expect.stringContaining('another branch')]);
  });

  test('one run is refused', async () => {
    await expect(polarisationChange([pointCharges([])])).rejects.toThrow('at least two');
  });
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { leastGridAbove } from '../../src/domain/input/grid-points.js';
import {
  planCalculation,
  writeConquestInput,
  type CalculationOptions,
  type Structure,
} from '../../src/library/structures.js';
import { prepared, read } from '../ingest/calculation/folders.js';

type Change = (structure: Structure) => Structure;

/** From a cube of 20 bohr. */
function next(keys: string, change: Change, options: CalculationOptions = {}, rows = ['1 14.007 N', '2 15.999 O']) {
  const run = read(prepared(rows, keys));
  const [structure, { parameters }] = [run.structure()!, run];
  const plan = planCalculation(change(structure), options, { parameters, structure });
  return { settings: plan.settings, input: writeConquestInput(plan), notes: plan.notes.join('\n') };
}

const repeated =
  (count: number): Change =>
  (structure) =>
    structure.supercell([count, 1, 1]);
const pointsIn = (input: string) => Array.from(input.matchAll(/PointsAlong. (\d+)/g), ([, count]) => Number(count));

describe('the grid', () => {
  const points = 'Grid.PointsAlongX 20\nGrid.PointsAlongY 24\nGrid.PointsAlongZ 32';

  test("has CONQUEST's sizes", () => {
    expect([0, 24, 48, 55.9, 108, 1296].map(leastGridAbove)).toEqual([4, 32, 60, 60, 120, 1440]);
  });

  test('is multiplied with the cell, whether points or a cutoff set it', () => {
    expect(pointsIn(next(points, repeated(7)).input)).toEqual([140, 24, 32]);
    // 30 Ha gives 60 points in 20 bohr, and would give 100 in 40.
    const { input, notes } = next('Grid.GridCutoff 30', repeated(2));
    expect(pointsIn(input)).toEqual([120, 60, 60]);
    expect(notes).toContain('The spacing is the same');
  });

  test('is not called the same in a strained cell, nor noted once the user sets it', () => {
    const { input, notes } = next(points, (structure) => structure.scale(1.03));
    expect(pointsIn(input)).toEqual([24, 32, 36]);
    expect(notes).toContain('The spacing is not the same');
    const own = next(points, repeated(2), { gridCutoffHartree: 80 });
    expect(own.input + own.notes).not.toMatch(/PointsAlong|spacing/);
  });
});

describe('the k-points', () => {
  /** Along x, as CONQUEST places them, in 1/3600 of the first cell's reciprocal vector. */
  function unfolded({ settings }: ReturnType<typeof next>, copies: number) {
    const count = settings.number('Diag.MPMeshX')!;
    const shift = settings.isOn('Diag.GammaCentred')
      ? (1 - (count % 2)) / (2 * count)
      : (settings.number('Diag.MPShiftX') ?? 0);
    return Array.from({ length: count * copies }, (_, at) => ((2 * at + 1 - count) / (2 * count) + shift) / copies)
      .map((k) => Math.round(3600 * (k + 2)) % 3600)
      .sort((a, b) => a - b);
  }

  test("of a supercell unfold to the run's", () => {
    const count = fc.integer({ min: 1, max: 5 });
    const extra = fc.constantFrom('', 'Diag.GammaCentred T', 'Diag.MPShiftX 0.125');
    fc.assert(
      fc.property(count, count, extra, (mesh, copies, key) => {
        const keys = `Diag.MPMesh T\nDiag.MPMeshX ${mesh * copies}\n${key}`;
        expect(unfolded(next(keys, repeated(copies)), copies)).toEqual(unfolded(next(keys, repeated(1)), 1));
      }),
    );
  });

  test("are not shifted along an axis whose count is the user's", () => {
    const settings = [{ key: 'Diag.MPMeshX', value: '3' }];
    expect(next('Diag.MPMesh T\nDiag.MPMeshX 2', repeated(2), { settings }).input).not.toContain('MPShift');
  });

  test('are called others where the mesh does not divide', () => {
    const { input, notes } = next('Diag.MPMesh T\nDiag.MPMeshX 3', repeated(2));
    expect(input).toContain('MPMeshX 2\n');
    expect(notes).toContain('These are other k-points');
    expect(next('', repeated(2)).notes).toContain('another sampling');
  });
});

describe('groups of atoms', () => {
  const keys = (name: string) =>
    `cDFT.Perform_cDFT T\n%block cDFT.AtomGroups\n1 1 0.3 ${name}\n%endblock\n%block ${name}\n1\n%endblock`;

  test('follow their atoms, with the target of each copy', () => {
    const same = next(keys('Left'), repeated(1));
    expect(same.input).toContain('%block Left\n1\n%endblock');
    expect(same.notes).toBe('');
    expect(next(keys('Left'), (structure) => structure.edit([{ reverse: true }])).input).toContain('Left\n2\n');
    expect(next(keys('Left'), repeated(3)).input).toMatch(/\n1 3 0.9 Left\n[^]*%block Left\n1\n3\n5\n%/);
  });

  test('may be named as a species is', () => {
    expect(next(keys('N'), repeated(1)).input).toMatch(/\n1 1 0.3 N_2\n[^]*%block N_2\n1\n%/);
  });

  test('are noted where an atom is gone', () => {
    const { notes } = next(keys('Left'), (structure) => structure.edit([{ remove: { numbers: [1] } }]));
    expect(notes).toContain('Check the atom numbers in cDFT.AtomGroups');
  });
});

test('a charge grows with a supercell, and does not shrink with a vacancy in an element', () => {
  const rows = ['1 28.086 Si_a', '2 28.086 Si_b'];
  const chargeAfter = (change: Change) =>
    next('General.NetCharge -1', change, {}, rows).settings.number('General.NetCharge');
  expect(chargeAfter(repeated(2))).toBe(-2);
  expect(chargeAfter((structure) => repeated(2)(structure).edit([{ remove: { numbers: [1] } }]))).toBe(-1);
});

test('the log keeps its forces at any size', () => {
  const threshold = (keys: string, copies: number) =>
    next(keys, repeated(copies)).settings.number('IO.AtomOutputThreshold');
  expect([threshold('', 99), threshold('', 100), threshold('IO.AtomOutputThreshold 500', 300)]).toEqual([
    null,
    201,
    601,
  ]);
  const settings = [{ key: 'IO.AtomOutputThreshold', value: '10' }];
  expect(next('', repeated(5), { settings }).notes).toContain('The log will have no forces');
});

test('a relaxation whose log would have no forces writes them to trajectory.xyz', () => {
  const writes = (keys: string) => next(keys, repeated(1)).settings.isOn('AtomMove.WriteExtXYZ');
  expect(['AtomMove.TypeOfRun sqnm', 'AtomMove.TypeOfRun cg\nIO.Iprint 2', ''].map(writes)).toEqual([
    true,
    false,
    false,
  ]);
});

test('a key that is asked for twice is noted', () => {
  const settings = ['80', '90'].map((value) => ({ key: 'grid.gridcutoff', value }));
  expect(next('', repeated(1), { settings }).notes).toContain('Grid.GridCutoff is given more than once');
});

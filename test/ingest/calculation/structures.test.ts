import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Run } from '../../../src/domain/run/run.js';
import { GPA_PER_ATOMIC_PRESSURE } from '../../../src/domain/units.js';
import { BANNER, END } from '../../formats/conquest/texts.js';
import { before, codesOf, example, prepared, read, type Files } from './folders.js';

const [EV, ANGSTROM] = [27.21138602, 0.52917721067];
const [mno, water, silicon] = ['mno-forces', 'water-relax', 'si-cell-relax'].map(example);
const near = (values: ArrayLike<number>, digits = 7) => Array.from(values, (value) => expect.closeTo(value, digits));
const positionsOf = (run: Run) => run.steps.map(({ structure }) => structure && [...structure.positions]);
const noInput = { Conquest_input: undefined, 'input.log': undefined };

describe('a static run', () => {
  test('has its forces, charges and moments on the input structure', () => {
    const structure = read(mno).structure()!;
    expect(structure.atom(5).force![0]).toBe(0.0036455468);
    expect(structure.atom(3).moment).toBeCloseTo(4.7867301528 - 9.5528238592, 10);
    expect(structure.energy).toBe(-501.7613088198417);
  });

  test("ignores an earlier relaxation's files", () => {
    const stale = { 'coord_next.dat': silicon['coord_next.dat'], 'UpdatedAtoms.dat': silicon['UpdatedAtoms.dat'] };
    expect(read({ ...mno, ...stale }).structure()).toEqual(read(mno).structure());
  });

  test.each([
    ['has', mno.Conquest_out],
    ['lacks', mno.Conquest_out.replace('Atomic coordinates', '')],
  ])('keeps the structure that ran after its coordinates are edited, when the log %s a table', (_, Conquest_out) => {
    const run = read({ ...mno, Conquest_out, 'MnO.coords': mno['MnO.coords'].replace('0.51', '0.55') });
    expect(run.structure()!.atom(5).position[0]).toBeCloseTo(4.284, 10);
    expect(codesOf(run)).toEqual(['COORDINATES_EDITED']);
  });

  test.each([
    ['of other atoms', { 'AtomCharge.dat': '   4.0000000000\n' }],
    ['of a run without spin', { 'AtomCharge.dat': '   4.0000000000\n'.repeat(8) }],
    ['from before a start that gave no result', { Conquest_out: before(mno.Conquest_out, 'Reached SCF') }],
  ])('leaves out charges %s', (_, changes) => {
    const run = read({ ...mno, ...changes });
    expect(run.structure()!.electrons).toBeNull();
    expect(run.diagnostics).toContainEqual(expect.objectContaining({ file: 'AtomCharge.dat' }));
  });

  test('has no stress along an axis whose stress CONQUEST zeroed', () => {
    const Conquest_out = mno.Conquest_out.replace('-8.73614130', ' 0.00000000');
    const run = read({ ...noInput, Conquest_out, Conquest_input: 'AtomMove.OptCell.Constraint a\n' });
    expect(run.stress![0]).toEqual([null, 0, 0]);
  });
});

describe('coordinates', () => {
  test('with no input take the unit and form that fit the log, and the file that does', () => {
    const run = read({ 'out.txt': water['relax.log'], a: mno['MnO.coords'], b: water['water.in'] });
    expect([...run.structure('INITIAL')!.positions]).toEqual([...read(water).structure('INITIAL')!.positions]);
    expect(run.structure()!.formula).toBe('H2O');
  });

  test("that are missing come from the log's table, which is in bohr", () => {
    const run = read({ 'relax.log': water['relax.log'] });
    expect(run.structure('INITIAL')!.atom(1).position).toEqual(
      near(
        [0.1, 0.2, 0.3].map((x) => x / ANGSTROM),
        3,
      ),
    );
    expect(run.structure()!.energy).toBeCloseTo(-480.648514945 / EV, 9);
    expect(codesOf(run)).toEqual(expect.arrayContaining(['STRUCTURE_FROM_LOG', 'NO_FINAL_STRUCTURE']));
  });

  test('that are short give no structure, and name the file', () => {
    const run = read({ ...prepared(['1 28.09 Si']), 'c.dat': '9 0 0\n0 9 0\n0 0 9\n3\n0 0 0 1 T T T\n' });
    expect(run.structure()).toBeNull();
    expect(run.diagnostics).toMatchObject([{ severity: 'ERROR', file: 'c.dat', line: 5 }]);
  });

  test('in Å read as bohr give a warning of close atoms', () => {
    const run = read({
      ...prepared(['1 28.09 Si']),
      'c.dat': '5.43 0 0\n0 5.43 0\n0 0 5.43\n2\n0 0 0 1 T T T\n.25 .25 .25 1 T T T\n',
    });
    expect(run.diagnostics).toMatchObject([{ code: 'CLOSE_ATOMS', message: expect.stringContaining('1.244 Å') }]);
  });

  test('keep a sheared cell, unless CONQUEST warned that it did not', () => {
    const files = { ...prepared(['1 28.09 Si']), 'c.dat': '9 0 0\n3 9 0\n0 0 9\n1\n0 .5 0 1 T T T\n' };
    const Conquest_warnings =
      'read_atomic_positions: Non-orthorhombic simulation cells are not supported by CONQUEST\n';
    expect(read(files).structure()!.atom(1).position).toEqual([1.5, 4.5, 0]);
    expect(
      read({ ...files, Conquest_warnings })
        .structure()!
        .atom(1).position,
    ).toEqual([0, 4.5, 0]);
  });

  test('come from a PDB file, in Å', () => {
    const pdb =
      'CRYST1    5.000    6.000    7.000  90.00  90.00  90.00\nATOM      1 Si   UNK     1       1.000   2.000  -3.000  1.00  3.00\n';
    const atom = read({ ...prepared(['1 28.09 Si'], 'IO.PdbIn T'), 'c.dat': pdb })
      .structure()!
      .atom(1);
    expect(atom.position).toEqual(near([1, 2, 4].map((x) => x / ANGSTROM)));
    expect(atom.canMove).toEqual([true, true, false]);
  });
});

describe('a relaxation', () => {
  const whole = read(water);

  test('has a structure for each step, with the forces that trajectory.xyz gives it', () => {
    expect(whole.steps.map(({ structure }) => structure!.atom(2).position[1] * ANGSTROM)).toEqual(
      near([0.81, 0.80517167, 0.80227895, 0.78999144]),
    );
    expect(whole.steps[0].structure!.forces).toBeNull();
    expect((whole.structure()!.atom(2).force![1] * EV) / ANGSTROM).toBeCloseTo(-0.04983935, 8);
  });

  test('says so when trajectory.xyz has lost a force', () => {
    const run = read({ ...water, 'trajectory.xyz': water['trajectory.xyz'].replace('-0.24939655E-01', 'NaN') });
    expect(run.diagnostics).toContainEqual(expect.objectContaining({ code: 'LOST_VALUE', file: 'trajectory.xyz' }));
  });

  test.each([
    ['trajectory.xsf', { 'UpdatedAtoms.dat': undefined, 'trajectory.xyz': undefined, 'coord_next.dat': undefined }],
    ['trajectory.xyz', { 'UpdatedAtoms.dat': undefined, 'trajectory.xsf': undefined, 'coord_next.dat': undefined }],
    [
      'a file that an earlier run began',
      { 'UpdatedAtoms.dat': water['UpdatedAtoms.dat'].replaceAll('1.7', '1.9') + water['UpdatedAtoms.dat'] },
    ],
    ['the frames, when coord_next.dat is stale', { 'coord_next.dat': water['coord_next.dat'].replace('1.724', '1.9') }],
    ['the other files, when one is cut', { 'UpdatedAtoms.dat': water['UpdatedAtoms.dat'].slice(0, -140) }],
  ])('takes its steps from %s', (_, changes) => {
    expect(positionsOf(read({ ...water, ...changes }))).toEqual(positionsOf(whole).map((each) => near(each!)));
  });

  test('that was killed has a final structure with no results, and the energy of its last step', () => {
    const run = read({ ...water, 'relax.log': before(water['relax.log'], 'GeomOpt - Iter:    2') });
    expect(run.energy).toBe(whole.steps[1].energy);
    expect(run.structure()).toMatchObject({ positions: whole.structure()!.positions, forces: null, energy: null });
    expect(codesOf(run)).toContain('STRUCTURE_AHEAD_OF_LOG');
  });

  test.each([
    ['relax.log', water],
    ['Conquest_out', silicon],
  ])("cut anywhere in %s, never gives a step another's structure", (name, files) => {
    const { steps } = read(files);
    const earlier: Files = Object.fromEntries(
      ['UpdatedAtoms.dat', 'trajectory.xsf'].map((file) => [
        file,
        files[file].replaceAll(/(\.\d\d)\d/g, '$10') + files[file],
      ]),
    );
    const isOwn = ({ structure }: Run['steps'][number], at: number) =>
      !structure || structure.positions.every((value, k) => Math.abs(value - steps[at].structure!.positions[k]) < 1e-7);
    fc.assert(
      fc.property(fc.integer({ min: 0, max: files[name].length }), fc.boolean(), (length, hadEarlierRun) => {
        const run = read({ ...files, ...(hadEarlierRun && earlier), [name]: files[name].slice(0, length) });
        run.steps.forEach(({ energy }, at) => expect([null, steps[at].energy]).toContain(energy));
        expect(run.steps.every(isOwn)).toBe(true);
      }),
      { numRuns: 200 },
    );
  });

  test('that a later run has overtaken gives its results to none of the later positions', () => {
    const firstFrame = (name: string) => `\n${water[name].split('\n\n')[0].trim().replace('1.7287', '1.8')}\n`;
    const run = read({
      ...water,
      'trajectory.xyz': undefined,
      'UpdatedAtoms.dat': water['UpdatedAtoms.dat'] + firstFrame('UpdatedAtoms.dat'),
      'trajectory.xsf': water['trajectory.xsf'] + firstFrame('trajectory.xsf'),
      'coord_next.dat': firstFrame('UpdatedAtoms.dat'),
    });
    expect(positionsOf(run).slice(1)).toEqual([null, null, null]);
    expect(run.structure()).toMatchObject({ energy: null, stress: null });
  });

  test('whose coordinates are lost still has the move flags of coord_next.dat', () => {
    expect(
      read({ ...water, 'water.in': undefined })
        .structure()!
        .atom(1).canMove,
    ).toEqual([false, false, false]);
  });

  test('whose coordinates were overwritten with the result has no starting structure', () => {
    const Conquest_out = silicon.Conquest_out.replace(/Atomic coordinates|Simulation cell/g, '');
    const run = read({ ...silicon, Conquest_out, 'coords.dat': silicon['coord_next.dat'] });
    expect([run.structure('INITIAL'), run.steps[0].structure]).toEqual([null, null]);
    expect(run.structure()!.energy).toBe(-33.58200625);
  });

  test('under pressure gives energies, not enthalpies', () => {
    const Conquest_input = `AtomMove.TargetPressure 2\n${silicon.Conquest_input}`;
    const [start] = read({ ...silicon, ...noInput, Conquest_input }).steps;
    expect(start.enthalpy).toBe(-33.54226675);
    expect(start.energy).toBeCloseTo(-33.54226675 - (2 / GPA_PER_ATOMIC_PRESSURE) * 10.1 ** 3, 10);
  });
});

describe('an MD run', () => {
  const files = {
    ...prepared(['1 28.09 Si'], 'AtomMove.TypeOfRun md'),
    'coord_next.dat': '20 0 0\n0 20 0\n0 0 20\n1\n0.1 0 0 1 T T T\n',
  };
  const log = `${BANNER}    MD step:      5 KE:  0.01 Ha IntEnergy:   -4.25000000 Ha TotalEnergy:  -4.24 Ha\n`;

  test('gives its last energy to its last positions only if it finished', () => {
    const [finished, killed] = [read({ ...files, Conquest_out: log + END }), read({ ...files, Conquest_out: log })];
    expect([finished.energy, killed.energy]).toEqual([-4.25, -4.25]);
    expect(finished.structure()).toMatchObject({ positions: Float64Array.of(2, 0, 0), energy: -4.25 });
    expect(killed.structure()).toMatchObject({ positions: Float64Array.of(2, 0, 0), energy: null });
    expect(finished.structure('INITIAL')!.energy).toBeNull();
  });
});

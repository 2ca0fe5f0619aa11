import { describe, expect, it } from 'vitest';
import type { Vector } from '../../../src/domain/math/vector.js';
import { adsorptionEnergies } from '../../../src/domain/stability/adsorption-energy.js';
import { defectEnergies } from '../../../src/domain/stability/defect-energy.js';
import { surfaceEnergies } from '../../../src/domain/stability/surface-energy.js';
import { Cell } from '../../../src/domain/structure/cell.js';
import { Structure } from '../../../src/domain/structure/structure.js';
import { atomsOf, diamond, faceCentred, rockSalt, runOf, structureOf } from '../../support/studies.js';
import { codesOf } from '../comparison/runs.js';

const near = (value: number) => expect.closeTo(value, 9);
const molecule = (...symbols: string[]) =>
  Structure.of(
    symbols.map((symbol, at) => [symbol, [2 * at, 0, 0]]),
    Cell.orthorhombic(25, 25, 25),
  );
const without = (whole: Structure, symbol: string) => {
  const atoms = atomsOf(whole);
  return Structure.of(
    atoms.toSpliced(
      atoms.findLastIndex(([each]) => each === symbol),
      1,
    ),
    whole.cell,
  );
};
const plus = (base: Structure, ...atoms: [string, Vector][]) => Structure.of([...atomsOf(base), ...atoms], base.cell);

// MgO has −10 Ha for each formula unit, Mg −1 Ha and O −8.8 Ha: a heat of formation of −0.2 Ha.
const bulk = runOf('bulk', rockSalt(), -40);
const [metal, oxygen] = [runOf('metal', faceCentred(8.5, ['Mg', 0]), -4), runOf('oxygen', molecule('O', 'O'), -17.6)];
const SLAB = rockSalt()
  .supercell([1, 1, 2])
  .with({ cell: Cell.orthorhombic(8, 8, 40) });
const clean = runOf('clean', SLAB, -79.872);

describe('surface energies', () => {
  it('count the bulk cells and both faces, along any axis', async () => {
    const alongA = rockSalt()
      .supercell([3, 2, 1])
      .with({ cell: Cell.orthorhombic(50, 16, 8) });
    const { entries, warnings } = await surfaceEnergies(
      [clean, oxygen, bulk, runOf('a', alongA, -239.488)],
      structureOf,
    );
    expect(entries).toMatchObject([
      { name: 'clean', area: 64, energy: near(0.001), equation: '2 Mg4O4 → Mg8O8' },
      { name: 'a', area: 128, energy: near(0.002), referenceNames: ['bulk'] },
    ]);
    expect(warnings).toEqual([]);
  });

  it('give both limits for a slab that lacks an atom, and none without a reference', async () => {
    const reduced = runOf('reduced', without(SLAB, 'O'), -70.8);
    const { entries } = await surfaceEnergies([reduced, bulk, metal, oxygen], structureOf);
    expect(entries).toMatchObject([
      { equation: '7/4 Mg4O4 + 1/4 Mg4 → Mg8O7', energy: near(0.2 / 128) },
      { equation: '2 Mg4O4 → Mg8O7 + 1/2 O2', energy: near(0.4 / 128) },
    ]);
    await expect(surfaceEnergies([reduced, bulk], structureOf)).rejects.toThrow(/no other run gives.*reduced/);
  });

  it('say which of several bulk runs they took, and take the one that is named', async () => {
    const runs = [clean, runOf('eos/wide', rockSalt(8.2), -39.9), bulk];
    expect(codesOf((await surfaceEnergies(runs, structureOf)).warnings)).toEqual(['SEVERAL_BULK_RUNS']);
    const named = await surfaceEnergies(runs, structureOf, { bulk: 'wide/' });
    expect(named.entries[0].energy).toBeCloseTo(-0.072 / 128, 12);
    expect(codesOf(named.warnings)).toEqual(['NEGATIVE_ENERGY']);
    await expect(surfaceEnergies(runs, structureOf, { bulk: 'other' })).rejects.toThrow('not among the runs');
  });
});

describe('adsorption energies', () => {
  const water = runOf('water', molecule('H', 'O', 'H'), -10);
  const hydrogen = runOf('hydrogen', molecule('H', 'H'), -1);
  const covered = (name: string, symbols: string[], energy: number, base = SLAB) =>
    runOf(name, plus(base, ...symbols.map((symbol, at): [string, Vector] => [symbol, [at, 0, 16]])), energy);

  it('count molecules, and measure every coverage from the clean slab', async () => {
    const [one, two] = [covered('one', 'HOH'.split(''), -89.892), covered('two', 'HOHHOH'.split(''), -99.902)];
    const { entries, warnings } = await adsorptionEnergies([two, water, one, clean, bulk], structureOf);
    expect(entries).toMatchObject([
      { name: 'two', adsorbate: 'H2O', count: 2, energy: near(-0.015), area: 64 },
      { name: 'one', adsorbate: 'H2O', count: 1, energy: near(-0.02), referenceNames: ['clean', 'water'] },
    ]);
    expect(warnings).toEqual([]);
  });

  it('take half a molecule, or a difference of two', async () => {
    const runs = [clean, water, hydrogen, covered('h', ['H'], -80.4), covered('oh', ['O', 'H'], -89.4)];
    expect((await adsorptionEnergies(runs, structureOf)).entries).toMatchObject([
      { adsorbate: 'H', count: 1, energy: near(-0.028), equation: 'Mg8O8 + 1/2 H2 → HMg8O8' },
      { adsorbate: 'HO', count: 1, energy: near(-0.028), equation: 'Mg8O8 + H2O → HMg8O9 + 1/2 H2' },
    ]);
  });

  it('scale a smaller clean slab with a warning, and take a count', async () => {
    const runs = [clean, oxygen, covered('wide', ['O', 'O'], -177.444, SLAB.supercell([2, 1, 1]))];
    const { entries, warnings } = await adsorptionEnergies(runs, structureOf, { count: 2 });
    expect(entries).toMatchObject([{ adsorbate: 'O', count: 2, energy: near(-0.05), area: 128 }]);
    expect(codesOf(warnings)).toEqual(['DIFFERENT_CELL']);
    await expect(adsorptionEnergies(runs, structureOf, { count: 3 })).rejects.toThrow('not 3 adsorbates');
  });

  it('take a cluster that is named as the substrate', async () => {
    const runs = [runOf('pt', molecule('Pt', 'Pt'), -50), runOf('on', molecule('Pt', 'Pt', 'H', 'H'), -51.1), hydrogen];
    await expect(adsorptionEnergies(runs, structureOf)).rejects.toThrow('`substrate`');
    const { entries } = await adsorptionEnergies(runs, structureOf, { substrate: 'pt' });
    expect(entries).toMatchObject([{ adsorbate: 'H2', energy: near(-0.1), area: null }]);
  });
});

describe('defect energies', () => {
  it('tell the perfect crystal from a vacancy and an interstitial, and prefer it in the same cell', async () => {
    const cell = diamond().supercell([2, 2, 2]);
    const runs = [
      runOf('vacancy', without(cell, 'Si'), -251.87, { kMesh: [2, 2, 2] }),
      runOf('small', diamond(), -32.001),
      runOf('interstitial', plus(cell, ['Si', [5.15, 5.15, 5.15]]), -259.86),
      runOf('perfect', cell, -256, { kMesh: [1, 1, 1] }),
    ];
    const { entries, warnings } = await defectEnergies(runs, structureOf);
    expect(entries).toMatchObject([
      { change: '−Si', energy: near(0.13), hostAtomCount: 64, equation: '63/64 Si64 → Si63' },
      { change: '+Si', energy: near(0.14), referenceNames: ['perfect'] },
    ]);
    expect(codesOf(warnings)).toEqual(['DIFFERENT_K_MESH', 'RUN_LEFT_OUT']);
  });

  const cell = rockSalt().supercell([2, 2, 2]);
  const vacancy = runOf('vacancy', without(cell, 'O'), -310.9);

  it('give the two limits of a compound, a heat of formation apart', async () => {
    const { entries, warnings } = await defectEnergies([oxygen, vacancy, metal, bulk], structureOf);
    expect(entries).toMatchObject([
      { change: '−O', energy: near(0.3), equation: '8 Mg4O4 → Mg32O31 + 1/2 O2' },
      { change: '−O', energy: near(0.1), equation: '31/4 Mg4O4 + 1/4 Mg4 → Mg32O31' },
    ]);
    expect(codesOf(warnings)).toEqual(['DIFFERENT_CELL']);
  });

  it('balance a substitution, and need no reference for an atom that only moved', async () => {
    const atoms = [
      runOf('calcium', faceCentred(10.5, ['Ca', 0]), -8),
      runOf('doped', plus(without(cell, 'Mg'), ['Ca', [12, 12, 8]]), -320.95),
      runOf('frenkel', plus(without(cell, 'O'), ['O', [2, 2, 2]]), -319.5),
    ];
    expect((await defectEnergies([runOf('host', cell, -320), metal, ...atoms], structureOf)).entries).toMatchObject([
      { change: '+Ca −Mg', energy: near(0.05) },
      { change: 'none', energy: near(0.5) },
    ]);
  });

  it('refuse a charged cell, and a defect with no reference', async () => {
    const charged = runOf('charged', without(cell, 'O'), -310, { given: { 'General.NetCharge': 2 } });
    await expect(defectEnergies([bulk, oxygen, charged], structureOf)).rejects.toThrow('the cell is charged: charged');
    await expect(defectEnergies([bulk, vacancy], structureOf)).rejects.toThrow('no run gives or takes its atoms (−O)');
  });
});

import { expect, it } from 'vitest';
import { comparabilityWarnings } from '../../../src/domain/comparison/comparability.js';
import { sketch } from './runs.js';

type Keys = Record<string, string>;

const differences = (a: Keys, b: Keys, formulas = ['FeO', 'FeO']) =>
  comparabilityWarnings([a, b].map((given, at) => sketch('ab'[at], { given, formula: formulas[at] }))).map(
    ({ message }) => /differ in (.*?):/.exec(message)![1],
  );

const U = { 'DM.DFTplusU': 'T', DFTplusU: '1 3 2 1 0.1' };
const MULTISITE = { 'Basis.MultisiteSF': 'T', ChemicalSpeciesLabel: '1 55.8 Fe' };
const SPIN = { 'Spin.SpinPolarised': 'T', 'Spin.FixSpin': 'T' };

it.each<[Keys, Keys, string[]]>([
  [{}, U, ['DM.DFTplusU']],
  [U, { ...U, DFTplusU: '1 3 2 1 0.2' }, ['DFTplusU of Fe']],
  [{}, { ...U, 'DM.DFTplusU': 'F' }, []],
  [{}, { 'minE.DeltaSCF': 'T', 'DeltaSCF.SourceLevel': '4' }, ['minE.DeltaSCF']],
  [{}, { 'SC.SurfaceDipoleCorrection': 'T' }, ['SC.SurfaceDipoleCorrection']],
  [{}, { 'General.KeyOfNextYear': '2' }, ['General.KeyOfNextYear']],
  [{ 'EXX.Alpha': '0.25' }, { 'EXX.Alpha': '0.5' }, ['EXX.Alpha']],
  [{}, { 'minE.SCTolerance': '1e-2' }, ['minE.SCTolerance']],
  [{}, { 'minE.SCTolerance': '1e-9', 'DM.SolutionMethod': 'Diagonalisation' }, []],
  [{}, { 'IO.Iprint': '3', 'SC.MaxIters': '99', 'Diag.KProcGroups': '2', 'AtomMove.TypeOfRun': 'cg' }, []],
  [{ 'Diag.MPMesh': 'T' }, { 'Diag.MPMesh': 'T', 'Diag.GammaCentred': 'T' }, ['Diag.GammaCentred for FeO']],
  [{ 'Diag.MPMesh': 'T' }, { 'Diag.Kpoints': '0.25 0 0 1' }, ['Diag.Kpoints for FeO']],
  [SPIN, { ...SPIN, 'Spin.Magn': '2' }, ['Spin.Magn for FeO']],
  [
    { ...MULTISITE, Fe: 'Atom.MultisiteRange 5' },
    { ...MULTISITE, Fe: 'Atom.MultisiteRange 8' },
    ['Atom.MultisiteRange of Fe'],
  ],
])('%j against %j warns of %j', (a, b, keys) => {
  expect(differences(a, b)).toEqual(keys);
});

it('holds a U to its element, and a moment to its system', () => {
  expect(differences(U, U, ['FeO', 'NiO'])).toEqual([]);
  expect(differences(SPIN, { ...SPIN, 'Spin.Magn': '2' }, ['O', 'O2'])).toEqual([]);
});

it('compares points by the spacing that they give', () => {
  const run = (volume: number, x: string) =>
    sketch('run', { volume, given: { 'Grid.PointsAlongX': x, 'Grid.PointsAlongY': '32', 'Grid.PointsAlongZ': '32' } });
  const byCutoff = sketch('cutoff', { volume: 1000 });
  expect(comparabilityWarnings([byCutoff, run(1000, '32'), run(2000, '64')])).toEqual([]);
  expect(comparabilityWarnings([run(1000, '32'), run(1050, '32')])).toEqual([]);
  expect(comparabilityWarnings([run(1000, '32'), run(2000, '32')])).toMatchObject([{ code: 'DIFFERENT_CUTOFF' }]);
});

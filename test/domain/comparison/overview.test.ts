import { describe, expect, it } from 'vitest';
import { comparabilityWarnings } from '../../../src/domain/comparison/comparability.js';
import { differingParameters } from '../../../src/domain/comparison/parameter-differences.js';
import { comparisonRows } from '../../../src/domain/comparison/table.js';
import { codesOf, sketch } from './runs.js';

describe('differing parameters', () => {
  it('count defaults, and pass over spelling', () => {
    const a = sketch('a', { given: { 'Grid.GridCutoff': '60', 'Diag.MPMesh': 'T', 'Diag.kT': '1d-3' } });
    const b = sketch('b', { given: { grid_gridcutoff: '60.0', 'Diag.MPMesh': '.true.' } });
    const c = sketch('c', {
      given: { 'Diag.MPMesh': 'T' },
      defaults: { 'Grid.GridCutoff': '50.0', 'Diag.kT': '0.001' },
    });
    expect(differingParameters([a, b])).toEqual([]);
    expect(differingParameters([a, b, c])).toEqual([
      { key: 'Grid.GridCutoff', values: ['60', '60.0', '50.0'], origins: ['GIVEN', 'GIVEN', 'DEFAULT'], certain: true },
    ]);
  });

  it('tell an unrecorded default from a difference', () => {
    const set = sketch('set', { given: { 'SC.MaxIters': '50' } });
    expect(differingParameters([sketch('a'), sketch('no log', { defaults: {} })])).toEqual([]);
    expect(differingParameters([set, sketch('no log', { defaults: {} })])).toEqual([
      { key: 'SC.MaxIters', values: ['50', null], origins: ['GIVEN', 'UNRECORDED'], certain: false },
    ]);
    expect(differingParameters([set, sketch('aborted', { status: 'FAILED' })])).toMatchObject([{ certain: false }]);
    expect(differingParameters([set, sketch('full')])).toMatchObject([{ origins: ['GIVEN', 'ABSENT'], certain: true }]);
  });
});

describe('warnings', () => {
  it.each([
    [{}, []],
    [{ functional: 'LDA' }, ['DIFFERENT_FUNCTIONAL']],
    [{ functional: null }, ['NOT_CHECKED']],
    [{ digest: 'other' }, ['DIFFERENT_ION_FILES']],
    [{ digest: 'other', formula: 'C2', kMesh: [8, 8, 8] }, []],
    [{ kMesh: [8, 8, 8] }, ['DIFFERENT_K_MESH']],
    [{ given: { 'Grid.GridCutoff': '50.0' }, defaults: {} }, []],
    [{ given: { 'Grid.GridCutoff': '80' } }, ['DIFFERENT_CUTOFF']],
    [{ given: { 'Grid.GridSpacing': '0.2' } }, ['DIFFERENT_CUTOFF']],
    [{ given: { 'General.DFT_D2': 'T' } }, ['DIFFERENT_SETTING']],
    [{ spinPolarised: true }, ['DIFFERENT_SPIN']],
    [{ status: 'NOT_CONVERGED' }, ['RUN_NOT_CONVERGED']],
    [{ status: 'FAILED', energy: null }, ['RUN_FAILED', 'NO_ENERGY']],
    [{ status: 'INCOMPLETE', finalEnergy: null }, ['RUN_INCOMPLETE', 'ENERGY_OF_OTHER_STRUCTURE']],
  ] as const)('for a second run with %j are %j', (change, codes) => {
    expect(codesOf(comparabilityWarnings([sketch('a', { kMesh: [2, 2, 2] }), sketch('b', change)]))).toEqual(codes);
  });
});

describe('the table', () => {
  it('measures each energy from the lowest of its reduced formula', () => {
    const runs = [{ energy: -8 }, { formula: 'Si4', energy: -18 }, { formula: 'C2', energy: -2 }, { energy: null }];
    const rows = comparisonRows(runs.map((run) => sketch('run', run)));
    expect(rows.map((row) => row.relativeEnergyPerAtom)).toEqual([0.5, 0, 0, null]);
  });

  it('gives no volume beside the energy of another cell', () => {
    const killed = (movesCell: string) =>
      sketch('killed', { kind: 'RELAXATION', finalEnergy: null, given: { 'AtomMove.OptCell': movesCell } });
    expect(comparisonRows([killed('T'), killed('F')]).map(({ volume }) => volume)).toEqual([null, expect.closeTo(270)]);
  });
});

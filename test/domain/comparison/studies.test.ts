import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { convergence, variedParameters } from '../../../src/domain/comparison/convergence.js';
import { EOS_MODELS, eosEnergy } from '../../../src/domain/comparison/eos-models.js';
import { equationOfState } from '../../../src/domain/comparison/equation-of-state.js';
import { reaction } from '../../../src/domain/comparison/reaction.js';
import { codesOf, sketch } from './runs.js';

const SILICON = { volume: 270, energy: -8, bulkModulus: 0.003, bulkModulusDerivative: 4.3 };
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
const series = (ratios: number[], truth = SILICON, model: (typeof EOS_MODELS)[number] = 'BIRCH_MURNAGHAN') =>
  ratios.map((ratio) => {
    const volume = ratio * truth.volume;
    return sketch(`v${ratio}`, { volume, energy: eosEnergy(model, truth, volume) });
  });
const AROUND = [0.9, 0.95, 1, 1.05, 1.1];

describe.each(EOS_MODELS)('the %s form', (model) => {
  it('has the minimum, modulus and derivative that its parameters name', () => {
    const step = 0.2;
    const [a, b, c, d, e] = [-2, -1, 0, 1, 2].map((n) => eosEnergy(model, SILICON, 270 + n * step));
    const [second, third] = [(b - 2 * c + d) / step ** 2, (e - 2 * d + 2 * b - a) / (2 * step ** 3)];
    expect(c).toBe(-8);
    expect((d - b) / (2 * step)).toBeCloseTo(0, 8);
    expect(270 * second).toBeCloseTo(0.003, 7);
    expect(-1 - (270 * third) / second).toBeCloseTo(4.3, 3);
  });

  it('is recovered from its own curve, however the volumes lie', () => {
    const truths = fc.record({
      volume: between(50, 1e5),
      energy: between(-1e4, -1),
      bulkModulus: between(1e-4, 0.02),
      bulkModulusDerivative: between(2.5, 7),
    });
    fc.assert(
      fc.property(truths, between(0.9, 1.05), between(0.01, 0.05), (truth, centre, step) => {
        const ratios = [2, -1, 0, -3, 1, -2, 3].map((n) => centre + n * step);
        const fit = equationOfState(series(ratios, truth, model), model);
        for (const key of Object.keys(truth) as (keyof typeof truth)[]) expect(fit[key] / truth[key]).toBeCloseTo(1, 3);
      }),
      { numRuns: 25 },
    );
  });

  it('refuses energies that have no minimum', () => {
    const flat = AROUND.map((ratio) => sketch('flat', { volume: 270 * ratio }));
    const hill = AROUND.map((ratio) => sketch('hill', { volume: 270 * ratio, energy: -8 - (ratio - 1) ** 2 }));
    expect(() => equationOfState(flat, model)).toThrow(/No .* curve with a minimum/);
    expect(() => equationOfState(hill, model)).toThrow(/No .* curve with a minimum/);
  });
});

describe('an equation of state', () => {
  it('warns of what makes it doubtful, and of nothing else', () => {
    const warningsOf = (runs: ReturnType<typeof series>) => codesOf(equationOfState(runs).warnings);
    expect(warningsOf(series(AROUND))).toEqual([]);
    expect(warningsOf(series([0.8, 0.83, 0.86, 0.9, 0.95]))).toEqual(['MINIMUM_OUTSIDE_DATA']);
    expect(warningsOf(series(AROUND.slice(1)))).toEqual(['FEW_VOLUMES']);
    expect(warningsOf([...series(AROUND), sketch('outlier', { volume: 275, energy: -7.999 })])).toContain('POOR_FIT');
  });

  it("never pairs a killed run's last cell with the energy of an earlier one", () => {
    const killed = sketch('killed', { status: 'INCOMPLETE', volume: 280, energy: -7, finalEnergy: null });
    const fit = equationOfState([...series(AROUND), killed]);
    expect(fit.volume).toBeCloseTo(270, 6);
    expect(fit.warnings).toMatchObject([{ code: 'RUN_LEFT_OUT', runIds: ['killed'] }]);
  });

  it('scales a supercell, and refuses another substance or too few volumes', () => {
    const double = sketch('double', {
      formula: 'Si4',
      volume: 580,
      energy: 2 * eosEnergy('BIRCH_MURNAGHAN', SILICON, 290),
    });
    const fit = equationOfState([...series(AROUND), double]);
    expect(fit.rmsResidual).toBeLessThan(1e-12);
    expect(codesOf(fit.warnings)).toEqual(['CELL_SCALED']);
    expect(() => equationOfState([...series(AROUND), sketch('c', { formula: 'C2' })])).toThrow(/one composition/);
    expect(() => equationOfState(series([0.9, 1, 1, 1 + 1e-9, 1.1]))).toThrow(
      /different volumes, and these runs have 3/,
    );
  });
});

describe('convergence', () => {
  const study = (key: string, energies: [number, number][], towards?: 'LOWEST') =>
    convergence(
      energies.map(([value, energy]) => sketch(`at ${value}`, { formula: 'Si', energy, given: { [key]: `${value}` } })),
      key.toUpperCase(),
      { tolerance: 0.1, towards },
    );

  it('is at the least value from which no error leaves the tolerance', () => {
    const points = fc.uniqueArray(fc.tuple(fc.nat(200), between(-0.2, 0.2)), { minLength: 2, selector: ([at]) => at });
    fc.assert(
      fc.property(points, (energies) => {
        const [highest, reference] = energies.reduce((a, b) => (a[0] > b[0] ? a : b));
        const holdsFrom = (from: number) =>
          energies.every(([at, each]) => at < from || Math.abs(each - reference) <= 0.1);
        const least = Math.min(...energies.map(([at]) => at).filter(holdsFrom));
        const { convergedAt, converged, warnings } = study('Grid.GridCutoff', energies);
        expect([convergedAt, converged]).toEqual([least, least < highest]);
        expect(codesOf(warnings)).toEqual(converged ? [] : ['SERIES_NOT_CONVERGED']);
      }),
    );
  });

  it('runs towards the lowest value when asked, and warns when it should have been', () => {
    const smearing: [number, number][] = [
      [0.001, -4],
      [0.01, -4.05],
      [0.1, -5],
    ];
    expect(study('Diag.kT', smearing, 'LOWEST')).toMatchObject({ convergedAt: 0.01, warnings: [] });
    expect(codesOf(study('Diag.kT', smearing).warnings)).toContain('REFERENCE_IS_COARSEST');
  });

  it('is nowhere if two runs at the last value disagree', () => {
    expect(
      study('X', [
        [1, -4],
        [2, -5],
        [2, -4],
      ]).convergedAt,
    ).toBeNull();
  });

  it('takes the k-mesh as one parameter, and tells what else changed', () => {
    const mesh = (n: number, given = {}) =>
      sketch(`k${n}`, { kMesh: [n, n, 1], given: { 'Diag.MPMeshX': `${n}`, 'Diag.MPMeshY': `${n}`, ...given } });
    const runs = [mesh(10), mesh(2), mesh(4)];
    const { points, warnings } = convergence(runs, 'k-mesh', { tolerance: 0 });
    expect(points.map(({ value, label }) => `${value} ${label}`)).toEqual(['4 2×2×1', '16 4×4×1', '100 10×10×1']);
    expect(warnings).toEqual([]);
    expect(variedParameters(runs)).toEqual(['kMesh', 'Diag.MPMeshX', 'Diag.MPMeshY']);
    const mixed = convergence([...runs, mesh(6, { 'Grid.GridCutoff': '80' }), sketch('path')], 'kMesh', {
      tolerance: 0,
    });
    expect(codesOf(mixed.warnings)).toEqual(['RUN_LEFT_OUT', 'OTHER_PARAMETERS_DIFFER', 'DIFFERENT_CUTOFF']);
    expect(() => convergence(runs, 'Grid.Cutoff', { tolerance: 0 })).toThrow(/have 0. They do vary in kMesh/);
  });
});

describe('a reaction', () => {
  const water = [
    sketch('h2', { formula: 'H2', energy: -1.1 }),
    sketch('o2', { formula: 'O2', energy: -32 }),
    sketch('water', { formula: 'H2O', energy: -17.2 }),
  ];

  it('is products less reactants', () => {
    const result = reaction([...water, sketch('aside', { energy: null })], [-1, -0.5, 1, 0]);
    expect(result).toMatchObject({ equation: 'H2 + 0.5 O2 → H2O', warnings: [] });
    expect(result.energy).toBeCloseTo(-0.1, 12);
    expect(result.energyPerAtom).toBeCloseTo(-0.1 / 3, 12);
  });

  it('has to balance, to more digits than a rounded third has', () => {
    expect(() => reaction(water, [-1, -1, 1])).toThrow('O is 2 on the left and 1 on the right');
    const ozone = [sketch('o3', { formula: 'O3' }), sketch('o', { formula: 'O' })];
    expect(reaction(ozone, [-1 / 3, 1]).energy).toBeCloseTo(-16 / 3, 12);
    expect(() => reaction(ozone, [-0.333333, 1])).toThrow(/not balanced/);
    expect(() => reaction(water, [-1, 1])).toThrow(/each of the 3 runs/);
    expect(() => reaction(water, [0, 0, 0])).toThrow(/needs reactants/);
  });

  it('needs every energy, and warns of a charge left over', () => {
    expect(() => reaction([sketch('a'), sketch('b', { energy: null })], [-1, 1])).toThrow('no energy for b');
    const ion = sketch('ion', { given: { 'General.NetCharge': '1' } });
    expect(codesOf(reaction([sketch('a'), ion], [-1, 1]).warnings)).toContain('CHARGE_NOT_BALANCED');
  });
});

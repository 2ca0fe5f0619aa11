import { coverageOf } from '../../domain/states/coverage.js';
import type { Wavefunctions } from '../../domain/states/wavefunctions.js';
import { toUnit } from '../../domain/units.js';
import { runRecipe } from '../../resolvers/recipes/operation.js';
import { densitiesOfBands, densityOfChoice } from '../../resolvers/states/densities.js';
import { hasWavefunctions, wavefunctionsOf } from '../../resolvers/states/stored.js';
import { stateWeights } from '../../resolvers/states/weights.js';
import { builder } from '../builder.js';
import { RangeInput, rangeFromUnit, requireListable, Spin } from '../common.js';
import { ChargeGridType } from '../grid/charge-grid.js';
import { RunType } from '../run/run.js';
import { atomFilterOf, AtomFilterInput } from '../structure/inputs.js';
import { StateWeightsType, WrittenBandsType } from './written.js';

const bandArgs = builder.args((t) => ({
  kPoint: t.int({ description: 'As numbered in eigenvalues.dat, where k stands for −k too.' }),
  spin: t.field({ type: Spin, required: true, defaultValue: 'UP' }),
}));

const WavefunctionsType = builder.objectRef<{ runId: string; value: Wavefunctions }>('Wavefunctions').implement({
  description: 'The coefficients that a run wrote, and what can be made of them.',
  fields: (t) => ({
    bandCount: t.int({ description: 'Of the run, written or not.', resolve: ({ value }) => value.bandCount }),
    kPointCount: t.int({ description: 'Of the run.', resolve: ({ value }) => value.eigenvalues.kPoints.count }),
    fermiEnergy: t.float({
      description: 'Absolute, in eV: the zero of the energies here. Of two Fermi levels, the higher.',
      resolve: ({ value }) => toUnit(value.fermiEnergy, 'EV'),
    }),
    gridShape: t.intList({ description: 'Of its densities.', resolve: ({ value }) => value.gridShape }),
    densityProblem: t.string({
      nullable: true,
      description: 'Why there are no band densities or STM images; null if there are.',
      resolve: ({ value }) => value.densityProblem,
    }),
    notes: t.stringList({
      description: 'What to know before using anything made of them.',
      resolve: ({ value }) => value.notes,
    }),
    hasWeights: t.boolean({ description: 'Whether S·c was written.', resolve: ({ value }) => value.hasWeights }),
    written: t.field({
      type: [WrittenBandsType],
      description: 'Which states are there. Spin up first.',
      resolve: ({ value }) =>
        value.spins.map((_, spin) => ({
          ...coverageOf(value, spin),
          spin: value.eigenvalues.spinOf(spin),
          fermiEnergy: value.fermiEnergy,
        })),
    }),
    bandDensities: t.field({
      type: [ChargeGridType],
      description: '`Run.bandDensity` for each of several bands, with the orbitals evaluated once for all.',
      args: { bands: t.arg.intList({ required: true }), ...bandArgs },
      resolve: ({ runId }, choice, { conquest }) => densitiesOfBands(runId, choice, conquest),
    }),
    density: t.field({
      type: ChargeGridType,
      description:
        'Σ w_k |ψ|² over the states that meet every condition: the electrons that they hold when full. An error where one was not written.',
      args: {
        bands: t.arg.intList(),
        kPoints: t.arg.intList(),
        within: t.arg({ type: RangeInput, description: 'In eV from the Fermi level.' }),
        spin: t.arg({ type: Spin, required: true, defaultValue: 'TOTAL' }),
      },
      resolve: ({ runId }, { within, ...choice }, { conquest }) =>
        densityOfChoice(runId, { ...choice, ...rangeFromUnit(within, 'EV') }, conquest),
    }),
    weights: t.field({
      type: [StateWeightsType],
      nullable: true,
      description: "Each written state's share on the chosen atoms, l and m. Spin up first; null without S·c.",
      args: { atoms: t.arg({ type: AtomFilterInput }), l: t.arg.int(), m: t.arg.int() },
      resolve: async ({ runId, value }, { atoms, l, m }, { conquest }) => {
        if (!value.hasWeights) return null;
        requireListable(value.spins[0]!.bands.length, conquest.limits, 'Use `dos { projected }`.');
        const spins = await conquest.compute(stateWeights([runRecipe(runId)], { atoms: atomFilterOf(atoms), l, m }));
        const { eigenvalues, fermiEnergy } = value;
        return spins.map((weights, spin) => ({ ...weights, spin: eigenvalues.spinOf(spin), fermiEnergy }));
      },
    }),
  }),
});

builder.objectFields(RunType, (t) => ({
  wavefunctions: t.field({
    type: WavefunctionsType,
    nullable: true,
    description: 'From the Process…WF.dat files.',
    resolve: async ({ id }, _, { conquest }) =>
      (await hasWavefunctions(await conquest.reader(id)))
        ? { runId: id, value: await conquest.evaluate(wavefunctionsOf(id)) }
        : null,
  }),
  bandDensity: t.field({
    type: ChargeGridType,
    nullable: true,
    description: '|ψ|² of one band, at one k-point or weighted over all; it integrates to 1, or to 2 as TOTAL.',
    args: { band: t.arg.int({ required: true }), ...bandArgs },
    resolve: async ({ id }, { band, ...choice }, { conquest }) =>
      (await hasWavefunctions(await conquest.reader(id)))
        ? (await densitiesOfBands(id, { bands: [band], ...choice }, conquest))[0]
        : null,
  }),
}));

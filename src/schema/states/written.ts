import type { Spin as SpinName } from '../../domain/spectra/spin.js';
import type { Coverage } from '../../domain/states/coverage.js';
import type { SpinWeights } from '../../domain/states/weights.js';
import { listToUnit, toUnit } from '../../domain/units.js';
import { builder } from '../builder.js';
import { Spin } from '../common.js';

interface OfSpin {
  readonly spin: SpinName;
  readonly fermiEnergy: number;
}

const SPIN_DESCRIPTION = 'TOTAL without spin polarisation.';

function fromFermi(energy: number | null, fermiEnergy: number): number | null {
  return energy === null ? null : toUnit(energy - fermiEnergy, 'EV');
}

export const WrittenBandsType = builder.objectRef<Coverage & OfSpin>('WrittenBands').implement({
  description: 'The states of one spin whose coefficients are there.',
  fields: (t) => ({
    spin: t.expose('spin', { type: Spin, description: SPIN_DESCRIPTION }),
    completeBands: t.exposeIntList('completeBands', { description: 'Those written at every k-point.' }),
    bandsAtKPoints: t.field({
      type: t.listRef(t.listRef('Int')),
      description: 'For each k-point in turn, the bands written there; perhaps none.',
      resolve: ({ bandsAtKPoints }) => bandsAtKPoints,
    }),
    lackingBelow: t.float({
      nullable: true,
      description: 'The nearest unwritten state under the Fermi level, in eV from it; null if there is none.',
      resolve: ({ lackingBelow, fermiEnergy }) => fromFermi(lackingBelow, fermiEnergy),
    }),
    lackingAbove: t.float({
      nullable: true,
      description: 'Likewise over it. Any bias or range of energy between the two can be asked for.',
      resolve: ({ lackingAbove, fermiEnergy }) => fromFermi(lackingAbove, fermiEnergy),
    }),
  }),
});

export const StateWeightsType = builder.objectRef<SpinWeights & OfSpin>('StateWeights').implement({
  description: 'The written states of one spin as columns, by k-point and then by band.',
  fields: (t) => ({
    spin: t.expose('spin', { type: Spin, description: SPIN_DESCRIPTION }),
    kPoints: t.intList({ description: 'Of each state.', resolve: ({ kPoints }) => Array.from(kPoints) }),
    bands: t.intList({ description: 'Of each state.', resolve: ({ bands }) => Array.from(bands) }),
    energies: t.floatList({
      description: 'In eV from the Fermi level.',
      resolve: ({ energies, fermiEnergy }) =>
        listToUnit(
          energies.map((energy) => energy - fermiEnergy),
          'EV',
        ),
    }),
    weights: t.floatList({
      description:
        'Re(conj(c) · S·c) summed over the chosen orbitals: 1 on all, and at times a little below 0 on some.',
      resolve: ({ weights }) => Array.from(weights),
    }),
  }),
});

// A run's wavefunctions as the subject of analyses, and the fields that tell what was written.

import type { Spin } from '../../domain/spectra/spin.js';
import { coverageOf, type Coverage } from '../../domain/states/coverage.js';
import type { Wavefunctions } from '../../domain/states/wavefunctions.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { defineSubject, defineSummary } from '../analysis/analysis.js';
import { SPIN_ENUM } from '../analysis/common-parameters.js';
import { EV } from '../analysis/measures.js';
import { defineResult } from '../analysis/result.js';
import { describeNumbers } from '../../domain/states/selection.js';
import type { RequestContext } from '../context.js';
import { WAVEFUNCTIONS, wavefunctionsOf } from './stored.js';

export interface WavefunctionsHandle {
  readonly run: StoredRun;
  readonly value: Wavefunctions;
}

export async function openWavefunctions(run: StoredRun, context: RequestContext): Promise<WavefunctionsHandle> {
  return { run, value: await context.evaluate(wavefunctionsOf(run.id)) };
}

export const WAVEFUNCTIONS_SUBJECT = defineSubject({
  type: 'Wavefunctions',
  name: 'states',
  kind: WAVEFUNCTIONS,
  from: 'run',
  parameters: {},
  open: ([run], _, context) => openWavefunctions(run, context),
  recipeOf: ({ run }) => wavefunctionsOf(run.id),
  stemOf: ({ run }) => run.name,
  notesOf: ({ value }) => value.notes,
});

export const OF_STATES = { of: WAVEFUNCTIONS_SUBJECT, group: 'Spectra', page: 'States' } as const;

const LACKING = { unit: EV, decimals: 3, nullable: true } as const;

export const WRITTEN_BANDS = defineResult<Coverage & { spin: Spin; fermiEnergy: number }>({
  name: 'WrittenBands',
  help: 'The states of one spin whose coefficients were written.',
  fields: (f) => ({
    spin: f.of(SPIN_ENUM)({ help: 'TOTAL without spin polarisation.' }),
    completeBands: f.integerColumn({ isHidden: true, help: 'The bands that were written at every k-point.' }),
    completeRanges: f.text({
      label: 'Bands at every k-point',
      help: '`completeBands` for people, like 1–4, 7.',
      of: ({ completeBands }) => describeNumbers(completeBands) || 'none',
    }),
    lackingBelow: f.number({
      ...LACKING,
      label: 'First unwritten, below',
      help: 'The energy of the nearest unwritten state below the Fermi level, measured from the Fermi level. Null if there is no such state.',
      of: ({ lackingBelow, fermiEnergy }) => (lackingBelow ?? NaN) - fermiEnergy,
    }),
    lackingAbove: f.number({
      ...LACKING,
      label: 'First unwritten, above',
      help: 'The same above the Fermi level. You can ask for any bias or energy range between these two energies.',
      of: ({ lackingAbove, fermiEnergy }) => (lackingAbove ?? NaN) - fermiEnergy,
    }),
  }),
});

defineSummary({
  ...OF_STATES,
  name: 'wavefunctions',
  title: 'Written states',
  help: 'Which states the run wrote, and so which band densities and STM images it can give.',
  fields: (f) => ({
    bandCount: f.integer({
      label: 'Bands',
      help: 'The number of bands in the run, including bands that were not written.',
      of: ({ value }) => value.bandCount,
    }),
    kPointCount: f.integer({
      label: 'k-points',
      help: 'The number of k-points in the run.',
      of: ({ value }) => value.eigenvalues.kPoints.count,
    }),
    fermiEnergy: f.number({
      label: 'Fermi level, absolute',
      unit: EV,
      decimals: 4,
      help: 'The absolute Fermi level, which is the zero of the other energies. If the run has two Fermi levels, this is the higher one.',
      of: ({ value }) => value.fermiEnergy,
    }),
    gridShape: f.of(
      'Int',
      'vector',
    )({
      label: 'Grid',
      help: 'The number of grid points of a band density along a, b and c.',
      of: ({ value }) => value.gridShape,
    }),
    densityProblem: f.text({
      nullable: true,
      help: 'Why there are no band densities or STM images; null if there are.',
      of: ({ value }) => value.densityProblem,
    }),
    notes: f.textColumn({
      isHidden: true,
      help: 'What to know before using these states.',
      of: ({ value }) => value.notes,
    }),
    hasWeights: f.flag({ help: 'Whether S·c was written.', of: ({ value }) => value.hasWeights }),
    written: f.of(
      WRITTEN_BANDS,
      'column',
    )({
      help: 'The states that were written. Spin up first.',
      of: ({ value }) =>
        value.spins.map((_, spin) => ({
          ...coverageOf(value, spin),
          spin: value.eigenvalues.spinOf(spin),
          fermiEnergy: value.fermiEnergy,
        })),
    }),
  }),
});

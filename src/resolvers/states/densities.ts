import * as v from 'valibot';
import { badInput } from '../../domain/errors.js';
import { limitExceeded } from '../../domain/limit-error.js';
import type { ChargeGrid } from '../../domain/grid/charge-grid.js';
import { countOf } from '../../domain/grid/geometry.js';
import { bandDensities, partialDensity } from '../../domain/states/densities.js';
import { usualBand } from '../../domain/states/coverage.js';
import { defineFigure, defineFile } from '../analysis/analysis.js';
import { range, SPIN_ENUM } from '../analysis/common-parameters.js';
import { EV } from '../analysis/measures.js';
import { choice as choiceOf, integer, integers, number } from '../analysis/parameter-types.js';
import { schemaOf, type Args, type Start } from '../analysis/parameter.js';
import { Figure } from '../files/figure.js';
import { downloadOfGrid, EXPORT_PARAMETERS } from '../grid/export.js';
import { SLICE_PARAMETERS, sliceFigureOf } from '../grid/maps.js';
import type { RequestContext } from '../context.js';
import { claimGrids } from '../grid/arguments.js';
import { GridHandle } from '../grid/handle.js';
import { GRID } from '../grid/stored.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { FINITE, INTEGER } from '../structure/arguments.js';
import { WAVEFUNCTIONS, wavefunctionsOf } from './stored.js';
import { WAVEFUNCTIONS_SUBJECT, type WavefunctionsHandle } from './subject.js';

const kPoint = integer({
  label: 'k-point',
  help: 'Only this k-point. As in eigenvalues.dat, the point k also represents −k.',
});
const OF_BAND = { kPoint, spin: choiceOf(SPIN_ENUM, { default: 'UP', help: 'The spin of the band.' }) };

export const BAND_PARAMETERS = { band: integer({ required: true, help: 'Its number.' }), ...OF_BAND };
export const BANDS_PARAMETERS = { bands: integers({ required: true, help: 'Their numbers.' }), ...OF_BAND };
export const STATES_PARAMETERS = {
  bands: integers({ help: 'Sums w_k |ψ|² over these bands.' }),
  kPoints: integers({ help: 'Only these k-points.' }),
  within: range({
    unit: EV,
    of: 'energy of the states to sum, from the Fermi level',
    help: 'In eV from the Fermi level.',
  }),
  spin: choiceOf(SPIN_ENUM, { default: 'TOTAL', help: 'The spin of the states.' }),
};

const BANDS = schemaOf(BANDS_PARAMETERS);
/** `min` and `max` count from the Fermi level. */
const STATES = v.object({
  bands: v.nullish(v.array(INTEGER)),
  kPoints: v.nullish(v.array(INTEGER)),
  min: v.nullish(FINITE),
  max: v.nullish(FINITE),
  spin: STATES_PARAMETERS.spin.schema,
});

type PartialDensityChoice = v.InferInput<typeof STATES>;

const BAND_GRIDS: Kind<ChargeGrid[]> = {
  name: 'band densities',
  sizeOf: (grids) => grids.reduce((sum, { real }) => sum + real.byteLength, 0),
};

const bandGrids = defineOperation({
  name: 'states.bands',
  inputs: [WAVEFUNCTIONS],
  args: BANDS,
  output: BAND_GRIDS,
  run([wavefunctions], { bands, ...choice }, context) {
    // They have to stay in the cache together, or each would make them all again.
    const most = Math.max(1, Math.floor(context.limits.cacheBytes / (32 * countOf(wavefunctions.gridShape))));
    if (bands.length > most)
      throw limitExceeded('cacheBytes', `On this run's grid, at most ${most} bands can be asked for together.`);
    claimGrids(wavefunctions.gridShape, context, bands.length);
    return bandDensities(wavefunctions, bands, choice);
  },
});

const bandGrid = defineOperation({
  name: 'states.band',
  inputs: [BAND_GRIDS],
  args: INTEGER,
  output: GRID,
  run([grids], place) {
    if (!grids[place]) throw badInput('That band is not among those asked for.');
    return grids[place];
  },
});

const partialGrid = defineOperation({
  name: 'states.density',
  inputs: [WAVEFUNCTIONS],
  args: STATES,
  output: GRID,
  run([wavefunctions], { min, max, ...choice }, context) {
    claimGrids(wavefunctions.gridShape, context);
    const { fermiEnergy } = wavefunctions;
    const [low, high] = [fermiEnergy + (min ?? -Infinity), fermiEnergy + (max ?? Infinity)];
    return partialDensity(wavefunctions, { ...choice, min: low, max: high });
  },
});

/** A grid for each band, all made in one pass over the orbitals. */
export async function densitiesOfBands(
  runId: string,
  choice: v.InferInput<typeof BANDS>,
  context: RequestContext,
): Promise<GridHandle[]> {
  if (choice.bands.length === 0) throw badInput('The list of bands is empty.');
  const grids = bandGrids([wavefunctionsOf(runId)], choice);
  const handles = choice.bands.map((_, place) => new GridHandle(bandGrid([grids], place), context));
  await handles[0].outline();
  return handles;
}

export function densityOfChoice(
  runId: string,
  choice: PartialDensityChoice,
  context: RequestContext,
): Promise<GridHandle> {
  return GridHandle.checked(partialGrid([wavefunctionsOf(runId)], choice), context);
}

const CHOICE = {
  band: integer({
    help: 'The number of one band. Its density integrates to 1. Default: the highest filled band that CONQUEST wrote.',
  }),
  bands: STATES_PARAMETERS.bands,
  within: STATES_PARAMETERS.within,
  kPoint,
  spin: choiceOf(SPIN_ENUM, {
    help: 'The spin of the states. Default: up for one band, and total for a sum of bands.',
  }),
};

async function chosenDensity(
  { run, value }: WavefunctionsHandle,
  { band, bands, within, spin, ...chosen }: Args<typeof CHOICE>,
  context: RequestContext,
): Promise<GridHandle> {
  if (bands || within) {
    if (band != null) throw badInput('Give one `band`, or else `bands` or a range of energy to sum.');
    const kPoints = chosen.kPoint == null ? null : [chosen.kPoint];
    return densityOfChoice(run.id, { bands, kPoints, ...within, spin: spin ?? 'TOTAL' }, context);
  }
  const state = band == null ? usualBand(value, spin, chosen.kPoint) : { band, kPoint: chosen.kPoint };
  return (
    await densitiesOfBands(run.id, { bands: [state.band], kPoint: state.kPoint, spin: spin ?? 'UP' }, context)
  )[0];
}

/** So that the page does not open on the vacuum of a slab. */
const offsetOfFirstAtom: Start = async (run, context, { hkl, through }) => {
  if (hkl || through) return undefined;
  const { structure } = await context.evaluate(wavefunctionsOf(run.id));
  const [, , offset] = structure.cell!.toFractional(structure.atom(1).position);
  return String(Number((offset - Math.floor(offset + 1e-6)).toFixed(4)));
};

const BAND_DENSITY = {
  of: WAVEFUNCTIONS_SUBJECT,
  name: 'band-density',
  group: 'Densities',
  page: 'Band densities',
} as const;

defineFigure({
  ...BAND_DENSITY,
  field: 'densityFigure',
  title: 'Band density on a plane',
  help: 'A map of |ψ|² of a band or a range of energy on one plane.',
  parameters: {
    ...CHOICE,
    ...SLICE_PARAMETERS,
    offset: number({ slider: [0, 1], start: offsetOfFirstAtom, help: SLICE_PARAMETERS.offset.help }),
  },
  isOffered: ({ value }) => value.densityProblem === null,
  async figure({ handle, args, notes }, context) {
    const grid = await chosenDensity(handle, args, context);
    return new Figure(`${await grid.stem()}-slice`, sliceFigureOf(grid, args), notes);
  },
});

defineFile({
  ...BAND_DENSITY,
  field: 'exportDensity',
  title: 'Band density as a grid',
  help: '|ψ|² of a band or a range of energy, as cube, xsf or npy.',
  parameters: { ...CHOICE, ...EXPORT_PARAMETERS },
  // The dashboard's isosurface has these files.
  isOffered: () => false,
  download: async ({ handle, args, notes }, context) =>
    downloadOfGrid(await chosenDensity(handle, args, context), args, context.limits, notes),
});

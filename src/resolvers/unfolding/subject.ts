// A run's states and the primitive cell to unfold them onto, as the subject of analyses.

import * as v from 'valibot';
import { BrillouinZone } from '../../domain/brillouin-zone/brillouin-zone.js';
import { UserError } from '../../domain/errors.js';
import type { Wavefunctions } from '../../domain/states/wavefunctions.js';
import { NO_WEIGHTS } from '../../domain/states/weights.js';
import { primitiveCellOf, type PrimitiveCell } from '../../domain/unfolding/primitive-cell.js';
import { requireUnfoldable, spectralWeights } from '../../domain/unfolding/spectral-weights.js';
import { primitiveKPoints, UnfoldedBands } from '../../domain/unfolding/unfolded-bands.js';
import type { KPoints } from '../../domain/spectra/k-points.js';
import { defineSubject } from '../analysis/analysis.js';
import { schemaOf } from '../analysis/parameter.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { BANDS, notesOfBands, type RunBands } from '../spectra/bands.js';
import { openBands, type BandsHandle } from '../spectra/handles.js';
import { BANDS_PARAMETERS } from '../spectra/parameters.js';
import { WAVEFUNCTIONS, wavefunctionsOf } from '../states/stored.js';
import { hasStateWeights } from '../states/weights.js';
import { PRIMITIVE_PARAMETERS } from './parameters.js';

const PRIMITIVE_CELL: Kind<PrimitiveCell> = {
  name: 'primitive cell',
  sizeOf: ({ siteOfAtom }) => 1000 + 28 * siteOfAtom.length,
};

const SPECTRAL_WEIGHTS: Kind<Float64Array[]> = {
  name: 'spectral weights',
  sizeOf: (spins) => spins.reduce((sum, { byteLength }) => sum + byteLength, 0),
};

export interface RunUnfolding extends RunBands {
  readonly unfolded: UnfoldedBands;
}

const UNFOLDING: Kind<RunUnfolding> = { name: 'unfolding' };

const primitiveOf = defineOperation({
  name: 'unfolding.cell',
  inputs: [WAVEFUNCTIONS],
  args: schemaOf(PRIMITIVE_PARAMETERS),
  output: PRIMITIVE_CELL,
  run: ([{ structure }], choice) => primitiveCellOf(structure, choice),
});

const weightsOf = defineOperation({
  name: 'unfolding.weights',
  inputs: [WAVEFUNCTIONS, PRIMITIVE_CELL],
  args: v.null(),
  output: SPECTRAL_WEIGHTS,
  run: ([wavefunctions, cell]) => spectralWeights(wavefunctions, cell),
});

const unfoldingOf = defineOperation({
  name: 'unfolding',
  inputs: [BANDS, WAVEFUNCTIONS, PRIMITIVE_CELL, SPECTRAL_WEIGHTS],
  args: v.null(),
  output: UNFOLDING,
  run: ([bands, wavefunctions, cell, weights]) => ({
    ...bands,
    unfolded: new UnfoldedBands(wavefunctions, cell, weights),
  }),
});

/** No coefficients are read to open it. */
export interface UnfoldingHandle {
  readonly bands: BandsHandle;
  readonly wavefunctions: Wavefunctions;
  readonly cell: PrimitiveCell;
  readonly zone: BrillouinZone;
  readonly kPoints: KPoints;
  readonly weights: Recipe<Float64Array[]>;
  readonly recipe: Recipe<RunUnfolding>;
}

export function notesOfUnfolding({ bands, wavefunctions, cell, kPoints }: UnfoldingHandle): string[] {
  const notes = [...notesOfBands(bands), ...cell.notes];
  if (cell.cellCount > 1 && kPoints.isPath && kPoints.all.every(({ label }) => label === null || label === 'Γ'))
    notes.push(
      "The path meets no special point on the surface of the primitive cell's zone, so it shows only a part of the bands. Write a run with a full path with `export RUN input`.",
    );
  if (wavefunctions.basisProblem)
    notes.push(`The functions of each atom are matched by their order. ${wavefunctions.basisProblem}`);
  if (wavefunctions.states.some(({ row }) => row === null))
    notes.push('Only some states were written. The others have no weight, and are left blank.');
  return notes;
}

export const UNFOLDING_SUBJECT = defineSubject({
  type: 'UnfoldedBands',
  name: 'unfolding',
  kind: UNFOLDING,
  from: 'run',
  parameters: { ...BANDS_PARAMETERS, ...PRIMITIVE_PARAMETERS },
  async open([run], { zero, fermiEnergy, ...choice }, context): Promise<UnfoldingHandle> {
    if (!(await hasStateWeights(await context.reader(run.id)))) throw new UserError('NOT_AVAILABLE', NO_WEIGHTS);
    const states = wavefunctionsOf(run.id);
    const wavefunctions = await context.evaluate(states);
    requireUnfoldable(wavefunctions);
    const bands = await openBands(context, run, { zero, fermiEnergy });
    const primitive = primitiveOf([states], choice);
    const cell = await context.compute(primitive);
    const zone = new BrillouinZone(cell.vectors);
    const weights = weightsOf([states, primitive], null);
    const recipe = unfoldingOf([bands.recipe, states, primitive, weights], null);
    return { bands, wavefunctions, cell, zone, kPoints: primitiveKPoints(bands.bands.kPoints, zone), weights, recipe };
  },
  recipeOf: ({ recipe }) => recipe,
  stemOf: ({ bands }) => bands.run.name,
  notesOf: notesOfUnfolding,
});

import * as v from 'valibot';
import { badInput } from '../../domain/errors.js';
import { limitExceeded } from '../../domain/limit-error.js';
import type { Slice } from '../../domain/grid/slice.js';
import { Stm } from '../../domain/states/stm.js';
import { toUnit } from '../../domain/units.js';
import { constantCurrentFigure, constantHeightFigure } from '../../figures/states/stm.js';
import { FIGURE } from '../files/figure.js';
import { claimGrids, COLOURING, countUpTo, MOST_RESOLUTION, POSITIVE, requireGridSize } from '../grid/arguments.js';
import { SLICE } from '../grid/readings.js';
import { GRID } from '../grid/stored.js';
import { defineOperation, type Kind, type OperationContext } from '../recipes/operation.js';
import { FINITE } from '../structure/arguments.js';
import { WAVEFUNCTIONS } from './stored.js';

export const MOST_REPEATS = 8;
/** Samples along a cell's longer side, so that a coarse grid does not show as squares. */
const SMOOTH_RESOLUTION = 160;

const STM: Kind<Stm> = { name: 'stm' };
const RESOLUTION = v.nullish(countUpTo(2, MOST_RESOLUTION, 'sliceSamples'));
const PICTURE = {
  resolution: RESOLUTION,
  repeats: v.nullish(
    v.pipe(v.array(countUpTo(1, MOST_REPEATS, 'stmRepeats')), v.length(2, 'It takes two numbers.')),
    [1, 1],
  ),
  showAtoms: v.nullish(v.boolean()),
};
const HEIGHT_FIGURE = v.object({ z: FINITE, ...PICTURE, log: COLOURING.log, cap: COLOURING.cap });
const CURRENT_FIGURE = v.object({ isovalue: POSITIVE, ...PICTURE });

export const stmOf = defineOperation({
  name: 'stm',
  inputs: [WAVEFUNCTIONS],
  args: v.object({ bias: FINITE, fermiOffset: FINITE, zMin: v.nullish(FINITE), zMax: v.nullish(FINITE) }),
  output: STM,
  run([wavefunctions], settings, { limits }) {
    requireGridSize(wavefunctions.gridShape, limits);
    return new Stm(wavefunctions, settings);
  },
});

export const stmGrid = defineOperation({
  name: 'stm.grid',
  inputs: [STM],
  args: v.null(),
  output: GRID,
  run([stm], _, context) {
    const grid = stm.grid();
    claimGrids(grid.shape, context);
    return grid;
  },
});

function densitiesAt(
  stm: Stm,
  z: number,
  resolution: number | null | undefined,
  context: OperationContext,
): Promise<Slice> {
  claimGrids(stm.frame(z, resolution).shape, context);
  return stm.constantHeight(z, resolution);
}

export const heightImage = defineOperation({
  name: 'stm.constantHeight',
  inputs: [STM],
  args: v.object({ z: FINITE, resolution: RESOLUTION }),
  output: SLICE,
  run: ([stm], { z, resolution }, context) => densitiesAt(stm, z, resolution, context),
});

/** In Å. */
async function tipHeights(
  stm: Stm,
  isovalue: number,
  resolution: number | null | undefined,
  context: OperationContext,
): Promise<Slice> {
  claimGrids([...stm.frame(0, resolution).shape, stm.wavefunctions.gridShape[2]], context);
  const slice = await stm.constantCurrent(isovalue, resolution);
  if (slice.values.every(Number.isNaN)) throw badInput(`The density reaches ${isovalue} nowhere. Lower the isovalue.`);
  return { ...slice, values: slice.values.map((z) => toUnit(z, 'ANGSTROM')) };
}

export const currentImage = defineOperation({
  name: 'stm.constantCurrent',
  inputs: [STM],
  args: v.object({ isovalue: POSITIVE, resolution: RESOLUTION, unreached: v.nullish(FINITE) }),
  output: SLICE,
  async run([stm], { isovalue, resolution, unreached }, context) {
    const slice = await tipHeights(stm, isovalue, resolution, context);
    return { ...slice, standIn: unreached ?? toUnit(stm.travel.bottom, 'ANGSTROM') };
  },
});

function pictureResolution(stm: Stm, repeats: number[], given: number | null | undefined): number | null {
  const most = Math.floor(MOST_RESOLUTION / Math.max(...repeats));
  if (given != null && given > most)
    throw limitExceeded('sliceSamples', `With those repeats, \`resolution\` can be at most ${most}.`);
  return given ?? Math.min(most, Math.max(SMOOTH_RESOLUTION, ...stm.frame(0).shape));
}

export const heightPicture = defineOperation({
  name: 'stm.constantHeightFigure',
  inputs: [STM],
  args: HEIGHT_FIGURE,
  output: FIGURE,
  async run([stm], { z, resolution, ...style }, context) {
    const slice = await densitiesAt(stm, z, pictureResolution(stm, style.repeats, resolution), context);
    if (slice.values.every((value) => value === 0))
      throw badInput('No orbital reaches that z, so the image is empty. Bring the tip nearer to the surface.');
    return constantHeightFigure(stm, slice, style);
  },
});

export const currentPicture = defineOperation({
  name: 'stm.constantCurrentFigure',
  inputs: [STM],
  args: CURRENT_FIGURE,
  output: FIGURE,
  async run([stm], { isovalue, resolution, ...style }, context) {
    const heights = await tipHeights(stm, isovalue, pictureResolution(stm, style.repeats, resolution), context);
    return constantCurrentFigure(stm, heights, isovalue, style);
  },
});

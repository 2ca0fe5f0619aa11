import * as v from 'valibot';
import type { ChargeGrid, GridQuantity } from '../../domain/grid/charge-grid.js';
import { frameOf, smallIndices } from '../../domain/grid/planes.js';
import { INTERPOLATIONS } from '../../domain/grid/interpolator.js';
import type { Slice } from '../../domain/grid/slice.js';
import { namingLimit } from '../../domain/limit-error.js';
import type { Vector } from '../../domain/math/vector.js';
import { profileFigure } from '../../figures/grid/profile.js';
import { describeIndices, sliceFigure } from '../../figures/grid/slice.js';
import { Figure, FIGURE } from '../files/figure.js';
import { defineOperation } from '../recipes/operation.js';
import { FINITE } from '../structure/arguments.js';
import { COLOURING, countUpTo, PROFILE_CHOICE, SLICING, VECTOR, type ProfileChoice } from './arguments.js';
import type { GridHandle } from './handle.js';
import { takeProfile } from './readings.js';
import { GRID } from './stored.js';

export const MOST_LAYERS = 24;
const MOST_LAYER_RESOLUTION = 512;
/** Samples along a picture's side, so that a coarse grid does not show as squares. */
const SMOOTH_RESOLUTION = 240;

const SLICE_FIGURE = v.object({
  ...SLICING,
  ...COLOURING,
  // A cubic overshoots beside a cusp, and a picture would show that as values of the other sign.
  interpolation: v.nullish(v.picklist(INTERPOLATIONS), 'LINEAR'),
  showAtoms: v.nullish(v.boolean()),
});
const LAYERS = `A stack has from 1 to ${MOST_LAYERS} slices.`;
const STACK_FIGURE = v.object({
  ...v.omit(SLICE_FIGURE, ['offset', 'atoms']).entries,
  hkl: VECTOR,
  resolution: v.nullish(countUpTo(2, MOST_LAYER_RESOLUTION, 'stackSamples'), SMOOTH_RESOLUTION),
  offsets: v.nullish(
    v.pipe(v.array(FINITE), v.minLength(1, LAYERS), v.maxLength(MOST_LAYERS, namingLimit('stackSlices', LAYERS))),
  ),
  count: v.nullish(countUpTo(1, MOST_LAYERS, 'stackSlices'), 6),
});

export type SliceFigureChoice = v.InferInput<typeof SLICE_FIGURE>;
export type StackFigureChoice = v.InferInput<typeof STACK_FIGURE>;

function quantityOf({ quantity, isComplex }: ChargeGrid): GridQuantity {
  return isComplex ? { ...quantity, label: `${quantity.label}, real part` } : quantity;
}

function pictureSlice(grid: ChargeGrid, choice: v.InferOutput<typeof SLICE_FIGURE>): Promise<Slice> {
  const isCoarse = Math.max(...frameOf(grid, grid.structure, choice).shape) < SMOOTH_RESOLUTION;
  const resolution = choice.resolution ?? (isCoarse ? SMOOTH_RESOLUTION : null);
  return grid.slice({ ...choice, resolution, closed: true }, choice.interpolation, choice.atomsWithin ?? undefined);
}

const slicePicture = defineOperation({
  name: 'grid.sliceFigure',
  inputs: [GRID],
  args: SLICE_FIGURE,
  output: FIGURE,
  async run([grid], choice) {
    const slice = await pictureSlice(grid, choice);
    const plane = choice.hkl
      ? `(${describeIndices(choice.hkl)}) at offset ${describeIndices([choice.offset ?? 0])}`
      : `the plane of atoms ${choice.atoms!.join(', ')}`;
    return sliceFigure(slice, {
      ...choice,
      quantity: quantityOf(grid),
      cell: grid.cell,
      title: `${grid.name}: ${plane}`,
    });
  },
});

/** Evenly through the distance at which the planes repeat. */
function evenOffsets(hkl: Vector, count: number): number[] {
  const period = Math.hypot(...hkl) / Math.hypot(...(smallIndices(hkl) ?? hkl));
  return Array.from({ length: count }, (_, at) => (at * period) / count);
}

const stackPicture = defineOperation({
  name: 'grid.stackFigure',
  inputs: [GRID],
  args: STACK_FIGURE,
  output: FIGURE,
  async run([grid], choice) {
    // It brings in the drawing library, for the colour scale.
    const { stackFigure } = await import('../../figures/grid/stack.js');
    const layers = [];
    for (const offset of choice.offsets ?? evenOffsets(choice.hkl, choice.count))
      layers.push({
        title: `Offset ${describeIndices([offset])}`,
        slice: await pictureSlice(grid, { ...choice, offset }),
      });
    const title = `${grid.name}: (${describeIndices(choice.hkl)})`;
    return stackFigure(layers, { ...choice, quantity: quantityOf(grid), cell: grid.cell, title });
  },
});

function integralOf({ label, unit }: GridQuantity): GridQuantity {
  return { label: `${label}, integrated`, unit: unit?.endsWith('/bohr³') ? unit.replace('/bohr³', '') : undefined };
}

const profilePicture = defineOperation({
  name: 'grid.profileFigure',
  inputs: [GRID],
  args: PROFILE_CHOICE,
  output: FIGURE,
  async run([grid], choice, { limits }) {
    const profile = await takeProfile(grid, choice, limits);
    const quantity = quantityOf(grid);
    if (choice.kind === 'planar')
      return profileFigure(profile, `Distance along ${'abc'[choice.axis]}`, quantity, `${grid.name}: planar average`);
    if (choice.kind === 'line') {
      const line = choice.atoms ? `from atom ${choice.atoms.join(' to atom ')}` : 'along a line';
      return profileFigure(profile, 'Distance', quantity, `${grid.name}: ${line}`);
    }
    const site = choice.centre ? 'a point' : `atom ${choice.atom}`;
    return profileFigure(profile, 'Radius', integralOf(quantity), `${grid.name}: around ${site}`);
  },
});

export async function figureOfSlice(grid: GridHandle, choice: SliceFigureChoice): Promise<Figure> {
  return new Figure(`${await grid.stem()}-slice`, slicePicture([grid.recipe], choice));
}

export async function figureOfStack(grid: GridHandle, choice: StackFigureChoice): Promise<Figure> {
  return new Figure(`${await grid.stem()}-slices`, stackPicture([grid.recipe], choice));
}

export async function figureOfProfile(grid: GridHandle, choice: ProfileChoice): Promise<Figure> {
  return new Figure(`${await grid.stem()}-profile`, profilePicture([grid.recipe], choice));
}

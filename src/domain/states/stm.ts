import { badInput, requirePositive, UserError } from '../errors.js';
import type { ChargeGrid } from '../grid/charge-grid.js';
import { GridGeometry } from '../grid/geometry.js';
import type { Slice, SliceFrame } from '../grid/slice.js';
import { scale } from '../math/vector.js';
import { Cell } from '../structure/cell.js';
import { toUnit } from '../units.js';
import type { PointMesh } from './blocks.js';
import { gridsOfSums, integrationGrid, summedDensity } from './densities.js';
import { requireDensities, sumDensities, type Term } from './density-sum.js';
import { statesToSum } from './selection.js';
import { surfaceOf, type Surface } from './surface.js';
import type { Wavefunctions } from './wavefunctions.js';

export interface StmSettings {
  /** Of the sample, as an energy: below 0 it shows full states. */
  readonly bias: number;
  readonly fermiOffset?: number | null;
  /** The range of z that the grid covers and that the tip moves in. */
  readonly zMin?: number | null;
  readonly zMax?: number | null;
}

/** Halvings of the grid step in which the tip stops, before a last linear step. */
const BISECTIONS = 6;
const ROUNDING = 1e-9;

const inAngstrom = (z: number): string => `${toUnit(z, 'ANGSTROM').toFixed(3)} Å`;

/** Tersoff and Hamann's model of the current: Σ w_k |ψ|² at the tip, over the states that the bias opens. */
export class Stm {
  readonly terms: readonly Term[];
  readonly #whole: GridGeometry;

  constructor(
    readonly wavefunctions: Wavefunctions,
    readonly settings: StmSettings,
  ) {
    const { bias, fermiOffset, zMin, zMax } = settings;
    requireDensities(wavefunctions);
    if (bias === 0)
      throw badInput(
        'A bias of 0 selects no states. A negative bias shows filled states, and a positive bias shows empty states.',
      );
    if ((zMin ?? -Infinity) >= (zMax ?? Infinity)) throw badInput('The z range has to end above its start.');
    const from = wavefunctions.fermiEnergy + (fermiOffset ?? 0);
    const states = statesToSum(wavefunctions, { min: Math.min(from, from + bias), max: Math.max(from, from + bias) });
    this.terms = states.map((state) => ({ state, factor: wavefunctions.kWeight(state) }));
    this.#whole = integrationGrid(wavefunctions);
  }

  get surface(): Surface {
    return surfaceOf(this.wavefunctions.structure);
  }

  /** The z at which the tip starts at constant current, and the lowest that it goes to. */
  get travel(): { top: number; bottom: number } {
    const { vacuumMiddle, period } = this.surface;
    const { zMin, zMax } = this.settings;
    const top = zMax ?? vacuumMiddle + (zMin == null ? 0 : period * Math.floor((zMin - vacuumMiddle) / period + 1));
    return { top, bottom: Math.max(top - period, zMin ?? -Infinity) };
  }

  /** Reasons why the images may be misleading. */
  get notes(): string[] {
    const { notes, eigenvalues } = this.wavefunctions;
    if (!eigenvalues.kPoints.isPath) return notes;
    return [...notes, 'The k-points lie on a path, so a sum over them is not an average over the Brillouin zone.'];
  }

  /** On the run's grid, or those of its planes that lie in the z range. */
  grid(): ChargeGrid {
    const [grid] = gridsOfSums(
      this.wavefunctions,
      [{ name: 'stm', title: 'STM density', terms: this.terms }],
      this.#planesInRange(),
    );
    return grid.with({ quantity: summedDensity(this.wavefunctions) });
  }

  /** The points of an image: those of the grid along a and b, or `resolution` along the longer. */
  frame(z: number, resolution?: number | null): SliceFrame {
    const { shape, cell } = this.#whole;
    const [a, b] = cell.lengths;
    const [n1, n2] = resolution ? [a, b].map((side) => Math.ceil(resolution * (side / Math.max(a, b)))) : shape;
    const [u, v] = [scale(cell.vectors[0], 1 / n1), scale(cell.vectors[1], 1 / n2)];
    return { shape: [n1, n2], origin: [0, 0, z], u, v };
  }

  /** From the orbitals at that very z, not from the grid. */
  async constantHeight(z: number, resolution?: number | null): Promise<Slice> {
    const { period } = this.surface;
    const [low, high] = [this.settings.zMin ?? -period, this.settings.zMax ?? 2 * period];
    if (!(z >= low && z <= high)) throw badInput(`z has to lie between ${inAngstrom(low)} and ${inAngstrom(high)}.`);
    const frame = this.frame(z, resolution);
    return { ...frame, values: await this.#densityAbove(frame, 1, 0) };
  }

  /** The z at which the density first reaches `isovalue` as the tip comes down; NaN where it never does. */
  async constantCurrent(isovalue: number, resolution?: number | null): Promise<Slice> {
    requirePositive(isovalue, 'The isovalue');
    const { top, bottom } = this.travel;
    const depth = top - bottom;
    const planes = Math.ceil((depth / this.surface.period) * this.#whole.shape[2] - ROUNDING) + 1;
    const step = depth / Math.max(planes - 1, 1);
    const frame = this.frame(0, resolution);
    const scan = await this.#densityAbove({ ...frame, origin: [0, 0, top] }, planes, -step);

    const count = scan.length / planes;
    const [heights, inside, outside] = [top, NaN, NaN].map((value) => new Float64Array(count).fill(value));
    for (let column = 0; column < count; column++) {
      const densities = scan.subarray(column * planes, (column + 1) * planes);
      const plane = densities.findIndex((density) => density >= isovalue);
      if (plane === 0) throw startsInside(top, densities[0]);
      if (plane < 0) continue;
      heights[column] = top - plane * step;
      inside[column] = densities[plane];
      outside[column] = densities[plane - 1];
    }
    let gap = step;
    for (let round = 0; round < BISECTIONS; round++) {
      gap /= 2;
      const middles = heights.map((height) => height + gap);
      (await this.#densityAbove(frame, 1, 0, middles)).forEach((density, column) => {
        if (Number.isNaN(inside[column])) return;
        if (density < isovalue) outside[column] = density;
        else [heights[column], inside[column]] = [middles[column], density];
      });
    }
    const values = heights.map((z, at) => z + (gap * (inside[at] - isovalue)) / (inside[at] - outside[at]));
    return { ...frame, values };
  }

  async #densityAbove(frame: SliceFrame, planes: number, step: number, lifts?: Float64Array): Promise<Float64Array> {
    const { shape, origin, u, v } = frame;
    const mesh: PointMesh = { shape: [...shape, planes], origin, steps: [u, v, [0, 0, step]], lifts };
    return (await sumDensities(this.wavefunctions, [this.terms], mesh))[0];
  }

  #planesInRange(): GridGeometry {
    const { zMin, zMax } = this.settings;
    if (zMin == null && zMax == null) return this.#whole;
    const { shape, cell, steps } = this.#whole;
    const step = this.surface.period / shape[2];
    const first = Math.ceil((zMin ?? 0) / step - ROUNDING);
    const count = (zMax == null ? shape[2] - 1 : Math.floor(zMax / step + ROUNDING)) - first + 1;
    if (count < 1) throw badInput(`No plane of the grid lies in that z range. They are ${inAngstrom(step)} apart.`);
    const planes = Math.min(count, shape[2]);
    const vectors = [cell.vectors[0], cell.vectors[1], scale(steps[2], planes)] as const;
    return new GridGeometry({
      shape: [shape[0], shape[1], planes],
      cell: new Cell(vectors, [true, true, planes === shape[2]]),
      origin: scale(steps[2], first),
    });
  }
}

function startsInside(z: number, density: number): UserError {
  return badInput(
    `Where the tip starts, at z = ${inAngstrom(z)}, the density is already ${density.toPrecision(3)}, which is not below the isovalue. Raise the \`isovalue\`, or end the z range in the vacuum.`,
  );
}

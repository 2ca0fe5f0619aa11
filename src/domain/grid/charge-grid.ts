import { UserError } from '../errors.js';
import type { Structure } from '../structure/structure.js';
import { GridGeometry, type GridGeometryData } from './geometry.js';
import { EMPTY_SUMMARY, summarise, type GridSummary } from './summary.js';
import { denseValues, slabsOf, wholeBox, type GridValues } from './values.js';

/** What a grid's values are, as an axis names them. */
export interface GridQuantity {
  readonly label: string;
  readonly unit?: string;
}

export const ELECTRON_DENSITY: GridQuantity = { label: 'Density', unit: 'e/bohr³' };
export const SPIN_DENSITY: GridQuantity = { label: 'Spin density', unit: 'μ_B/bohr³' };
export const UNKNOWN_QUANTITY: GridQuantity = { label: 'Value' };

export interface ChargeGridData extends GridGeometryData {
  readonly name: string;
  readonly quantity?: GridQuantity;
  readonly structure?: Structure | null;
  /** An array runs over the last index fastest, and may not be changed afterwards. */
  readonly real: Float64Array | GridValues;
  readonly imaginary?: Float64Array | GridValues | null;
}

/**
 * A density, a wavefunction or any other field on a regular grid. Values are as in a cube file, and NaN where they
 * are lost. Whatever gives plain numbers gives those of the real part.
 */
export class ChargeGrid extends GridGeometry {
  readonly name: string;
  readonly quantity: GridQuantity;
  readonly structure: Structure | null;
  readonly real: GridValues;
  readonly imaginary: GridValues | null;
  #summary: GridSummary | undefined;

  constructor(data: ChargeGridData) {
    super(data);
    const held = (part: Float64Array | GridValues): GridValues =>
      part instanceof Float64Array ? denseValues(part, this.shape) : part;
    this.name = data.name;
    this.quantity = data.quantity ?? UNKNOWN_QUANTITY;
    this.structure = data.structure ?? null;
    this.real = held(data.real);
    this.imaginary = data.imaginary ? held(data.imaginary) : null;
  }

  get isComplex(): boolean {
    return this.imaginary !== null;
  }

  get byteLength(): number {
    return this.real.byteLength + (this.imaginary?.byteLength ?? 0) + (this.structure?.byteLength ?? 0);
  }

  /** The whole real part, last index fastest. It may be shared, and must not be changed. */
  values(): Promise<Float64Array> {
    return this.real.read(wholeBox(this.shape));
  }

  /** Likewise; null for a real grid. */
  async imaginaryValues(): Promise<Float64Array | null> {
    return this.imaginary && this.imaginary.read(wholeBox(this.shape));
  }

  async summary(): Promise<GridSummary> {
    if (this.#summary) return this.#summary;
    let summary = EMPTY_SUMMARY;
    for (const slab of slabsOf(this.shape)) summary = summarise(await this.real.read(slab), summary);
    return (this.#summary = summary);
  }

  /** Throws where a value is lost. `purpose` is what needs them all, like "A Fourier transform". */
  async requireComplete(purpose: string): Promise<void> {
    const { lostCount } = await this.summary();
    if (lostCount > 0) throw lostValues(purpose, lostCount);
  }

  /** Over the cell, in bohr³. */
  async integral(): Promise<number> {
    await this.requireComplete('An integral');
    return (await this.summary()).sum * this.voxelVolume;
  }

  async absoluteIntegral(): Promise<number> {
    await this.requireComplete('An integral');
    return (await this.summary()).absoluteSum * this.voxelVolume;
  }

  with(changes: Partial<ChargeGridData>): ChargeGrid {
    const { name, quantity, shape, cell, origin, structure, real, imaginary } = this;
    return new ChargeGrid({ name, quantity, shape, cell, origin, structure, real, imaginary, ...changes });
  }
}

export function lostValues(purpose: string, count: number): UserError {
  return new UserError(
    'NOT_AVAILABLE',
    `${purpose} needs values that are lost (${count} of them): the file had Inf, NaN or asterisks, or a division was by 0. Mask them out, or export the grid, which marks them NaN.`,
  );
}

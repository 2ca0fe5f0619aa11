import { UserError } from '../errors.js';
import { vectorOf, type Vector } from '../math/vector.js';
import { POTENTIAL_GRIDS } from '../potential/kinds.js';
import type { Structure } from '../structure/structure.js';
import { combined, partOf, pointwise, squaredMagnitude, type GridOperation, type GridPart } from './arithmetic.js';
import { boundedCell, GridGeometry, type GridGeometryData, type Shape } from './geometry.js';
import type { Interpolation } from './interpolator.js';
import { isosurface, type Mesh } from './mesh.js';
import { frameOf, type Plane } from './planes.js';
import { lineProfile, planarAverage, type Line } from './profiles.js';
import { bounded, permuted, repeated, requireSamePoints, resampled, thinned } from './reshaping.js';
import { sample } from './sampling.js';
import { atomsOnSlice } from './slice-atoms.js';
import type { Profile, Slice } from './slice.js';
import { sphereIntegrals } from './sphere-integrals.js';
import { maskOf, type Sphere } from './spheres.js';
import { EMPTY_SUMMARY, summarise, type GridSummary } from './summary.js';
import { denseValues, readSlabs, wholeBox, type GridValues } from './values.js';

/** What a grid's values are, as an axis names them. */
export interface GridQuantity {
  readonly label: string;
  readonly unit?: string;
}

export const ELECTRON_DENSITY: GridQuantity = { label: 'Density', unit: 'e/bohr³' };
export const SPIN_DENSITY: GridQuantity = { label: 'Spin density', unit: 'μ_B/bohr³' };
const UNKNOWN_QUANTITY: GridQuantity = { label: 'Value' };

const TITLES = new Map<string, string>([
  ['chden', 'Charge density'],
  ['chden_up', 'Spin-up density'],
  ['chden_dn', 'Spin-down density'],
  ['density', 'Charge density'],
  ['density-up', 'Spin-up density'],
  ['density-down', 'Spin-down density'],
  ['spin-density', 'Spin density'],
  ...POTENTIAL_GRIDS.map(({ stem, title }) => [stem, title] as const),
]);

export interface ChargeGridData extends GridGeometryData {
  readonly name: string;
  /** What a figure calls it; its name if left out. */
  readonly title?: string;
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
  readonly title: string;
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
    this.title = data.title ?? TITLES.get(data.name) ?? data.name;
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
    for await (const [, values] of readSlabs(this.real, this.shape)) summary = summarise(values, summary);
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

  async valueAt(fractional: Vector, interpolation: Interpolation = 'CUBIC'): Promise<number> {
    const { periodic } = this.cell;
    const first = vectorOf((axis) => (periodic[axis] ? fractional[axis] % 1 : fractional[axis]) * this.shape[axis]);
    return (await sample(this.real, this, { shape: [1, 1], first, u: [0, 0, 0], v: [0, 0, 0] }, interpolation))[0];
  }

  /** It lists the atoms within `atomsWithin` of the plane. */
  async slice(plane: Plane, interpolation: Interpolation = 'CUBIC', atomsWithin?: number): Promise<Slice> {
    const frame = frameOf(this, this.structure, plane);
    const [u, v] = [frame.u, frame.v].map((step) => this.indexStep(step));
    const raster = { shape: frame.shape, first: this.indicesAt(frame.origin), u, v };
    const values = await sample(this.real, this, raster, interpolation);
    return { ...frame, values, atoms: this.structure ? atomsOnSlice(this.structure, frame, atomsWithin) : [] };
  }

  /** Axes count from 0. */
  planarAverage(axis: number): Promise<Profile> {
    return planarAverage(this, axis);
  }

  lineProfile(line: Line, points: number, interpolation: Interpolation = 'CUBIC'): Promise<Profile> {
    return lineProfile(this, line, points, interpolation);
  }

  sphereIntegrals(sphere: Sphere, points: number): Promise<Profile> {
    return sphereIntegrals(this, sphere, points);
  }

  isosurface(level: number, maxVertices?: number): Promise<Mesh> {
    return isosurface(this, level, maxVertices);
  }

  /** Zero outside the spheres, or with `invert` inside them. */
  mask(spheres: readonly Sphere[], invert = false): ChargeGrid {
    return this.with({ name: `${this.name}-masked`, ...this.eachPart(maskOf(this, spheres, invert)) });
  }

  /** Refuses a grid on other points; `resample` brings one onto these. */
  combine(operation: GridOperation, other: ChargeGrid): ChargeGrid {
    requireSamePoints(this, other);
    const { label, unit } = this.quantity;
    const keepsUnit = (operation === 'ADD' || operation === 'SUBTRACT') && unit === other.quantity.unit;
    const quantity = { label: operation === 'SUBTRACT' ? 'Difference' : label, unit };
    const cell = boundedCell(this.cell, (axis) => other.cell.periodic[axis]);
    return this.with({ cell, quantity: keepsUnit ? quantity : UNKNOWN_QUANTITY, ...combined(this, operation, other) });
  }

  /** The factor may be a change of unit, so the unit is no longer known. */
  scale(factor: number): ChargeGrid {
    const parts = this.eachPart((part) => pointwise([part], (value) => factor * value));
    return this.with({ name: `${this.name}-scaled`, quantity: { label: this.quantity.label }, ...parts });
  }

  /** |ψ|², which is real. */
  square(): ChargeGrid {
    const real = squaredMagnitude(this);
    return this.with({ name: `${this.name}-squared`, quantity: UNKNOWN_QUANTITY, real, imaginary: null });
  }

  conjugate(): ChargeGrid {
    if (!this.imaginary) return this;
    return this.with({ name: `${this.name}-conjugate`, imaginary: pointwise([this.imaginary], (value) => -value) });
  }

  part(part: GridPart): ChargeGrid {
    return this.with({ name: `${this.name}-${part.toLowerCase()}`, real: partOf(this, part), imaginary: null });
  }

  /** New axis n is old axis `order[n]`, with its cell vector. Nothing moves in space. */
  permute(order: readonly number[]): ChargeGrid {
    return permuted(this, order);
  }

  /** The same values, taken not to repeat along these axes, as for a molecule's box. */
  bound(axes: readonly number[] = [0, 1, 2]): ChargeGrid {
    return bounded(this, axes);
  }

  /** Keeps every n-th point along each axis. */
  thin(stride: Shape): ChargeGrid {
    return thinned(this, stride);
  }

  /** `repeats` are totals, and apply to the atoms too. */
  repeat(repeats: Shape, maxAtoms?: number): ChargeGrid {
    return repeated(this, repeats, maxAtoms);
  }

  /** Its values at the Cartesian positions of another grid's points. */
  resample(onto: GridGeometry, interpolation: Interpolation = 'CUBIC'): Promise<ChargeGrid> {
    return resampled(this, onto, interpolation);
  }

  /** The real and imaginary parts, each changed in the same way. */
  eachPart(change: (part: GridValues) => GridValues): Pick<ChargeGrid, 'real' | 'imaginary'> {
    return { real: change(this.real), imaginary: this.imaginary && change(this.imaginary) };
  }

  with(changes: Partial<ChargeGridData>): ChargeGrid {
    const { name, quantity, shape, cell, origin, structure, real, imaginary } = this;
    // A derived grid's name is this one's with an ending, like `-masked`.
    const next = changes.name ?? name;
    const ending = next.startsWith(`${name}-`) && `, ${next.slice(name.length + 1).replaceAll('-', ' ')}`;
    const title = next === name ? this.title : ending && !TITLES.has(next) ? this.title + ending : undefined;
    return new ChargeGrid({ name, title, quantity, shape, cell, origin, structure, real, imaginary, ...changes });
  }
}

export function lostValues(
  purpose: string,
  count: number,
  remedy = 'Mask them out, or export the grid, which marks them NaN.',
): UserError {
  return new UserError(
    'NOT_AVAILABLE',
    `${purpose} needs values that are lost (${count} of them): the file had Inf, NaN or asterisks, a division was by 0, or they lie past the end of a grid that does not repeat. ${remedy}`,
  );
}

import { badInput, UserError } from '../errors.js';
import { ChargeGrid, ELECTRON_DENSITY, SPIN_DENSITY, type GridQuantity } from '../grid/charge-grid.js';
import type { GridGeometry } from '../grid/geometry.js';
import { requireAtoms } from '../grid/planes.js';
import { add, type Vector } from '../math/vector.js';
import type { Structure } from '../structure/structure.js';
import { OrbitalFunction } from './orbital-function.js';
import type { ModelKind, Orbital } from './orbital.js';
import { paint, type Canvas } from './paint.js';

export interface OrbitalModelData {
  readonly orbitals: readonly Orbital[];
  /** If left out, a spin density where any orbital has a spin, and else a density. */
  readonly kind?: ModelKind | null;
  /** Whether images count along the cell's periodic axes. They do if left out. */
  readonly periodic?: boolean | null;
}

const QUANTITIES: Readonly<Record<ModelKind, GridQuantity>> = {
  DENSITY: ELECTRON_DENSITY,
  SPIN_DENSITY,
  WAVEFUNCTION: { label: 'Wavefunction', unit: '1/√bohr³' },
};

interface Placed {
  readonly form: OrbitalFunction;
  readonly sites: readonly Vector[];
}

/** Orbitals on sites. Their densities add, or else their wavefunctions do. */
export class OrbitalModel implements OrbitalModelData {
  readonly orbitals: readonly Orbital[];
  readonly kind: ModelKind;
  readonly periodic: boolean;
  readonly #placed: readonly Placed[];

  constructor(
    { orbitals, kind, periodic }: OrbitalModelData,
    readonly structure: Structure | null = null,
  ) {
    if (orbitals.length === 0) throw badInput('A model needs at least one orbital.');
    this.orbitals = orbitals;
    this.kind = kind ?? (orbitals.some(({ spin }) => spin) ? 'SPIN_DENSITY' : 'DENSITY');
    this.periodic = periodic ?? true;
    if (this.kind === 'WAVEFUNCTION' && new Set(orbitals.map(({ spin }) => spin ?? 'UP')).size > 1)
      throw badInput('Orbitals of opposite spin do not add to one wavefunction. Make a model for each spin.');
    this.#placed = orbitals.map((orbital, index) => {
      try {
        return this.#place(orbital);
      } catch (error) {
        throw error instanceof UserError ? new UserError(error.code, `Orbital ${index + 1}: ${error.message}`) : error;
      }
    });
  }

  get isComplex(): boolean {
    return this.kind === 'WAVEFUNCTION' && this.#placed.some(({ form }) => form.isComplex);
  }

  /** A length of the order of an orbital's size. */
  sizeOf(index: number): number {
    return this.#placed[index].form.size;
  }

  /** The radius beyond which an orbital is left out. */
  reachOf(index: number): number {
    return this.#placed[index].form.reach(this.kind === 'WAVEFUNCTION' ? 1 : 2);
  }

  withOrbitals(orbitals: readonly Orbital[]): OrbitalModel {
    return new OrbitalModel({ orbitals, kind: this.kind, periodic: this.periodic }, this.structure);
  }

  canvasOn(geometry: GridGeometry, places: Int32Array | null = null): Canvas {
    return { geometry, places, periodic: geometry.cell.periodic.map((repeats) => repeats && this.periodic) };
  }

  /** Adds the real or the imaginary part to `target`. */
  addTo(target: Float64Array, canvas: Canvas, part: 'real' | 'imaginary' = 'real'): Float64Array {
    const isDensity = this.kind !== 'WAVEFUNCTION';
    for (const [index, { form, sites }] of this.#placed.entries()) {
      const { amplitude, spin } = this.orbitals[index];
      const weight = (amplitude ?? 1) * (this.kind === 'SPIN_DENSITY' && spin === 'DOWN' ? -1 : 1);
      const brush = { reach: this.reachOf(index), at: form[isDensity ? 'density' : part].bind(form) };
      for (const site of sites) paint(canvas, brush, site, weight, target);
    }
    return target;
  }

  /** The value at each point, not the mean over its voxel. */
  toGrid(geometry: GridGeometry): ChargeGrid {
    const { shape, cell, origin, pointCount } = geometry;
    const canvas = this.canvasOn(geometry);
    return new ChargeGrid({
      name: 'model',
      quantity: QUANTITIES[this.kind],
      shape,
      cell,
      origin,
      structure: this.structure,
      real: this.addTo(new Float64Array(pointCount), canvas),
      imaginary: this.isComplex ? this.addTo(new Float64Array(pointCount), canvas, 'imaginary') : null,
    });
  }

  #place(orbital: Orbital): Placed {
    const { atoms, centre, shift } = orbital;
    if (Boolean(atoms?.length) === Boolean(centre)) throw badInput('Give `atoms` or `centre`, and not both.');
    if (atoms && new Set(atoms).size < atoms.length) throw badInput('`atoms` names an atom twice.');
    const form = new OrbitalFunction(orbital);
    if (form.isShell && this.kind === 'WAVEFUNCTION')
      throw badInput(`${orbital.shape} is a sum of densities, and has no wavefunction.`);
    const sites = centre ? [centre] : atoms!.map((atom) => requireAtoms(this.structure).atom(atom).position);
    return { form, sites: sites.map((site) => add(site, shift ?? [0, 0, 0])) };
  }
}

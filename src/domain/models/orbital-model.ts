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

/** Orbitals on sites. Their densities add, or else their wavefunctions do: all of them, or those of each molecular orbital. */
export class OrbitalModel implements OrbitalModelData {
  readonly orbitals: readonly Orbital[];
  readonly kind: ModelKind;
  readonly periodic: boolean;
  readonly #placed: readonly Placed[];
  readonly #molecularOrbitals = new Map<number, number[]>();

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
    for (const [index, { molecularOrbital: number }] of orbitals.entries())
      if (number != null) this.#molecularOrbitals.set(number, [...(this.#molecularOrbitals.get(number) ?? []), index]);
    for (const [number, terms] of this.#molecularOrbitals) {
      if (new Set(terms.flatMap((index) => orbitals[index].spin ?? [])).size > 1)
        throw badInput(`Molecular orbital ${number} has terms of both spins.`);
    }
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
    return this.#placed[index].form.reach(this.#addsCoherently(this.orbitals[index]) ? 1 : 2);
  }

  withOrbitals(orbitals: readonly Orbital[]): OrbitalModel {
    return new OrbitalModel({ orbitals, kind: this.kind, periodic: this.periodic }, this.structure);
  }

  canvasOn(geometry: GridGeometry, places: Int32Array | null = null): Canvas {
    return { geometry, places, periodic: geometry.cell.periodic.map((repeats) => repeats && this.periodic) };
  }

  /** Adds the real or the imaginary part to `target`. */
  addTo(target: Float64Array, canvas: Canvas, part: 'real' | 'imaginary' = 'real'): Float64Array {
    const all = [...this.orbitals.keys()];
    if (this.kind === 'WAVEFUNCTION') return this.#paint(all, part, canvas, target);
    this.#paint(
      all.filter((index) => !this.#addsCoherently(this.orbitals[index])),
      'density',
      canvas,
      target,
    );
    for (const terms of this.#molecularOrbitals.values()) {
      const sign = this.#spinSign(terms);
      const isComplex = terms.some((index) => this.#placed[index].form.isComplex);
      for (const each of isComplex ? (['real', 'imaginary'] as const) : (['real'] as const)) {
        const values = this.#paint(terms, each, canvas, new Float64Array(target.length));
        for (let at = 0; at < target.length; at++) target[at] += sign * values[at] * values[at];
      }
    }
    return target;
  }

  /** The orbitals of the same molecular orbital, or this one alone. */
  termsWith(index: number): readonly number[] {
    const { molecularOrbital } = this.orbitals[index];
    return molecularOrbital == null ? [index] : this.#molecularOrbitals.get(molecularOrbital)!;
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

  #addsCoherently({ molecularOrbital }: Orbital): boolean {
    return this.kind === 'WAVEFUNCTION' || molecularOrbital != null;
  }

  #spinSign(indices: readonly number[]): number {
    return this.kind === 'SPIN_DENSITY' && indices.some((index) => this.orbitals[index].spin === 'DOWN') ? -1 : 1;
  }

  #paint(
    indices: readonly number[],
    part: 'density' | 'real' | 'imaginary',
    canvas: Canvas,
    target: Float64Array,
  ): Float64Array {
    for (const index of indices) {
      const { form, sites } = this.#placed[index];
      const { amplitude, molecularOrbital, signs } = this.orbitals[index];
      const weight = molecularOrbital == null ? (amplitude ?? 1) * this.#spinSign([index]) : Math.sqrt(amplitude ?? 1);
      const brush = { reach: this.reachOf(index), at: form[part].bind(form) };
      for (const [at, site] of sites.entries())
        paint(canvas, brush, site, weight * (signs?.[at] ?? signs?.[0] ?? 1), target);
    }
    return target;
  }

  #place(orbital: Orbital): Placed {
    const { atoms, centre, shift } = orbital;
    if (Boolean(atoms?.length) === Boolean(centre)) throw badInput('Give `atoms` or `centre`, and not both.');
    if (atoms && new Set(atoms).size < atoms.length) throw badInput('`atoms` names an atom twice.');
    const form = new OrbitalFunction(orbital);
    if (form.isShell && this.#addsCoherently(orbital))
      throw badInput(`${orbital.shape} is a sum of densities, and has no wavefunction.`);
    const sites = centre ? [centre] : atoms!.map((atom) => requireAtoms(this.structure).atom(atom).position);
    const { signs, molecularOrbital, amplitude } = orbital;
    if (molecularOrbital != null && (amplitude ?? 1) < 0)
      throw badInput('A weight in a molecular orbital cannot be negative. Give `signs`, or `spin`.');
    if (signs && !this.#addsCoherently(orbital))
      throw badInput('`signs` have no effect on the density of a single orbital. Give `molecularOrbital` too.');
    if (signs && signs.length !== 1 && signs.length !== sites.length)
      throw badInput(`\`signs\` takes one sign, or one for each of the ${sites.length} sites.`);
    return { form, sites: sites.map((site) => add(site, shift ?? [0, 0, 0])) };
  }
}

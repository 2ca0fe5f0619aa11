import { angleAt, dihedralAt, distanceBetween } from '../geometry/angles.js';
import type { BondRule } from '../geometry/bond-cutoffs.js';
import {
  bondStatistics,
  closeContacts,
  coordinationNumbers,
  type BondStatistics,
  type CloseContacts,
} from '../geometry/bonds.js';
import type { NeighbourIndex } from '../geometry/neighbour-index.js';
import { subtract, type Vector } from '../math/vector.js';
import { Atom } from './atom.js';
import { checkColumns, indexOfAtom, PROPERTY_NAMES, type AtomColumns, type AtomProperties } from './atom-columns.js';
import { listAtoms, selectAtoms, type AtomFilter } from './atom-filter.js';
import { listBonds, type Bond } from './bond-list.js';
import { Cell, type CellRecord } from './cell.js';
import { Composition } from './composition.js';
import { areEqual, haveSameAtoms, haveSameSpecies } from './equality.js';
import { NeighbourIndexes } from './neighbour-indexes.js';
import { rowsBySpecies } from './operations/atom-edits.js';
import { align, box, scaleLengths, scaleToVolume, strain, translate } from './operations/deform.js';
import { edit, type StructureEdit } from './operations/edit.js';
import { primitive } from './operations/primitive.js';
import { USUAL_MAX_ATOMS } from './operations/rows.js';
import { supercell, type SupercellOrder } from './operations/supercell.js';
import { transform, USUAL_TOLERANCE, type TransformOptions } from './operations/transform.js';
import { orbitalOffsetsOf, supportFunctionAt, type SupportFunction } from './orbitals.js';
import { Species, type SpeciesData } from './species.js';

/** 3×3 in Ha/bohr³, negative under compression as in CONQUEST and ASE. Components that are not known are null. */
export type Stress = readonly (readonly (number | null)[])[];

export interface StructureData extends AtomColumns, Partial<AtomProperties> {
  /** In Ha, for exactly these positions. */
  readonly energy?: number | null;
  readonly stress?: Stress | null;
}

export interface StructureRecord extends Omit<StructureData, 'cell' | 'species'> {
  readonly cell: CellRecord | null;
  readonly species: readonly SpeciesData[];
}

/** Atoms in a cell, held as columns. Neither it nor the arrays that it was given may be changed. */
export class Structure implements AtomColumns, AtomProperties {
  readonly cell: Cell | null;
  readonly species: readonly Species[];
  readonly speciesIndices: Uint16Array;
  readonly positions: Float64Array;
  readonly fixed: Uint8Array | null;
  readonly forces: Float64Array | null;
  readonly velocities: Float64Array | null;
  readonly electrons: Float64Array | null;
  readonly moments: Float64Array | null;
  readonly momentVectors: Float64Array | null;
  readonly energy: number | null;
  readonly stress: Stress | null;
  readonly #indexes = new NeighbourIndexes(this);
  #composition: Composition | undefined;
  #orbitalOffsets: Int32Array | null | undefined;

  constructor(data: StructureData) {
    checkColumns(data);
    this.cell = data.cell;
    this.species = data.species;
    this.speciesIndices = data.speciesIndices;
    this.positions = data.positions;
    this.fixed = data.fixed ?? null;
    this.forces = data.forces ?? null;
    this.velocities = data.velocities ?? null;
    this.electrons = data.electrons ?? null;
    this.moments = data.moments ?? null;
    this.momentVectors = data.momentVectors ?? null;
    this.energy = data.energy ?? null;
    this.stress = data.stress ?? null;
  }

  /** From element symbols and Cartesian positions in bohr; species are numbered as they first appear. */
  static of(atoms: readonly (readonly [string, Vector])[], cell: Cell | null = null): Structure {
    const symbols = [...new Set(atoms.map(([symbol]) => symbol))];
    return new Structure({
      cell,
      species: symbols.map((symbol) => Species.ofElement(symbol)),
      speciesIndices: Uint16Array.from(atoms, ([symbol]) => symbols.indexOf(symbol)),
      positions: Float64Array.from(atoms.flatMap(([, position]) => position)),
    });
  }

  static fromRecord(record: StructureRecord): Structure {
    const species = record.species.map((data) => new Species(data));
    return new Structure({ ...record, cell: record.cell && Cell.fromRecord(record.cell), species });
  }

  get atomCount(): number {
    return this.speciesIndices.length;
  }

  get composition(): Composition {
    if (this.#composition) return this.#composition;
    const counts = this.species.map(() => 0);
    for (let index = 0; index < this.atomCount; index++) counts[this.speciesIndices[index]]++;
    return (this.#composition = new Composition(this.species, counts));
  }

  /** Elements in alphabetical order, counts of 1 left out. */
  get formula(): string {
    return this.composition.formula.toString();
  }

  /** In u/bohr³; null without a cell that is periodic along all three axes. */
  get massDensity(): number | null {
    return this.composition.densityIn(this.cell);
  }

  /** Atom i (from 0) owns the support functions from `offsets[i]` up to `offsets[i + 1]`. */
  get orbitalOffsets(): Int32Array | null {
    return (this.#orbitalOffsets ??= orbitalOffsetsOf(this));
  }

  /** Of the columns alone. */
  get byteLength(): number {
    const properties = PROPERTY_NAMES.reduce((sum, name) => sum + (this[name]?.byteLength ?? 0), 0);
    return this.positions.byteLength + this.speciesIndices.byteLength + properties;
  }

  /** Counted from 1. */
  atom(number: number): Atom {
    return new Atom(this, indexOfAtom(this, number));
  }

  /** The rows (from 0, rising) of the atoms that a filter takes. */
  select(filter?: AtomFilter | null): Int32Array {
    return selectAtoms(this, filter ?? {});
  }

  /** In the order of the filter's `numbers`, where it has those. */
  *atoms(filter?: AtomFilter | null): Generator<Atom> {
    for (const index of listAtoms(this, filter ?? {})) yield new Atom(this, index);
  }

  /** The rows (from 0, rising) of each species' atoms. */
  rowsBySpecies(): Int32Array[] {
    return rowsBySpecies(this);
  }

  /** The support function with that number among all the structure's, from 1. */
  orbital(number: number): SupportFunction {
    return supportFunctionAt(this, number);
  }

  /** Built on first use and kept. Ghosts are in it only when the filter asks for atoms by number or species. */
  neighbourIndex(filter?: AtomFilter | null): NeighbourIndex {
    return this.#indexes.of(filter ?? {});
  }

  /** From one atom to the nearest image of another. */
  displacement(from: number, to: number): Vector {
    const direct = subtract(this.atom(to).position, this.atom(from).position);
    return this.cell?.minimumImage(direct) ?? direct;
  }

  distance(atoms: readonly number[]): number {
    return distanceBetween(this, atoms);
  }

  /** At the second of three atoms, each taken at its image nearest to the one before. */
  angle(atoms: readonly number[]): number {
    return angleAt(this, atoms);
  }

  dihedral(atoms: readonly number[]): number {
    return dihedralAt(this, atoms);
  }

  bondStatistics(rule: BondRule = {}): BondStatistics[] {
    return bondStatistics(this, rule);
  }

  bonds(rule: BondRule = {}): Generator<Bond> {
    return listBonds(this.atoms(), rule);
  }

  coordinationNumbers(rule: BondRule = {}): Int32Array {
    return coordinationNumbers(this, rule);
  }

  closeContacts(): CloseContacts | null {
    return closeContacts(this);
  }

  /** With every atom moved into the cell, as CONQUEST moves them. */
  wrapped(): Structure {
    return this.cell ? this.with({ positions: this.cell.wrapAll(this.positions) }) : this;
  }

  /** `repeats` are totals along a, b and c. More than `maxAtoms` atoms are refused before memory is taken. */
  supercell(repeats: readonly number[], order: SupercellOrder = 'TILE', maxAtoms = USUAL_MAX_ATOMS): Structure {
    return supercell(this, repeats, order, maxAtoms);
  }

  /** Row i of `matrix` gives new vector i in terms of a, b, c. The structure has to be periodic in the new cell. */
  transform(matrix: readonly (readonly number[])[], options: TransformOptions = {}): Structure {
    return transform(this, matrix, options);
  }

  primitive(tolerance = USUAL_TOLERANCE): Structure {
    return primitive(this, tolerance);
  }

  /** Every position and cell vector r becomes (1 + ε) r. */
  strain(tensor: readonly (readonly number[])[]): Structure {
    return strain(this, tensor);
  }

  /** One factor for all lengths, or one for each cell vector. */
  scale(factors: number | readonly number[]): Structure {
    return scaleLengths(this, factors);
  }

  scaleToVolume(volume: number): Structure {
    return scaleToVolume(this, volume);
  }

  translate(vector: readonly number[]): Structure {
    return translate(this, vector);
  }

  /** Rotated so that a lies along x and b in the xy plane. */
  aligned(): Structure {
    return align(this);
  }

  /** A molecule in an orthorhombic cell, with `vacuum` between its outermost atoms and each face. */
  boxed(vacuum: number): Structure {
    return box(this, vacuum);
  }

  edit(steps: readonly StructureEdit[], maxAtoms = USUAL_MAX_ATOMS): Structure {
    return edit(this, steps, maxAtoms);
  }

  /** In cell, species and positions. */
  equals(other: Structure, tolerance = USUAL_TOLERANCE): boolean {
    return areEqual(this, other, tolerance);
  }

  /** Atom for atom in species, wherever they are. */
  hasSameAtoms(other: Structure): boolean {
    return haveSameAtoms(this, other);
  }

  hasSameSpecies(other: Structure): boolean {
    return haveSameSpecies(this.composition, other.composition);
  }

  with(changes: Partial<StructureData>): Structure {
    return new Structure({ ...this.#data(), ...changes });
  }

  toRecord(): StructureRecord {
    return {
      ...this.#data(),
      cell: this.cell?.toRecord() ?? null,
      species: this.species.map((each) => each.toRecord()),
    };
  }

  #data(): Required<StructureData> {
    const { cell, species, speciesIndices, positions, energy, stress } = this;
    const { fixed, forces, velocities, electrons, moments, momentVectors } = this;
    const properties = { fixed, forces, velocities, electrons, moments, momentVectors };
    return { cell, species, speciesIndices, positions, energy, stress, ...properties };
  }
}

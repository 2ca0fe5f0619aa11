import { badInput } from '../errors.js';
import { latticeSteps } from '../geometry/lattice-reduction.js';
import { apply, IDENTITY, invert, matrixOf, multiply, type Matrix } from '../math/matrix.js';
import { add, dot, norm, scale, subtract, vectorAt, type Vector } from '../math/vector.js';
import { Cell } from '../structure/cell.js';
import { LARGEST_TOLERANCE, SiteTable } from '../structure/operations/site-table.js';
import { requireCell } from '../structure/operations/supercell.js';
import { Structure } from '../structure/structure.js';

/** It takes r to r · rotation, and then shifts it. */
export interface SymmetryOperation {
  readonly rotation: Matrix;
  /** Where it takes each site. */
  readonly sites: Int32Array;
}

/** The rows of the atoms that are no ghosts. */
export function realRows({ species, speciesIndices }: Structure): number[] {
  return [...speciesIndices.keys()].filter((row) => !species[speciesIndices[row]].isGhost);
}

/** The cell and the atoms that are no ghosts, periodic all round as CONQUEST has them. */
export function bareStructure(structure: Structure): Structure {
  const rows = realRows(structure);
  return new Structure({
    cell: new Cell(requireCell(structure, 'A phonon calculation').vectors),
    species: structure.species,
    speciesIndices: Uint16Array.from(rows, (row) => structure.speciesIndices[row]),
    positions: Float64Array.from(rows.flatMap((row) => vectorAt(structure.positions, row))),
  });
}

function tableOf(structure: Structure, lattice: Cell, tolerance: number, rows: Iterable<number>): SiteTable {
  const table = new SiteTable(structure, lattice, Math.min(tolerance, LARGEST_TOLERANCE));
  for (const row of rows) table.add(row);
  return table;
}

/** They take a reduced basis to short lattice vectors with the same lengths and angles. */
function rotationsOf({ reducedBasis }: Cell, tolerance: number): Matrix[] {
  const basis = matrixOf((axis) => reducedBasis[axis]);
  const steps = latticeSteps(basis).flatMap((step) => [step, scale(step, -1)]);
  const [as, bs, cs] = basis.map((vector) => steps.filter((step) => Math.abs(norm(step) - norm(vector)) <= tolerance));
  const keepsAngle = (image: Matrix, i: number, j: number): boolean =>
    Math.abs(dot(image[i], image[j]) - dot(basis[i], basis[j])) <= tolerance * (norm(basis[i]) + norm(basis[j]));
  return as
    .flatMap((a) => bs.flatMap((b) => cs.map((c): Matrix => [a, b, c])))
    .filter((image) => keepsAngle(image, 0, 1) && keepsAngle(image, 0, 2) && keepsAngle(image, 1, 2))
    .map((image) => multiply(invert(basis), image));
}

/**
 * The symmetry that the forces in a supercell have: the translations of its primitive cell, and those operations of
 * the crystal that also keep the supercell's lattice. A site is an atom of the primitive cell.
 */
export class SupercellSymmetry {
  readonly lattice: Cell;
  /** The first atom of each site. */
  readonly rows: readonly number[];
  readonly siteOf: Int32Array;
  /** One for each rotation. */
  readonly operations: readonly SymmetryOperation[];
  readonly #atoms: SiteTable;

  /** `supercell` is a `bareStructure`. */
  constructor(
    readonly supercell: Structure,
    readonly tolerance: number,
  ) {
    const { positions, speciesIndices } = supercell;
    this.lattice = supercell.primitive(tolerance).cell!;
    // Each step holds within the tolerance, but two atoms can be several steps apart.
    const copies = tableOf(supercell, this.lattice, 4 * tolerance, []);
    this.#atoms = tableOf(supercell, supercell.cell!, 16 * tolerance, speciesIndices.keys());
    const rows: number[] = [];
    this.siteOf = new Int32Array(supercell.atomCount);
    for (const row of speciesIndices.keys()) {
      const first = copies.find(...vectorAt(positions, row), row);
      if (first < 0) copies.add(row);
      this.siteOf[row] = first < 0 ? rows.push(row) - 1 : this.siteOf[first];
    }
    this.rows = rows;
    const sites = tableOf(supercell, this.lattice, 2 * tolerance, rows);
    this.operations = rotationsOf(supercell.cell!, tolerance).flatMap((rotation) => this.#complete(rotation, sites));
  }

  /** The primitive cells in the supercell. */
  get cellCount(): number {
    return this.supercell.atomCount / this.rows.length;
  }

  positionOf(site: number): Vector {
    return vectorAt(this.supercell.positions, this.rows[site]);
  }

  /** The first of each set of equivalent sites. */
  get distinctSites(): number[] {
    return [...this.rows.keys()].filter((site) => this.operations.every(({ sites }) => sites[site] >= site));
  }

  rotationsBetween(from: number, to: number): Matrix[] {
    return this.operations.filter(({ sites }) => sites[from] === to).map(({ rotation }) => rotation);
  }

  /** The atom at a point, which symmetry says is there and is like the one in row `like`. */
  atomAt(point: Vector, like: number): number {
    const row = this.#atoms.find(...point, like);
    if (row < 0) throw badInput('The structure is only roughly symmetric. Give a larger or a smaller `tolerance`.');
    return row;
  }

  #complete(rotation: Matrix, table: SiteTable): SymmetryOperation[] {
    const { lattice, rows, supercell } = this;
    const isLatticeVector = (vector: Vector): boolean => norm(lattice.minimumImage(vector)) <= 2 * this.tolerance;
    if (!lattice.vectors.every((vector) => isLatticeVector(apply(vector, rotation)))) return [];
    const turned = rows.map((_, site) => apply(this.positionOf(site), rotation));
    const isIdentity = rotation.every((row, axis) => norm(subtract(row, IDENTITY[axis])) < 1e-6);
    for (const target of isIdentity ? [0] : rows.keys()) {
      if (supercell.speciesIndices[rows[target]] !== supercell.speciesIndices[rows[0]]) continue;
      const translation = subtract(this.positionOf(target), turned[0]);
      const sites = new Int32Array(rows.length);
      const fits = turned.every((point, site) => {
        const row = table.find(...add(point, translation), rows[site]);
        sites[site] = this.siteOf[row];
        return row >= 0;
      });
      if (fits) return [{ rotation, sites }];
    }
    return [];
  }
}

// The primitive cell that a structure's bands are unfolded onto.

import { badInput, UserError } from '../errors.js';
import { determinant, invert, matrixOf, multiply, type Matrix } from '../math/matrix.js';
import { norm, subtract, vectorAt, vectorOf } from '../math/vector.js';
import { Cell } from '../structure/cell.js';
import { Structure } from '../structure/structure.js';
import { fromUnit, toUnit } from '../units.js';
import { hostLattice } from './host-lattice.js';
import { sitesOf, type Sites } from './sites.js';

/** With none of these it is the structure's own primitive cell; or where it has no smaller one, that of its host crystal. */
export interface PrimitiveChoice {
  /** Three vectors in turn, in bohr. They are strained to fit the structure's cell. */
  readonly primitiveCell?: readonly number[] | null;
  /** The structure's cell vectors in primitive ones: nine whole numbers, or the three of the diagonal. */
  readonly primitiveMatrix?: readonly number[] | null;
  /** How far an atom may be from its site, in bohr. Alone, it asks for the cell of the host crystal. */
  readonly siteTolerance?: number | null;
}

export interface PrimitiveCell extends Sites {
  readonly vectors: Matrix;
  /** How many of them the structure's cell holds. */
  readonly cellCount: number;
  /** Whether they are all alike. */
  readonly isPerfect: boolean;
  readonly notes: readonly string[];
}

const USUAL_SITE_TOLERANCE = fromUnit(0.5, 'ANGSTROM');
/** What a relaxation leaves of the symmetry of a perfect crystal. */
const SAME_PLACE = fromUnit(0.02, 'ANGSTROM');
/** Of a vector that is given. */
const MAX_STRAIN = 0.08;

const countIn = (cell: Cell, primitive: Cell): number => Math.round(cell.volume / primitive.volume);

function fromMatrix(cell: Cell, values: readonly number[]): Cell {
  if (![3, 9].includes(values.length) || !values.every(Number.isInteger))
    throw badInput('`primitiveMatrix` takes three whole numbers for its diagonal, or all nine row by row.');
  const matrix = matrixOf((row) =>
    values.length === 9 ? vectorAt(values, row) : vectorOf((column) => (row === column ? values[row] : 0)),
  );
  if (determinant(matrix) === 0) throw badInput('The determinant of `primitiveMatrix` is 0, so it gives no cell.');
  return new Cell(multiply(invert(matrix), cell.vectors));
}

function fromVectors(cell: Cell, values: readonly number[], notes: string[]): Cell {
  if (values.length !== 9) throw badInput('`primitiveCell` takes nine numbers: x, y and z of each vector.');
  const given = new Cell(matrixOf((row) => vectorAt(values, row)));
  const exact = multiply(cell.vectors, given.inverse);
  const matrix = matrixOf((row) => vectorOf((column) => Math.round(exact[row][column])));
  const fitted = determinant(matrix) === 0 ? null : multiply(invert(matrix), cell.vectors);
  const strains = fitted?.map((vector, axis) => norm(subtract(vector, given.vectors[axis])) / given.lengths[axis]);
  const strain = Math.max(...(strains ?? [Infinity]));
  if (strain > MAX_STRAIN) {
    const rows = exact.map((row) => `(${row.map((each) => Number(each.toFixed(2))).join(', ')})`).join(', ');
    throw badInput(
      `The run's cell is not a multiple of \`primitiveCell\`: in those vectors it is ${rows}. Give them in Å, along the run's own x, y and z.`,
    );
  }
  if (strain > 1e-3) notes.push(`The given cell is strained by up to ${(100 * strain).toFixed(1)}% to fit the run's.`);
  return new Cell(fitted!);
}

/** Atoms that each translation keeps within the tolerance may still not fold into one cell. Then there is no smaller one. */
function ownLattice(structure: Structure): Cell {
  try {
    return structure.primitive(SAME_PLACE).cell!;
  } catch (error) {
    if (error instanceof UserError) return structure.cell!;
    throw error;
  }
}

function chosenLattice(structure: Structure, choice: PrimitiveChoice, notes: string[]): Cell {
  const { primitiveCell, primitiveMatrix, siteTolerance } = choice;
  const cell = structure.cell!;
  if (primitiveCell && primitiveMatrix) throw badInput('Give either `primitiveCell` or `primitiveMatrix`.');
  if (primitiveMatrix) return fromMatrix(cell, primitiveMatrix);
  if (primitiveCell) return fromVectors(cell, primitiveCell, notes);
  const host = hostLattice(structure, siteTolerance ?? USUAL_SITE_TOLERANCE);
  const own = ownLattice(structure);
  const [ofHost, ofOwn] = [countIn(cell, host), countIn(cell, own)];
  if (ofHost > ofOwn && (ofOwn === 1 || siteTolerance != null)) return host;
  if (ofHost > ofOwn)
    notes.push(
      `Apart from defects or small displacements, the cell holds ${ofHost} primitive cells and not ${ofOwn}. To unfold onto those cells, give a site tolerance, such as 0.5 Å.`,
    );
  if (ofOwn === 1)
    notes.push(
      'No smaller cell was found. For an alloy or a much distorted crystal, give the primitive cell or matrix.',
    );
  return own;
}

/** How the cells differ from each other, for people. */
function defectsOf({ speciesIndices }: Structure, sites: Sites, cellCount: number): string[] {
  const members = Array.from({ length: sites.siteCount }, () => new Map<number, number>());
  let farthest = 0;
  for (const [atom, site] of sites.siteOfAtom.entries()) {
    members[site].set(speciesIndices[atom], (members[site].get(speciesIndices[atom]) ?? 0) + 1);
    farthest = Math.max(farthest, norm(vectorAt(sites.displacements, atom)));
  }
  let [empty, substituted, extra] = [0, 0, 0];
  for (const counts of members) {
    const size = [...counts.values()].reduce((sum, count) => sum + count);
    if (2 * size < cellCount) extra += size;
    else [empty, substituted] = [empty + cellCount - size, substituted + size - Math.max(...counts.values())];
  }
  const counted = (count: number, one: string, several: string): string[] =>
    count === 0 ? [] : [`${count} ${count === 1 ? one : several}`];
  return [
    ...counted(empty, 'vacancy', 'vacancies'),
    ...counted(substituted, 'substitution', 'substitutions'),
    ...counted(extra, 'atom on no site', 'atoms on no site'),
    ...(farthest > SAME_PLACE ? [`atoms up to ${toUnit(farthest, 'ANGSTROM').toFixed(2)} Å from their sites`] : []),
  ];
}

/** Two species of one element, such as the spins of an antiferromagnet, count as different. */
export function primitiveCellOf(given: Structure, choice: PrimitiveChoice = {}): PrimitiveCell {
  const { species, speciesIndices, positions } = given;
  const structure = new Structure({ cell: new Cell(given.cell!.vectors), species, speciesIndices, positions });
  const notes: string[] = [];
  const lattice = chosenLattice(structure, choice, notes);
  const cellCount = countIn(structure.cell!, lattice);
  if (cellCount > 2 * structure.atomCount)
    throw badInput(`That makes ${cellCount} primitive cells, and there are only ${structure.atomCount} atoms.`);
  const sites = sitesOf(structure, lattice, cellCount, choice.siteTolerance ?? USUAL_SITE_TOLERANCE);
  const defects = defectsOf(structure, sites, cellCount);
  if (defects.length > 0)
    notes.push(`The structure is taken as ${cellCount} primitive cells with ${defects.join(', ')}.`);
  return { ...sites, vectors: lattice.vectors, cellCount, isPerfect: defects.length === 0, notes };
}

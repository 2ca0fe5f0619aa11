import type { MoyoCell, MoyoDataset, MoyoSpaceGroupType } from '@spglib/moyo-wasm';
import { badInput, messageOf, requirePositive } from '../errors.js';
import { limitExceeded } from '../limit-error.js';
import { rightHanded } from '../exchange/cell-parameters.js';
import { matrixOf, multiply, type Matrix } from '../math/matrix.js';
import { norm, vectorAt, vectorOf, type Vector } from '../math/vector.js';
import { fromUnit } from '../units.js';
import { USUAL_TOLERANCE } from './operations/transform.js';
import { Structure } from './structure.js';

export interface SpaceGroup {
  readonly number: number;
  /** Short Hermann–Mauguin, as spglib writes it: `Fd-3m`, `P6_3/mmc`. */
  readonly symbol: string;
  readonly hallNumber: number;
  readonly pointGroup: string;
  readonly crystalSystem: string;
  readonly pearsonSymbol: string;
}

export interface SymmetryOptions {
  /** In bohr. */
  readonly tolerance?: number;
  /** Whether two species of one element, such as the spins of an antiferromagnet, count as different. */
  readonly bySpecies?: boolean;
}

/** The moyo library, once its WebAssembly is loaded. */
export interface SymmetryFinder {
  analyze_cell(cell: string, tolerance: number, setting: string): MoyoDataset;
  space_group_type(number: number): MoyoSpaceGroupType;
}

/** moyo's time grows faster than the atoms, so larger structures go to their primitive cell first. */
const REDUCED_FROM = 200;
const MAX_ATOMS = 5000;

/** The real atoms, with one species for each kind that counts. Null unless the structure is periodic all round. */
function bareCrystal(structure: Structure, bySpecies: boolean): Structure | null {
  const real = structure.species.flatMap(({ isGhost }, at) => (isGhost ? [] : [at + 1]));
  if (!structure.cell?.periodic.every(Boolean) || structure.composition.formula.atomCount === 0) return null;
  const { cell, species, speciesIndices, positions } = structure.edit([{ keep: { species: real } }]);
  const kinds = species.map(({ element }, at) =>
    bySpecies || element === null ? at : species.findIndex((other) => other.element === element),
  );
  // moyo reads the sense of a screw axis from fractional coordinates, so a left-handed cell would give the mirror image.
  return new Structure({
    cell: rightHanded(cell!),
    species,
    positions,
    speciesIndices: speciesIndices.map((at) => kinds[at]),
  });
}

/** Null unless the structure is periodic all round. Ghosts, moments and constraints do not count. */
export function findSpaceGroup(
  structure: Structure,
  { tolerance = USUAL_TOLERANCE, bySpecies = false }: SymmetryOptions,
  finder: SymmetryFinder,
): SpaceGroup | null {
  requirePositive(tolerance, '`tolerance`');
  const bare = bareCrystal(structure, bySpecies);
  if (!bare) return null;
  const dataset = analyse(bare.atomCount < REDUCED_FROM ? bare : bare.primitive(tolerance), tolerance, finder);
  const type = finder.space_group_type(dataset.number);
  return {
    number: dataset.number,
    symbol: dataset.hm_symbol.replaceAll(' ', ''),
    hallNumber: dataset.hall_number,
    pointGroup: type.geometric_crystal_class,
    crystalSystem: type.crystal_system.toLowerCase(),
    pearsonSymbol: dataset.pearson_symbol,
  };
}

/** In bohr. A relaxation leaves a crystal this far from its symmetry. */
export const CRYSTAL_TOLERANCE = fromUnit(0.01, 'ANGSTROM');

export interface CrystalSymmetry {
  readonly crystalSystem: string;
  /** Of the point group, on Cartesian row vectors. They are orthogonal as nearly as the cell has the symmetry. */
  readonly rotations: readonly Matrix[];
  /** a, b and c of the conventional cell. */
  readonly latticeConstants: Vector;
}

/** That of the crystal, whatever its supercell. Null unless it is periodic along all three axes, and its primitive cell small enough. */
export function findCrystalSymmetry(
  structure: Structure,
  { tolerance = USUAL_TOLERANCE, bySpecies = false }: SymmetryOptions,
  finder: SymmetryFinder,
): CrystalSymmetry | null {
  const primitive = bareCrystal(structure, bySpecies)?.primitive(tolerance);
  if (!primitive || primitive.atomCount > MAX_ATOMS) return null;
  const { number, operations, std_cell: conventional } = analyse(primitive, tolerance, finder);
  const { vectors, inverse } = primitive.cell!;
  // moyo lists a matrix by columns, which are the rows of the one that acts on row vectors.
  const rowsOf = (flat: readonly number[]): Matrix => matrixOf((row) => vectorAt(flat, row));
  const distinct = new Map(operations.map(({ rotation }) => [rotation.join(), rowsOf(rotation)]));
  return {
    crystalSystem: finder.space_group_type(number).crystal_system.toLowerCase(),
    rotations: [...distinct.values()].map((rotation) => multiply(multiply(inverse, rotation), vectors)),
    latticeConstants: vectorOf((axis) => norm(vectorAt(conventional.lattice.basis, axis))),
  };
}

function analyse(structure: Structure, tolerance: number, finder: SymmetryFinder): MoyoDataset {
  if (structure.atomCount > MAX_ATOMS) {
    throw limitExceeded(
      'symmetryAtoms',
      `The primitive cell has ${structure.atomCount} atoms, and space groups are found for up to ${MAX_ATOMS}.`,
    );
  }
  const cell: MoyoCell = {
    lattice: { basis: structure.cell!.vectors.flat() as MoyoCell['lattice']['basis'] },
    positions: Array.from(structure.atoms(), ({ fractional }) => [...fractional!]),
    numbers: Array.from(structure.speciesIndices),
  };
  try {
    return finder.analyze_cell(JSON.stringify(cell), tolerance, 'Standard');
  } catch (error) {
    throw badInput(
      `No space group fits at that tolerance (${messageOf(error)}). Try another, or look for overlapping atoms.`,
    );
  }
}

// What surface, adsorption and defect energies share: runs sorted by their shape, and the rows that they give.

import { comparabilityWarnings } from '../comparison/comparability.js';
import type { ComparedRun } from '../comparison/compared-run.js';
import type { StructureSource } from '../comparison/structure-source.js';
import { namedRun } from '../comparison/named-run.js';
import { warning, type ComparisonWarning } from '../comparison/warning.js';
import { determinant, matrixOf, multiply } from '../math/matrix.js';
import { cross, norm, vectorOf } from '../math/vector.js';
import type { Cell } from '../structure/cell.js';
import { vacuaOf } from '../structure/slab.js';
import type { Structure } from '../structure/structure.js';
import { fromUnit } from '../units.js';
import { equationOf, type Term } from './balance.js';
import { phasesOf, type Phase } from './phases.js';

/** The planes of atoms in a crystal of caesium are 4.3 Å apart. */
const MIN_VACUUM = fromUnit(5, 'ANGSTROM');

export interface Specimen extends Phase {
  readonly cell: Cell | null;
  /** The axes with a vacuum: none for a bulk crystal, one for a slab, and three for a molecule. */
  readonly vacuumAxes: readonly number[];
}

export function vacuumAxesOf(structure: Structure): number[] {
  if (!structure.cell) return [0, 1, 2];
  const wide = vacuaOf(structure).filter(({ width }) => width >= MIN_VACUUM);
  return [0, 1, 2].filter((axis) => wide.some((each) => each.axis === axis));
}

/** Only one structure is in memory at a time. */
export async function specimensOf(
  runs: readonly ComparedRun[],
  structureOf: StructureSource,
): Promise<{ specimens: Specimen[]; warnings: ComparisonWarning[] }> {
  const { phases, warnings } = phasesOf(runs);
  const specimens: Specimen[] = [];
  for (const phase of phases) {
    const structure = await structureOf(phase.run);
    specimens.push({ ...phase, cell: structure.cell, vacuumAxes: vacuumAxesOf(structure) });
  }
  return { specimens, warnings };
}

export function namedSpecimen(specimens: readonly Specimen[], text: string, parameter: string): Specimen {
  const runs = specimens.map(({ run }) => run);
  return specimens[runs.indexOf(namedRun(runs, text, parameter))];
}

export function isSlab({ vacuumAxes }: Specimen): boolean {
  return vacuumAxes.length === 1;
}

/** Of one face of a slab. */
export function areaOf({ cell, vacuumAxes: [axis] }: Specimen): number {
  return norm(cross(cell!.vectors[(axis + 1) % 3], cell!.vectors[(axis + 2) % 3]));
}

export interface Tiling {
  readonly copies: number;
  /** The largest strain that makes the copies fit. */
  readonly misfit: number;
}

/** How the cell of `whole` is made of cells of `part`; null if it is not, to a strain of `tolerance`. A vacuum may differ. */
export function tilingOf(whole: Specimen, part: Specimen, tolerance: number): Tiling | null {
  if (!whole.cell || !part.cell || whole.vacuumAxes.join() !== part.vacuumAxes.join()) return null;
  const isOpen = (axis: number): boolean => whole.vacuumAxes.includes(axis);
  const vectors = matrixOf((axis) => (isOpen(axis) ? part : whole).cell!.vectors[axis]);
  const steps = multiply(vectors, part.cell.inverse);
  const repeats = matrixOf((row) => vectorOf((axis) => Math.round(steps[row][axis])));
  const tiled = multiply(repeats, part.cell.vectors);
  const misfit = Math.max(
    ...vectors.map((vector, row) => norm(vectorOf((axis) => vector[axis] - tiled[row][axis])) / norm(vector)),
  );
  const copies = Math.abs(Math.round(determinant(repeats)));
  return copies > 0 && misfit <= tolerance ? { copies, misfit } : null;
}

/** One run, less the runs that it is made of. */
export interface BalancedRow {
  readonly runId: string;
  readonly name: string;
  readonly equation: string;
  /** The ids of the runs that are subtracted. */
  readonly referenceIds: readonly string[];
  /** Their names. */
  readonly referenceNames: readonly string[];
}

export function balancedRow(product: Phase, terms: readonly Term[]): BalancedRow {
  const used = [...new Set(terms.map(({ phase }) => phase.run))];
  return {
    runId: product.run.id,
    name: product.run.name,
    equation: equationOf(product, terms),
    referenceIds: used.map(({ id }) => id),
    referenceNames: used.map(({ name }) => name),
  };
}

/** For the runs that the rows use. */
export function rowWarnings(runs: readonly ComparedRun[], rows: readonly BalancedRow[]): ComparisonWarning[] {
  const ids = new Set(rows.flatMap(({ runId, referenceIds }) => [runId, ...referenceIds]));
  return comparabilityWarnings(runs.filter(({ id }) => ids.has(id)));
}

/** The errors of the grid and the k-points cancel only between runs that have the same. */
export function samplingWarnings({ run }: Specimen, { run: base }: Specimen, copies: number): ComparisonWarning[] {
  if (copies > 1) {
    const message = `${run.name} is compared with ${copies} cells of ${base.name}. Unless their grids and k-points match, the errors add up over all the atoms. A run without the change in the same cell is safer.`;
    return [warning('DIFFERENT_CELL', message, [run, base])];
  }
  const [mesh, other] = [run, base].map(({ kMesh }) => kMesh?.join('×'));
  if (!mesh || !other || mesh === other) return [];
  const message = `${run.name} has the k-mesh ${mesh}, but ${base.name} has ${other} in the same cell.`;
  return [warning('DIFFERENT_K_MESH', message, [run, base])];
}

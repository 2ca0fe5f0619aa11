// The change of polarisation along a path of structures, and the Born charge Z* = (V/e)·∂P/∂u.

import { Displacements } from '../comparison/displacements.js';
import { badInput, UserError } from '../errors.js';
import { add, norm, scale, subtract, vectorAt, vectorOf, type Vector } from '../math/vector.js';
import type { Polarisation } from '../run/log-details.js';
import type { Cell } from '../structure/cell.js';
import type { Structure } from '../structure/structure.js';
import { DOUBTFUL_STEP, followBranch } from './branch.js';
import { liesAlongAxes } from './notes.js';

export interface PolarisedRun {
  readonly id: string;
  readonly name: string;
  readonly polarisation: Polarisation;
  /** Null where the positions of that polarisation are not known. */
  readonly structure: Structure | null;
}

/** In e/bohr², with NaN for what is not known. */
export interface PolarisationPoint {
  readonly runId: string;
  readonly name: string;
  /** How far the atoms have moved since the first run: the sum over the steps of the largest move, in bohr. */
  readonly distance: number | null;
  readonly printed: Vector;
  readonly change: Vector;
}

export interface PolarisationChange {
  readonly total: Vector;
  /** In e. */
  readonly bornCharge: Vector | null;
  /** The atoms and the vector of the Born charge. */
  readonly movedAtoms: readonly number[] | null;
  readonly displacement: Vector | null;
  readonly points: readonly PolarisationPoint[];
  readonly notes: readonly string[];
}

/** Moves nearer than this, in bohr, differ only by the digits that the positions were written with. */
const SAME_MOVE = 2e-4;
/** In e. Few Born charges are larger: that of Ti in BaTiO₃ is about 7. */
const LARGE_CHARGE = 8;

/** How the atoms move along the path. It holds one structure at a time. */
class Path {
  /** From the first run, through every step. Null once it cannot be followed. */
  vectors: Float64Array | null = null;
  distance: number | null = 0;
  cell: Cell | null = null;
  isStrained = false;
  /** The largest step's sum of fractional moves: a Born charge Z changes the polarisation by up to Z times it, in quanta. */
  largestMove = 0;
  #last: Structure | null = null;

  add(structure: Structure | null): void {
    const [from, to] = [this.#last, structure];
    this.#last = to;
    this.cell = to?.cell ?? this.cell;
    if (this.distance === null) return;
    if (!to?.cell) return this.#lose();
    if (!from) return void (this.vectors = new Float64Array(3 * to.atomCount));
    try {
      const { vectors, max, warnings } = new Displacements(from, to);
      this.isStrained ||= warnings.some(({ code }) => code === 'DIFFERENT_CELL');
      this.vectors = this.vectors!.map((value, at) => value + vectors[at]);
      this.distance += max;
      this.largestMove = Math.max(this.largestMove, fractionalMove(vectors, to, to.cell));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.#lose();
    }
  }

  /** Where all atoms that moved did so by one vector. */
  commonMove(): { atoms: number[]; vector: Vector } | null {
    const { vectors } = this;
    if (!vectors || this.isStrained) return null;
    const moves = Array.from({ length: vectors.length / 3 }, (_, row) => vectorAt(vectors, row));
    const rows = [...moves.keys()].filter((row) => norm(moves[row]) > SAME_MOVE);
    if (rows.length === 0) return null;
    const vector = scale(rows.map((row) => moves[row]).reduce(add), 1 / rows.length);
    if (rows.some((row) => norm(subtract(moves[row], vector)) > SAME_MOVE)) return null;
    return { atoms: rows.map((row) => row + 1), vector };
  }

  #lose(): void {
    this.vectors = this.distance = null;
  }
}

/** Atoms of one element have about one charge, so their moves may cancel. */
function fractionalMove(vectors: Float64Array, { species, speciesIndices }: Structure, cell: Cell): number {
  const sums = new Map<string, Vector>();
  for (const [row, index] of speciesIndices.entries()) {
    const { symbol } = species[index];
    sums.set(symbol, add(sums.get(symbol) ?? [0, 0, 0], vectorAt(vectors, row)));
  }
  const sizes = [...sums.values()].map((sum) => cell.toFractional(sum));
  return Math.max(...vectorOf((axis) => sizes.reduce((sum, each) => sum + Math.abs(each[axis]), 0)));
}

/** From components along the cell vectors. Where those are not the axes, it needs all three. */
function cartesian(components: Vector, cell: Cell | null): Vector {
  if (!cell || liesAlongAxes(cell)) return components;
  return cell.toCartesian(vectorOf((axis) => components[axis] / cell.lengths[axis]));
}

/** Along the runs in their order. */
export async function polarisationChange(
  runs: Iterable<PolarisedRun> | AsyncIterable<PolarisedRun>,
): Promise<PolarisationChange> {
  const path = new Path();
  const seen: (Omit<PolarisedRun, 'structure'> & Pick<Path, 'distance' | 'cell'>)[] = [];
  let formula: string | undefined;
  for await (const { structure, ...run } of runs) {
    formula ??= structure?.formula;
    if (structure && structure.formula !== formula) {
      throw badInput(
        `A change of polarisation needs the same atoms in every run, but ${run.name} has ${structure.formula} and not ${formula}.`,
      );
    }
    path.add(structure);
    seen.push({ ...run, distance: path.distance, cell: path.cell });
  }
  if (seen.length < 2) throw badInput('A change of polarisation needs at least two runs.');

  const along = (part: keyof Polarisation, axis: number): number[] =>
    seen.map(({ polarisation }) => polarisation[part][axis] ?? NaN);
  const branches = [0, 1, 2].map((axis) => followBranch(along('total', axis), along('quantum', axis)));
  // A step cannot be left out, so an axis counts only if every run has it.
  const isKnown = branches.map(({ changes }) => !changes.some(Number.isNaN));
  if (!isKnown.includes(true)) throw badInput('The runs have no axis in common. Give all of them one General.PolDir.');
  const points = seen.map(({ id, name, distance, cell, polarisation }, at) => ({
    runId: id,
    name,
    distance: path.distance === null ? null : distance,
    printed: vectorOf((axis) => polarisation.total[axis] ?? NaN),
    change: cartesian(
      vectorOf((axis) => (isKnown[axis] ? branches[axis].changes[at] : NaN)),
      cell,
    ),
  }));
  const total = points.at(-1)!.change;
  const move = path.commonMove();
  const largestStep = Math.max(...branches.map((each, axis) => (isKnown[axis] ? each.largestStep : 0)));
  const safeCharge = 0.5 / path.largestMove;
  const notes = [
    largestStep > DOUBTFUL_STEP &&
      `One step changes the polarisation by ${largestStep.toFixed(2)} of its quantum, so the nearest branch may be the wrong one. Add runs in between.`,
    safeCharge < LARGE_CHARGE &&
      `The atoms move so far in one step that a Born charge above ${safeCharge.toPrecision(2)} e could reach another branch unseen. Add runs in between.`,
    path.isStrained &&
      'The cells differ. The change leaves out what the strain does to the quantum, and gives no Born charge.',
    path.distance === null &&
      'The atoms cannot be followed from run to run: positions are missing, or in another order.',
    total.every(Number.isNaN) &&
      'The cell vectors do not lie along x, y and z, so all three are needed. Set General.PolDir to 0.',
  ];
  return {
    total,
    bornCharge: move && scale(total, path.cell!.volume / (move.atoms.length * norm(move.vector))),
    movedAtoms: move?.atoms ?? null,
    displacement: move?.vector ?? null,
    points,
    notes: notes.filter((note) => note !== false),
  };
}

import { ACCELERATION } from '../../domain/dynamics/units.js';
import { add, dot, scale, subtract, vectorAt, type Vector } from '../../domain/math/vector.js';
import type { AtomColumns } from '../../domain/structure/atom-columns.js';
import type { Frame } from './frame-rows.js';

const ATOMS_SAMPLED = 16;
/** The largest share of the atoms' moves that may go unexplained: over one step of known velocity, and otherwise. */
const EXACT = 1e-3;
const CLOSE = 0.1;
/** The largest share of a move that may be put down to the forces. */
const LARGEST_CORRECTION = 0.25;

/** The time step between two frames if their velocities are those of their steps, and if they are half a step old. */
export interface TimestepEstimates {
  readonly estimate: number;
  readonly halfStepEstimate: number;
}

export const NO_ESTIMATES: TimestepEstimates = { estimate: NaN, halfStepEstimate: NaN };

/** A few atoms that move, from all over the list. */
function sampledAtoms(velocities: Float64Array): number[] {
  const count = velocities.length / 3;
  const stride = Math.ceil(count / ATOMS_SAMPLED);
  const atoms: number[] = [];
  for (let atom = 0; atom < count; atom++) {
    if (!velocities[3 * atom] && !velocities[3 * atom + 1] && !velocities[3 * atom + 2]) continue;
    atoms.push(atom);
    atom += stride - 1;
  }
  return atoms;
}

/** Not in fractions of the cell, since CONQUEST's usual barostat does not carry the atoms along. */
function moveOf(before: Frame, { cell, positions }: Frame, atom: number): Vector {
  const change = subtract(vectorAt(positions, atom), vectorAt(before.positions, atom));
  const [a, b, c] = cell.toFractional(change).map((share) => share - Math.round(share));
  return cell.toCartesian([a, b, c]);
}

function sumOfDots(these: readonly Vector[], those: readonly Vector[]): number {
  return these.reduce((sum, vector, at) => sum + dot(vector, those[at]), 0);
}

/** The τ for which move = τ·velocity + τ²·bend; NaN if more than the share `tolerance` is left over. */
function durationOf(moves: Vector[], velocities: Vector[], bends: Vector[], tolerance: number): number {
  const speeds = sumOfDots(velocities, velocities);
  const [plain, curvature] = [moves, bends].map((vectors) => sumOfDots(vectors, velocities) / speeds);
  const duration = (2 * plain) / (1 + Math.sqrt(1 + 4 * plain * curvature));
  const left = moves.map((move, at) =>
    subtract(move, scale(add(velocities[at], scale(bends[at], duration)), duration)),
  );
  const fits = sumOfDots(left, left) < tolerance ** 2 * sumOfDots(moves, moves);
  return fits && duration > 0 && Math.abs(duration / plain - 1) < LARGEST_CORRECTION ? duration : NaN;
}

/** Over one step, an atom moves by just the time step times its velocity at the half step. */
function stepAlongVelocities(moves: Vector[], velocities: Vector[]): number {
  return durationOf(
    moves,
    velocities,
    moves.map((): Vector => [0, 0, 0]),
    EXACT,
  );
}

/** Of frames that are one step apart. */
export function followsHalfStepVelocities(before: Frame, after: Frame): boolean {
  const { velocities } = after;
  if (!velocities) return false;
  const atoms = sampledAtoms(velocities);
  const moves = atoms.map((atom) => moveOf(before, after, atom));
  return (
    stepAlongVelocities(
      moves,
      atoms.map((atom) => vectorAt(velocities, atom)),
    ) > 0
  );
}

/**
 * NaN where the frames are too far apart to tell. Over n Verlet steps that last τ in all,
 * Δx = τ·(v₀ + v₁)/2 + τ²·(1 + 2/n²)·(a₀ − a₁)/12, to third order in τ. A velocity of the half step lacks τ·a/2n.
 */
export function estimateTimestep(
  before: Frame,
  after: Frame,
  { species, speciesIndices }: Pick<AtomColumns, 'species' | 'speciesIndices'>,
): TimestepEstimates {
  const steps = after.step - before.step;
  if (steps <= 0 || !before.velocities || !after.velocities || !before.forces || !after.forces) return NO_ESTIMATES;
  const atoms = sampledAtoms(after.velocities);
  const moves = atoms.map((atom) => moveOf(before, after, atom));
  const [v0, v1] = [before.velocities, after.velocities].map((all) => atoms.map((atom) => vectorAt(all, atom)));
  const [a0, a1] = [before.forces, after.forces].map((all) =>
    atoms.map((atom) => scale(vectorAt(all, atom), ACCELERATION / (species[speciesIndices[atom]].mass ?? NaN))),
  );
  const means = v0.map((velocity, at) => scale(add(velocity, v1[at]), 0.5));
  const third = (1 + 2 / steps ** 2) / 12;
  const estimateWith = (lag0: number, lag1: number): number => {
    const bends = a0.map((first, at) => add(scale(first, lag0 + third), scale(a1[at], lag1 - third)));
    return durationOf(moves, means, bends, CLOSE) / steps;
  };
  const lag = 1 / (4 * steps);
  return {
    estimate: estimateWith(0, 0),
    halfStepEstimate: steps === 1 ? stepAlongVelocities(moves, v1) : estimateWith(before.step === 0 ? 0 : lag, lag),
  };
}

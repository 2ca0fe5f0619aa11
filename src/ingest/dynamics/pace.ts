import { dot, add, scale, subtract, vectorAt } from '../../domain/math/vector.js';
import type { AtomColumns } from '../../domain/structure/atom-columns.js';
import { ANGSTROM_PER_BOHR, EV_PER_HARTREE, JOULE_PER_EV, KILOGRAM_PER_DALTON } from '../../domain/units.js';
import type { Frame } from './frame-rows.js';

/** The acceleration in bohr/fs² that 1 Ha/bohr gives 1 u. */
const ACCELERATION = (EV_PER_HARTREE * JOULE_PER_EV * 1e-10) / (KILOGRAM_PER_DALTON * ANGSTROM_PER_BOHR ** 2);
const ATOMS_SAMPLED = 16;
/** The least cosine between the atoms' moves and their mean velocities for the frames to count as close. */
const ALIGNED = 0.98;
/** The largest share of a move that may be put down to a change of force. */
const LARGEST_CORRECTION = 0.25;

/**
 * The time step that takes the atoms from one frame to the next; NaN where they are too far apart to tell. Over n
 * Verlet steps that last τ in all, Δx = τ·(v₀ + v₁)/2 + τ²·(1 + 2/n²)·(a₀ − a₁)/12, to third order in τ.
 */
export function paceBetween(
  before: Frame,
  after: Frame,
  atoms: Pick<AtomColumns, 'species' | 'speciesIndices'>,
): number {
  const steps = after.step - before.step;
  if (steps <= 0 || !before.velocities || !after.velocities || !before.forces || !after.forces) return NaN;
  const count = atoms.speciesIndices.length;
  let [moves, speeds, along, jerk] = [0, 0, 0, 0];
  for (let atom = 0; atom < count; atom += Math.ceil(count / ATOMS_SAMPLED)) {
    const velocity = scale(add(vectorAt(before.velocities, atom), vectorAt(after.velocities, atom)), 0.5);
    // In fractions, so that the stretching of the cell does not count as motion.
    const [from, to] = [before, after].map(({ cell, positions }) => cell.toFractional(vectorAt(positions, atom)));
    const [a, b, c] = subtract(to, from).map((change) => change - Math.round(change));
    const move = after.cell.toCartesian([a, b, c]);
    const forceChange = subtract(vectorAt(before.forces, atom), vectorAt(after.forces, atom));
    moves += dot(move, move);
    speeds += dot(velocity, velocity);
    along += dot(move, velocity);
    jerk += (ACCELERATION * dot(forceChange, velocity)) / (atoms.species[atoms.speciesIndices[atom]].mass ?? NaN);
  }
  if (!(along > ALIGNED * Math.sqrt(moves * speeds))) return NaN;
  const [plain, curvature] = [along / speeds, ((1 + 2 / steps ** 2) * jerk) / (12 * speeds)];
  const duration = (2 * plain) / (1 + Math.sqrt(1 + 4 * plain * curvature));
  return Math.abs(duration / plain - 1) < LARGEST_CORRECTION ? duration / steps : NaN;
}

import { shortList } from '../comparison/warning.js';
import { badInput, UserError } from '../errors.js';
import { norm } from '../math/vector.js';
import { USUAL_TOLERANCE } from '../structure/operations/transform.js';
import type { Structure } from '../structure/structure.js';
import { toUnit } from '../units.js';
import { bareStructure, realRows, SupercellSymmetry } from './supercell-symmetry.js';
import { largestGroup, MAX_DISPLACEMENT, movesBetween, undisplacedOf, type Move } from './undisplaced.js';

interface Named {
  /** Results point at the run by this. */
  readonly id: string;
  readonly name: string;
}

export interface ForceRun extends Named {
  readonly structure: Structure | null;
}

export interface Displacement extends Move, Named {
  /** Less the residual forces, where those are known. */
  readonly forces: Float64Array;
}

export interface DisplacementSet {
  readonly symmetry: SupercellSymmetry;
  /** The number that the runs have for each atom of the supercell. Ghosts have numbers too. */
  readonly numbers: readonly number[];
  readonly displacements: readonly Displacement[];
  /** The run without a displacement, and its largest force component. */
  readonly undisplaced: (Named & { readonly maxForce: number }) | null;
  /** Which runs are left out, and why. */
  readonly notes: readonly string[];
}

/** In bohr: 0.1 Å. */
const LARGE_DISPLACEMENT = 0.19;

function withForces(structure: Structure): Structure {
  const { forces } = structure;
  const kept = forces && realRows(structure).flatMap((row) => [...forces.subarray(3 * row, 3 * row + 3)]);
  return bareStructure(structure).with({ forces: kept?.every(Number.isFinite) ? Float64Array.from(kept) : null });
}

function hasZeroedForces(structure: Structure): boolean {
  const { fixed, forces } = structure;
  const held = fixed ? realRows(structure).flatMap((row) => [0, 1, 2].map((axis) => 3 * row + axis)) : [];
  return held.some((at) => fixed![at]) && held.every((at) => !fixed![at] || forces![at] === 0);
}

function reasonAgainst(given: Structure, bare: Structure, moves: readonly Move[]): string | null {
  if (moves.length > 1) return 'more than one atom is displaced';
  if (moves.some(({ vector }) => norm(vector) > MAX_DISPLACEMENT))
    return `the atom is displaced by more than ${toUnit(MAX_DISPLACEMENT, 'ANGSTROM').toFixed(2)} Å`;
  if (!bare.forces)
    return 'the forces are not known (the log has them only for fewer atoms than IO.AtomOutputThreshold)';
  return hasZeroedForces(given) ? 'CONQUEST gives no force on an atom that is fixed' : null;
}

/** Tells from the structures alone which atom each run displaces, and by how much. */
export function recogniseDisplacements(runs: readonly ForceRun[], tolerance = USUAL_TOLERANCE): DisplacementSet {
  const all = runs
    .map(({ id, name, structure }) => ({ id, name, structure, bare: structure?.cell ? withForces(structure) : null }))
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
  const group = largestGroup(all.flatMap(({ bare }) => bare ?? []));
  if (group.length === 0) throw new UserError('NOT_AVAILABLE', 'Phonons need runs that have atoms in a cell.');
  const supercell = undisplacedOf(group, tolerance);

  const leftOut = new Map<string, string[]>();
  const usable = all.flatMap(({ id, name, structure, bare }) => {
    const moves = bare && group.includes(bare) ? movesBetween(supercell, bare, 2) : null;
    const reason = moves ? reasonAgainst(structure!, bare!, moves) : 'the cell, the atoms or their order is another';
    if (reason) leftOut.set(reason, [...(leftOut.get(reason) ?? []), name]);
    return reason ? [] : [{ id, name, structure: structure!, move: moves!.at(0), forces: bare!.forces! }];
  });
  const notes = [...leftOut].map(([reason, names]) => `Left out, since ${reason}: ${shortList(names)}.`);
  const [rest, ...repeats] = usable.filter(({ move }) => !move);
  const displacements = usable
    .filter(({ move }) => move)
    .map(({ id, name, move, forces }) => ({
      id,
      name,
      ...move!,
      forces: rest ? forces.map((force, at) => force - rest.forces[at]) : forces,
    }))
    .sort((a, b) => a.row - b.row);
  if (displacements.length === 0) {
    const lead = 'Phonons need runs of one structure, each with one atom displaced a little, and none of these is one.';
    throw new UserError('NOT_AVAILABLE', [lead, ...notes, '"export RUN input --phonons" writes them.'].join(' '));
  }
  if (repeats.length > 0)
    notes.push(`Left out, since ${rest.name} is undisplaced too: ${shortList(repeats.map(({ name }) => name))}.`);
  const sizes = displacements.map(({ vector }) => norm(vector));
  if (Math.min(...sizes) < tolerance) throw badInput('`tolerance` has to be smaller than the displacements.');
  if (Math.max(...sizes) > LARGE_DISPLACEMENT)
    notes.push('Some displacements are over 0.1 Å, where forces are no longer harmonic. 0.01 Å is usual.');
  if (usable[0].structure.atomCount > supercell.atomCount) notes.push('Ghost atoms are taken to stand still.');
  return {
    symmetry: new SupercellSymmetry(supercell, tolerance),
    numbers: realRows(usable[0].structure).map((row) => row + 1),
    displacements,
    undisplaced: rest
      ? {
          id: rest.id,
          name: rest.name,
          maxForce: rest.forces.reduce((most, force) => Math.max(most, Math.abs(force)), 0),
        }
      : null,
    notes,
  };
}

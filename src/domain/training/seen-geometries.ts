import { vectorAt } from '../math/vector.js';
import type { Structure } from '../structure/structure.js';

const SUMS = 4;
/** Files give positions to about 10⁻⁸ of the cell, and a real displacement is over 10⁻⁵ of it. */
const TOLERANCE = 1e-6;
/** In bohr, for a structure with no cell: the length that stands in for a cell vector. */
const PERIOD = 20;

/** From 0 to 1, the same each time, and with no pattern. */
function scatter(index: number): number {
  const value = Math.sin(index * 12.9898 + 78.233) * 43758.5453;
  return value - Math.floor(value);
}

/** A few sums that change when any atom or cell vector moves, but not when an atom is wrapped into the cell. */
function signatureOf({ cell, positions, atomCount, species, speciesIndices }: Structure): Float64Array {
  const sums = new Float64Array(SUMS);
  const lengths = [...(cell?.vectors.flat() ?? [])];
  for (let sum = 0; sum < SUMS; sum++)
    lengths.forEach((value, at) => (sums[sum] += (scatter(-1 - at * SUMS - sum) * value) / PERIOD));
  for (let atom = 0; atom < atomCount; atom++) {
    const position = vectorAt(positions, atom);
    const turns = cell ? cell.toFractional(position) : position.map((value) => value / PERIOD);
    const element = species[speciesIndices[atom]].atomicNumber ?? 0;
    for (let axis = 0; axis < 3; axis++)
      for (let sum = 0; sum < SUMS; sum++)
        sums[sum] += Math.cos(
          2 * Math.PI * (turns[axis] + scatter((3 * atom + axis) * SUMS + sum) + scatter(element + 0.5)),
        );
  }
  return sums;
}

/** Tells a geometry that has come before, with its atoms in the same order, in a few bytes for each. */
export class SeenGeometries {
  readonly #bins = new Map<string, { signature: Float64Array; energy: number }[]>();

  /** Adds a new geometry and gives null. For one that has come before, it gives the energy that it had then. */
  add(structure: Structure): number | null {
    const signature = signatureOf(structure);
    const tolerance = TOLERANCE * Math.sqrt(structure.atomCount);
    const bin = Math.round(signature[0] / tolerance);
    const keyOf = (at: number): string => `${structure.formula} ${at}`;
    const earlier = [bin - 1, bin, bin + 1]
      .flatMap((at) => this.#bins.get(keyOf(at)) ?? [])
      .find((each) => each.signature.every((value, at) => Math.abs(value - signature[at]) <= tolerance));
    if (earlier) return earlier.energy;
    this.#bins.set(keyOf(bin), [...(this.#bins.get(keyOf(bin)) ?? []), { signature, energy: structure.energy! }]);
    return null;
  }
}

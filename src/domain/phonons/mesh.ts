import { badInput } from '../errors.js';
import { limitExceeded } from '../limit-error.js';
import { apply, invert, matrixOf, multiply } from '../math/matrix.js';
import { dot, norm, normalise, scale, subtract, type Vector } from '../math/vector.js';
import type { Phonons } from './phonons.js';
import { fromTerahertz, terahertzText } from './units.js';

/** In bohr: a mesh is as fine as a crystal of this width allows. */
const USUAL_REACH = 190;
/** Points times the cube of the modes, which takes a few seconds. */
const USUAL_WORK = 3e8;
const MAX_POINTS = 1e6;
/** Frequencies above this are taken for rounding, not for an instability. */
const IMAGINARY = fromTerahertz(-0.05);

/** The modes of a mesh through Γ, at the points that symmetry leaves distinct. */
export interface MeshModes {
  readonly mesh: readonly number[];
  /** Point after point. */
  readonly frequencies: Float64Array;
  /** The share of the zone that each mode stands for; 0 for those that move the whole. */
  readonly weights: Float64Array;
  /** For each species, its share of each mode. Empty unless it was asked for. */
  readonly shares: readonly { readonly label: string; readonly values: Float64Array }[];
}

export function usualMesh({ primitive, vacuum, modeCount, set }: Phonons): number[] {
  // The directions across a vacuum are orthogonal in the cells that CONQUEST runs.
  const alongAtoms = (vector: Vector): Vector =>
    vacuum.map(normalise).reduce((rest, across) => subtract(rest, scale(across, dot(rest, across))), vector);
  const lengths = primitive.cell!.reciprocal.map((vector) => (vacuum.length === 3 ? 0 : norm(alongAtoms(vector))));
  const affordable = Math.max(1, (USUAL_WORK * Math.max(2, set.symmetry.operations.length)) / modeCount ** 3);
  for (let reach = USUAL_REACH * 3 ** vacuum.length; ; reach *= 0.9) {
    const mesh = lengths.map((length) => Math.max(1, Math.round((reach * length) / (2 * Math.PI))));
    if (mesh[0] * mesh[1] * mesh[2] <= Math.min(affordable, MAX_POINTS)) return mesh;
  }
}

/** One q of each set that rotations and time reversal make equal, Γ first, with how many it stands for. */
function distinctPoints({ primitive, set }: Phonons, mesh: readonly number[]): { q: Vector; count: number }[] {
  const [na, nb, nc] = mesh;
  const steps = matrixOf((axis) => scale(primitive.cell!.reciprocal[axis], 1 / mesh[axis]));
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-4;
  const maps = set.symmetry.operations
    .map(({ rotation }) => multiply(multiply(steps, rotation), invert(steps)).flat())
    .filter((map) => map.every(isWhole))
    .flatMap((map) => [1, -1].map((sign) => Int32Array.from(map, (value) => sign * Math.round(value))));
  const isSeen = new Uint8Array(na * nb * nc);
  const points = [];
  for (let point = 0; point < isSeen.length; point++) {
    if (isSeen[point]) continue;
    const [a, b, c] = [Math.floor(point / (nb * nc)), Math.floor(point / nc) % nb, point % nc];
    let count = 0;
    for (const m of maps) {
      const i = wrap(a * m[0] + b * m[3] + c * m[6], na);
      const j = wrap(a * m[1] + b * m[4] + c * m[7], nb);
      const image = (i * nb + j) * nc + wrap(a * m[2] + b * m[5] + c * m[8], nc);
      count += 1 - isSeen[image];
      isSeen[image] = 1;
    }
    points.push({ q: apply([a, b, c], steps), count });
  }
  return points;
}

function wrap(index: number, size: number): number {
  return ((index % size) + size) % size;
}

export function meshModes(phonons: Phonons, given?: readonly number[] | null, withShares = false): MeshModes {
  if (given && (given.length !== 3 || !given.every((count) => Number.isInteger(count) && count >= 1)))
    throw badInput('`mesh` takes three whole numbers from 1.');
  const mesh = given && !phonons.isMolecule ? given : usualMesh(phonons);
  const total = mesh[0] * mesh[1] * mesh[2];
  if (total > MAX_POINTS) throw limitExceeded('phononPoints', `\`mesh\` may have ${MAX_POINTS} points, not ${total}.`);
  const points = distinctPoints(phonons, mesh);
  const { modeCount, primitive } = phonons;
  const column = (): Float64Array => new Float64Array(points.length * modeCount);
  const [frequencies, weights] = [column(), column()];
  const bySpecies = withShares ? primitive.species.map(column) : [];
  for (const [point, { q, count }] of points.entries()) {
    const start = point * modeCount;
    weights.fill(count / total, start, start + modeCount);
    const modes = withShares ? phonons.modes(q) : null;
    frequencies.set(modes?.frequencies ?? phonons.frequencies(q), start);
    if (!modes) continue;
    const { re, im } = modes.vectors;
    for (let at = 0; at < re.length; at++) {
      const species = primitive.speciesIndices[Math.floor((at % modeCount) / 3)];
      bySpecies[species][start + Math.floor(at / modeCount)] += re[at] ** 2 + im[at] ** 2;
    }
  }
  for (const mode of phonons.rigidAmong(frequencies.subarray(0, modeCount))) weights[mode] = 0;
  const shares = bySpecies
    .map((values, at) => ({ label: primitive.species[at].label, values }))
    .filter((_, at) => primitive.speciesIndices.includes(at));
  return { mesh, frequencies, weights, shares };
}

export function instabilityNotes(frequencies: Iterable<number>): string[] {
  let lowest = 0;
  for (const frequency of frequencies) lowest = Math.min(lowest, frequency);
  if (lowest >= IMAGINARY) return [];
  return [
    `Some frequencies are imaginary, and are given as negative, down to ${terahertzText(lowest)}. ` +
      'The structure is unstable or not relaxed, or the supercell is too small.',
  ];
}

/** The share of the vibrations that are imaginary by more than rounding. */
export function imaginaryShare({ frequencies, weights }: MeshModes): number {
  const imaginary = weights.reduce((sum, weight, at) => sum + (frequencies[at] < IMAGINARY ? weight : 0), 0);
  return imaginary && imaginary / weights.reduce((a, b) => a + b);
}

export function vibrationsOf({ frequencies, weights }: MeshModes): Float64Array {
  return frequencies.filter((_, at) => weights[at] > 0);
}

import { recogniseDisplacements } from '../../src/domain/phonons/displacement-set.js';
import { Phonons, type PhononOptions } from '../../src/domain/phonons/phonons.js';
import { FREQUENCY_UNITS } from '../../src/domain/phonons/units.js';
import type { Structure } from '../../src/domain/structure/structure.js';

export const inTerahertz = (frequencies: ArrayLike<number>) =>
  Array.from(frequencies, (frequency) => frequency * FREQUENCY_UNITS.THZ.factor);

export const runsOf = (structures: readonly Structure[]) =>
  structures.map((structure, at) => ({ id: String(at), name: `run-${at}`, structure }));

export const phononsOf = (structures: readonly Structure[], options?: PhononOptions) =>
  new Phonons(recogniseDisplacements(runsOf(structures)), options);

export function largestGap(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return a.length === b.length ? Math.max(...Array.from(a, (value, at) => Math.abs(value - b[at]))) : Infinity;
}

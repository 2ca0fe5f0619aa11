import type { Site } from './scene.js';
import { dot, plus, times, vectorAt, ZERO, type Vector } from './vector.js';

export interface Wave {
  /** Cartesian x, y, z for each atom, on any scale. */
  readonly displacements: readonly number[];
  readonly imaginary?: readonly number[] | null;
  /** In fractions of the reciprocal vectors. */
  readonly wavevector?: Vector | null;
}

/** Re[u exp(2πi q·n − i phase)], for the image of an atom in the cell n. */
export function displacementAt(
  { displacements, imaginary, wavevector }: Wave,
  { row, image }: Site,
  phase: number,
): Vector {
  const angle = 2 * Math.PI * dot(wavevector ?? ZERO, image) - phase;
  return plus(
    times(vectorAt(displacements, row), Math.cos(angle)),
    imaginary ? vectorAt(imaginary, row) : ZERO,
    -Math.sin(angle),
  );
}

/** The largest size of any atom's complex displacement. */
export function amplitudeOf({ displacements, imaginary }: Wave): number {
  let largest = 0;
  for (let row = 0; 3 * row < displacements.length; row++)
    largest = Math.max(
      largest,
      Math.hypot(...vectorAt(displacements, row), ...(imaginary ? vectorAt(imaginary, row) : [])),
    );
  return largest;
}

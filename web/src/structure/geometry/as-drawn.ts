import { cross, dot, plus, type Vector } from './vector.js';

export interface Measures {
  readonly distance?: number;
  readonly angle?: number;
  readonly dihedral?: number;
}

const DEGREES = 180 / Math.PI;

/** Of the last two, three and four picked atoms where they are drawn, which need not be at their nearest images. */
export function measuresAsDrawn(positions: readonly (Vector | undefined)[]): Measures {
  if (!positions.every((position) => position !== undefined)) return {};
  const steps = positions.slice(1).map((position, at) => plus(position, positions[at], -1));
  const [first, middle, last] = [steps.at(-3), steps.at(-2), steps.at(-1)];
  if (!last) return {};
  const distance = Math.hypot(...last);
  if (!middle) return { distance };
  const normal = cross(middle, last);
  const angle = DEGREES * Math.atan2(Math.hypot(...normal), -dot(middle, last));
  if (!first) return { distance, angle };
  const sine = Math.hypot(...middle) * dot(first, normal);
  const cosine = dot(cross(first, middle), normal);
  // Three atoms in a line span no plane.
  return {
    distance,
    angle,
    dihedral: Math.hypot(sine, cosine) < 1e-8 ? undefined : DEGREES * Math.atan2(sine, cosine),
  };
}

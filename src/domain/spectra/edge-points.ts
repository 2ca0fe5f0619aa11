import { norm, subtract } from '../math/vector.js';
import { K_ROUNDING, type KPoints } from './k-points.js';

/** In Ha: what CONQUEST's integration grid adds to a flat band. */
const NOISE = 2e-7;

/** The unbroken stretches of a path whose depth is within `reach`. */
function stretchesOf(depths: Float64Array, { segments }: KPoints, reach: number): number[][] {
  const breaks = new Set(segments?.filter(({ startsAtBreak }) => startsAtBreak).map(({ first }) => first));
  const stretches: number[][] = [];
  for (const [k, depth] of depths.entries()) {
    if (depth > reach) continue;
    const last = stretches.at(-1);
    if (last?.at(-1) === k - 1 && !breaks.has(k)) last.push(k);
    else stretches.push([k]);
  }
  return stretches;
}

/**
 * Where a band touches an edge of the gap, counted from 0: one k-point for each valley, each time that the path meets
 * it. `depths` are the band's distances from the edge. In a flat valley Γ is taken, else another corner of the path.
 */
export function edgePoints(depths: Float64Array, kPoints: KPoints, reach: number): number[] {
  const { all, segments } = kPoints;
  const corners = new Set(segments?.flatMap(({ first, last }) => [first, last]));
  return stretchesOf(depths, kPoints, reach).flatMap((stretch) => {
    const nearest = stretch.reduce((best, k) => (depths[k] < depths[best] ? k : best));
    const tied = stretch.filter((k) => corners.has(k) && depths[k] - depths[nearest] < NOISE);
    const chosen = tied.find((k) => all[k].label === 'Γ') ?? tied.at(0) ?? nearest;
    return stretch.filter((k) => norm(subtract(all[k].cartesian!, all[chosen].cartesian!)) < K_ROUNDING);
  });
}

// Integrals of the interpolated values, so that they grow smoothly with the radius however coarse the grid is.

import { badInput } from '../errors.js';
import { vectorOf, type Vector } from '../math/vector.js';
import { toUnit } from '../units.js';
import type { ChargeGrid } from './charge-grid.js';
import { Interpolator, PAST_END } from './interpolator.js';
import type { Profile } from './slice.js';
import { Ball, type Sphere } from './spheres.js';
import { readWindow } from './window.js';

/** Pairs of shells, each at most a grid step thick. */
const FEWEST_PANELS = 16;
const FEWEST_RINGS = 16;
/** Samples on a shell, for each grid step along it. */
const DENSITY = 1.25;
/** Gauss and Legendre's rule on [0, 1], which is exact for r² times a parabola. */
const GAUSS = [-1, 0, 1].map((side) => ({ at: (1 + side * Math.sqrt(0.6)) / 2, weight: side === 0 ? 4 / 9 : 5 / 18 }));

/** Each point of the unit sphere as x, y, z and its weight, by Fejér's rule in cos θ and even steps around each ring. */
function sphereRule(rings: number): Float64Array {
  const points: number[] = [];
  for (let ring = 0; ring < rings; ring++) {
    const theta = ((ring + 0.5) * Math.PI) / rings;
    const [width, z] = [Math.sin(theta), Math.cos(theta)];
    let weight = 1;
    for (let term = 1; 2 * term <= rings; term++) weight -= (2 * Math.cos(2 * term * theta)) / (4 * term * term - 1);
    const count = Math.ceil(2 * rings * width) + 8;
    for (let step = 0; step < count; step++) {
      const phi = (2 * Math.PI * step) / count;
      points.push(width * Math.cos(phi), width * Math.sin(phi), z, weight / (count * rings));
    }
  }
  return Float64Array.from(points);
}

/** The spheres of many atoms use the same small rules. Those up to this many rings take 11 MB together. */
const MOST_KEPT_RINGS = 90;
const keptRules: Float64Array[] = [];

/** The mean on the shell of each radius. */
async function shellMeans(
  grid: ChargeGrid,
  { box, centre }: Ball,
  radii: readonly number[],
  fewestRings: number,
): Promise<number[]> {
  const values = await readWindow(grid.real, grid.shape, box);
  const interpolator = new Interpolator(grid, 'CUBIC');
  const { spacing } = grid;
  return radii.map((r) => {
    const [a, b, c] = [0, 1, 2].map((axis): Vector => grid.indexStep(vectorOf((each) => (each === axis ? r : 0))));
    const rings = fewestRings + Math.ceil((DENSITY * Math.PI * r) / spacing);
    const rule = rings <= MOST_KEPT_RINGS ? (keptRules[rings] ??= sphereRule(rings)) : sphereRule(rings);
    let mean = 0;
    for (let at = 0; at < rule.length; at += 4) {
      const [x, y, z] = [rule[at], rule[at + 1], rule[at + 2]];
      const i = centre[0] + x * a[0] + y * b[0] + z * c[0];
      const j = centre[1] + x * a[1] + y * b[1] + z * c[1];
      const k = centre[2] + x * a[2] + y * b[2] + z * c[2];
      mean += rule[at + 3] * interpolator.at(values, box, i, j, k);
    }
    return mean;
  });
}

function requireInside({ shape, cell }: ChargeGrid, { centre, stepsPerLength }: Ball, radius: number): void {
  const room = Math.min(
    ...centre.map((index, axis) =>
      cell.periodic[axis] ? Infinity : (Math.min(index, shape[axis] - 1 - index) + PAST_END / 2) / stepsPerLength[axis],
    ),
  );
  if (radius <= room) return;
  const fact =
    room > 0
      ? `The largest that fits has a radius of ${Math.floor(1000 * toUnit(room, 'ANGSTROM')) / 1000} Å`
      : 'Its centre lies outside';
  throw badInput(
    `The sphere reaches past the end of a grid that does not repeat. ${fact}. \`mask\` gives the part inside.`,
  );
}

/** The integral inside each of `points` evenly spaced radii, the last of which is the sphere's own. */
export async function sphereIntegrals(grid: ChargeGrid, sphere: Sphere, points: number): Promise<Profile> {
  const { radius } = sphere;
  const ball = new Ball(grid, sphere);
  requireInside(grid, ball, radius);
  const panels = Math.max(FEWEST_PANELS, Math.ceil(radius / grid.spacing));
  const radii = Array.from({ length: 2 * panels + 1 }, (_, shell) => (shell * radius) / (2 * panels));
  const means = await shellMeans(grid, ball, radii, FEWEST_RINGS);

  /** Over the first `share` of a panel, with a parabola through its three means. */
  const integralOver = (panel: number, share: number): number => {
    const [inner, middle, outer] = means.slice(2 * panel, 2 * panel + 3);
    const sum = GAUSS.reduce((total, { at, weight }) => {
      const t = share * at;
      const mean = (2 * t - 1) * (inner * (t - 1) + outer * t) + 4 * middle * t * (1 - t);
      return total + weight * mean * (panel + t) ** 2;
    }, 0);
    return 4 * Math.PI * (radius / panels) ** 3 * share * sum;
  };
  const positions = Float64Array.from({ length: points }, (_, at) => ((at + 1) * radius) / points);
  let [panel, inside] = [0, 0];
  const values = positions.map((_, at) => {
    const place = ((at + 1) * panels) / points;
    while (panel + 1 < place) inside += integralOver(panel++, 1);
    return inside + integralOver(panel, place - panel);
  });
  return { positions, values };
}

/** The integral inside the whole sphere only, which needs far fewer shells. */
export async function sphereIntegral(grid: ChargeGrid, sphere: Sphere): Promise<number> {
  const { radius } = sphere;
  const ball = new Ball(grid, sphere);
  requireInside(grid, ball, radius);
  const panels = Math.max(4, Math.ceil(radius / (1.5 * grid.spacing)));
  const thickness = radius / panels;
  const shells = Array.from({ length: panels }, (_, panel) =>
    GAUSS.map(({ at, weight }) => ({ r: (panel + at) * thickness, weight })),
  ).flat();
  const means = await shellMeans(
    grid,
    ball,
    shells.map(({ r }) => r),
    FEWEST_RINGS / 2,
  );
  return shells.reduce((sum, { r, weight }, at) => sum + 4 * Math.PI * r * r * thickness * weight * means[at], 0);
}

import { addTo, stepOf } from './curves.js';

/** In standard deviations. Beyond it a Gaussian is under 3·10⁻¹¹ of its peak. */
export const REACH = 7;

const MISSED_REACH = 4;
const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);
const KNOTS_PER_SIGMA = 128;

/** States as rows of one energy for each k-point. */
export interface States {
  readonly energies: Float64Array;
  /** The electrons that a state holds, for each k-point or for each state. */
  readonly capacities: Float64Array;
}

export function gaussian(x: number): number {
  return Math.exp(-0.5 * x * x) / ROOT_TWO_PI;
}

let knots: Float64Array | undefined;

/** Φ and its slope over one interval, at each knot. Φ(x) = ½ + φ(x)(x + x³/3 + x⁵/15 + …). */
function tabulateNormal(): Float64Array {
  const table = new Float64Array(2 * (2 * REACH * KNOTS_PER_SIGMA + 2));
  for (let at = 0; at < table.length; at += 2) {
    const x = at / 2 / KNOTS_PER_SIGMA - REACH;
    let sum = 0;
    for (let term = x, odd = 3; sum + term !== sum; term *= (x * x) / odd, odd += 2) sum += term;
    table[at] = 0.5 + gaussian(x) * sum;
    table[at + 1] = gaussian(x) / KNOTS_PER_SIGMA;
  }
  return table;
}

/** The normal distribution function within the reach, to 10⁻¹¹, by cubic Hermite interpolation. */
function normal(x: number, table: Float64Array): number {
  const place = Math.max(0, (x + REACH) * KNOTS_PER_SIGMA);
  const knot = Math.floor(place);
  const t = place - knot;
  const [rise, start, end] = [table[2 * knot + 2] - table[2 * knot], table[2 * knot + 1], table[2 * knot + 3]];
  return table[2 * knot] + t * (start + t * (3 * rise - 2 * start - end + t * (start + end - 2 * rise)));
}

/** Calls `visit` for each state with the points of an even grid that it reaches, from `first` up to `end`. */
function spread(
  { energies, capacities }: States,
  grid: Float64Array,
  sigma: number,
  visit: (energy: number, weight: number, first: number, end: number) => void,
): void {
  const step = stepOf(grid);
  const pointFrom = (energy: number): number =>
    Math.min(grid.length, Math.max(0, Math.ceil((energy - grid[0]) / step)));
  for (let at = 0; at < energies.length; at++) {
    const energy = energies[at];
    const weight = capacities[at % capacities.length];
    if (weight !== 0) visit(energy, weight, pointFrom(energy - REACH * sigma), pointFrom(energy + REACH * sigma));
  }
}

/** States per Ha at each point of an even grid. */
export function broadened(states: States, grid: Float64Array, sigma: number): Float64Array {
  const density = new Float64Array(grid.length);
  spread(states, grid, sigma, (energy, weight, first, end) => {
    for (let at = first; at < end; at++) density[at] += (weight / sigma) * gaussian((grid[at] - energy) / sigma);
  });
  return density;
}

/** As `broadened`, but NaN wherever one of the `missing` energies would add more than 3·10⁻⁴ of its peak. */
export function partlyBroadened(
  states: States,
  missing: Float64Array,
  grid: Float64Array,
  sigma: number,
): Float64Array {
  const density = broadened(states, grid, sigma);
  addTo(density, unknownNear(missing, grid, sigma));
  return density;
}

/** NaN where `partlyBroadened` has it, and 0 elsewhere. */
export function unknownNear(missing: Float64Array, grid: Float64Array, sigma: number): Float64Array {
  const marks = new Float64Array(grid.length);
  const unknown = { energies: missing, capacities: Float64Array.of(1) };
  spread(unknown, grid, (MISSED_REACH * sigma) / REACH, (_energy, _weight, first, end) => marks.fill(NaN, first, end));
  return marks;
}

/** The exact integral of `broadened` from −∞, however coarse the grid. */
export function countedUpTo(states: States, grid: Float64Array, sigma: number): Float64Array {
  const table = (knots ??= tabulateNormal());
  const counts = new Float64Array(grid.length);
  const passed = new Float64Array(grid.length + 1);
  spread(states, grid, sigma, (energy, weight, first, end) => {
    for (let at = first; at < end; at++)
      counts[at] += weight * normal(Math.min(REACH, (grid[at] - energy) / sigma), table);
    passed[end] += weight;
  });
  for (let at = 0, whole = 0; at < grid.length; at++) counts[at] += whole += passed[at];
  return counts;
}

import type { Parameters } from '../run/parameters.js';

export const GRID_POINT_KEYS = ['Grid.PointsAlongX', 'Grid.PointsAlongY', 'Grid.PointsAlongZ'];

type Keys = Pick<Parameters, 'text' | 'number'>;

function isSmooth(count: number): boolean {
  const factor = [2, 3, 5].find((prime) => count % prime === 0);
  return factor ? isSmooth(count / factor) : count === 1;
}

/** CONQUEST's own grids are multiples of 4 with no prime factor over 5. Its table lacks a few from 2916 on. */
export function leastGridAbove(count: number): number {
  let points = 4 * Math.floor(count / 4) + 4;
  while (points < 8192 && !isSmooth(points)) points += 4;
  return points;
}

/** Null unless all three are set, since CONQUEST otherwise ignores them. */
export function givenGridPoints(keys: Keys): number[] | null {
  const points = GRID_POINT_KEYS.map((key) => keys.number(key) ?? 0);
  return points.every((count) => count > 0) ? points : null;
}

/** The grid that CONQUEST chooses for a cutoff or spacing. Blips need two points to each of their own. */
export function gridPointsFromCutoff(keys: Keys, lengths: readonly number[], blipSpacing = Infinity): number[] {
  const cutoff = keys.number('Grid.GridCutoff') ?? 50;
  const spacing = Math.min(keys.number('Grid.GridSpacing') || Math.PI / Math.sqrt(2 * cutoff), blipSpacing / 2);
  return lengths.map((length) => leastGridAbove(length / spacing));
}

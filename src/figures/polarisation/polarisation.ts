import type { PolarisationChange } from '../../domain/polarisation/change.js';
import type { PolarisationHistory } from '../../domain/polarisation/history.js';
import { listToUnit } from '../../domain/units.js';
import type { Axis, FigureSpec, Series } from '../spec.js';

const UNIT = 'C/m²';
/** Fewer points than this are marked. */
const FEW = 40;

function seriesOf(x: ArrayLike<number>, components: readonly (ArrayLike<number> | null)[]): Series[] {
  const style = x.length < FEW ? 'line-points' : 'line';
  return components.flatMap((values, axis) =>
    values ? [{ label: 'xyz'[axis], colour: axis, style, x, y: listToUnit(values, 'COULOMB_PER_SQUARE_METRE') }] : [],
  );
}

/** A panel for each component, since their offsets are far larger than their changes. */
export function historyFigure({ steps, times, components }: PolarisationHistory): FigureSpec {
  const x: Axis = times ? { label: 'Time', unit: 'fs' } : { label: 'Step' };
  return {
    columns: 1,
    panels: seriesOf(times ?? steps, components).map((series) => ({
      type: 'lines',
      x,
      y: { label: `P_${series.label}`, unit: UNIT },
      series: [series],
    })),
  };
}

/** Against the distance that the atoms moved, where they move at every step and that is known. */
export function changeFigure({ points }: PolarisationChange): FigureSpec {
  const distances = points.map(({ distance }) => distance ?? NaN);
  const moves = distances.every((distance, at) => at === 0 || distance > distances[at - 1] + 1e-4);
  const x: Axis = moves ? { label: 'Displacement along the path', unit: 'Å' } : { label: 'Run' };
  const places = moves ? listToUnit(distances, 'ANGSTROM') : points.map((_, at) => at + 1);
  const components = [0, 1, 2].map((axis) =>
    Number.isNaN(points[0].change[axis]) ? null : points.map(({ change }) => change[axis]),
  );
  return { panels: [{ type: 'lines', x, y: { label: 'ΔP', unit: UNIT }, series: seriesOf(places, components) }] };
}

import type { Axis, LinePanel, Series } from '../spec.js';

const MAX_WHOLE_TICKS = 12;
/** Of an axis, at each end, so that no point is cut by the frame. */
const MARGIN = 0.06;

/** An axis of steps or iterations, with no ticks between whole numbers. */
export function countingAxis(label: string, first: number, last: number): Axis {
  if (last - first >= MAX_WHOLE_TICKS) return { label };
  const ticks = Array.from({ length: last - first + 1 }, (_, at) => ({ at: first + at, label: String(first + at) }));
  return { label, ticks, domain: [first - 0.3, last + 0.3] };
}

export interface Curve {
  readonly x: readonly (number | null)[];
  readonly y: readonly (number | null)[];
}

function extentOf(values: readonly (number | null)[]): [number, number] {
  const known = Float64Array.from(values.filter((value) => value !== null)).sort();
  return [known[0], known.at(-1)!];
}

/** A logarithmic axis spans whole decades, so that it has ticks at both ends. */
function domainOf(values: readonly number[], log = false): [number, number] {
  const [least, most] = extentOf(log ? values.map(Math.log10) : values);
  const [low, high] = log ? [Math.floor(least), Math.ceil(most)] : [least, most];
  const margin = MARGIN * (high - low) || 1;
  return log ? [10 ** (low - margin), 10 ** (high + margin)] : [low - margin, high + margin];
}

/** One curve on its way to a limit, with a dashed line at each tolerance. No panel if it has nothing to draw. */
export function approachPanel(
  x: Axis,
  y: Axis,
  curve: Curve,
  tolerances: readonly (number | null)[] = [],
): LinePanel[] {
  const isDrawn = (value: number | null): value is number => value !== null && (!y.log || value > 0);
  const [values, levels] = [curve.y.filter(isDrawn), tolerances.filter(isDrawn)];
  if (values.length === 0) return [];
  const [first, last] = x.domain ?? extentOf(curve.x);
  const series: Series[] = [
    ...levels.map((at): Series => ({ label: 'Tolerance', x: [first, last], y: [at, at], style: 'dashed', colour: 1 })),
    { label: 'CONQUEST', ...curve, style: 'line-points', colour: 0 },
  ];
  return [{ type: 'lines', x, y: { domain: domainOf([...values, ...levels], y.log), ...y }, series }];
}

import type { FourierCurve } from '../../domain/fourier/fourier-transform.js';
import type { Vector } from '../../domain/math/vector.js';
import { toPerAngstrom } from '../../domain/fourier/quantities.js';
import { describeIndices, requireColourable } from '../grid/slice.js';
import type { Axis, FigureSpec, LinePanel, Series } from '../spec.js';

export const PER_ANGSTROM = '1/Å';
/** Under this share of the peak, a logarithmic axis would show only rounding. */
const FLOOR = 1e-8;

export function curvePanel(x: Axis, y: Axis, series: readonly Series[]): LinePanel {
  const values = series.flatMap((each) => Array.from(each.y as Float64Array));
  requireColourable(values, y);
  const peak = values.reduce((most, value) => Math.max(most, value));
  const isClipped = y.log && values.some((value) => value < FLOOR * peak);
  return {
    type: 'lines',
    x,
    y: isClipped ? { ...y, domain: [FLOOR * peak, 2 * peak] } : y,
    series,
    rules: !y.log && values.some((value) => value < 0) ? [{ axis: 'y', at: 0 }] : [],
  };
}

function curveFigure(
  { positions, values, quantity }: FourierCurve,
  label: string,
  title: string,
  log: boolean,
): FigureSpec {
  const series = [{ label: '', x: positions.map(toPerAngstrom), y: values }];
  return { title, panels: [curvePanel({ label, unit: PER_ANGSTROM }, { ...quantity, log }, series)] };
}

/** `from` and `to` are Miller indices. */
export function cutFigure(curve: FourierCurve, from: Vector, to: Vector, log: boolean): FigureSpec {
  const label = curve.q[0] === 0 ? 'q' : 'Distance along the cut';
  const [start, end] = [from, to].map((hkl) => describeIndices(hkl.map((index) => Number(index.toFixed(3)))));
  return curveFigure(curve, label, `From (${start}) to (${end})`, log);
}

export function formFactorFigure(curve: FourierCurve, log: boolean): FigureSpec {
  return curveFigure(curve, 'q', 'Form factor, averaged over directions', log);
}

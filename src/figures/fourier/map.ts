import type { FourierCurve, FourierPlane } from '../../domain/fourier/fourier-transform.js';
import { toPerAngstrom } from '../../domain/fourier/quantities.js';
import { axesAcross } from '../../domain/fourier/window.js';
import { dot, norm, normalise, scale, subtract, type Vector } from '../../domain/math/vector.js';
import { colourAxisOf, describeIndices, requireColourable, type Colouring } from '../grid/slice.js';
import type { Axis, FigureSpec, MapPanel, Point, Series } from '../spec.js';
import { curvePanel, PER_ANGSTROM } from './curves.js';

/** A cut through a map, between two wavevectors. */
export interface MapCut {
  readonly from: Vector;
  readonly to: Vector;
  readonly curve: FourierCurve;
  /** The reciprocal axis that it runs along, from one side of the map to the other. */
  readonly along?: number;
}

export interface MapStyle extends Colouring {
  readonly axis: number;
  /** The Miller index along the axis, and the same as a wavenumber. */
  readonly level: number;
  readonly k: number;
  /** The unit vector along the axis. */
  readonly normal: Vector;
}

/** A cut with no more points than this shows each of them. */
const FEW_POINTS = 64;

/** The directions of a map's x and y: along its first reciprocal vector, and across it. */
export function mapAxes({ u, v }: Pick<FourierPlane, 'u' | 'v'>): readonly [Vector, Vector] {
  const x = normalise(u);
  return [x, normalise(subtract(v, scale(x, dot(v, x))))];
}

function nameOf(direction: Vector, otherwise: string): string {
  const axis = direction.findIndex((component) => component > 1 - 1e-9);
  return axis < 0 ? otherwise : `k_${'xyz'[axis]}`;
}

function seriesOf({ curve, along, from, to }: MapCut, index: number): Series {
  const middle = along === undefined ? 0 : norm(subtract(to, from)) / 2;
  return {
    label: along === undefined ? `Cut ${index + 1}` : `Along ${'abc'[along]}*`,
    x: curve.positions.map((position) => toPerAngstrom(position - middle)),
    y: curve.values,
    style: along !== undefined && index > 0 ? 'dashed' : curve.values.length <= FEW_POINTS ? 'line-points' : 'line',
  };
}

const axisOf = (label: string): Axis => ({ label, unit: PER_ANGSTROM });

/** With a line for each of the `chosen` cuts. */
export function planePanel(
  plane: FourierPlane,
  chosen: readonly MapCut[],
  style: Colouring & Pick<MapStyle, 'axis'>,
): MapPanel {
  const [x, y] = mapAxes(plane);
  const project = (q: Vector): Point => [toPerAngstrom(dot(q, x)), toPerAngstrom(dot(q, y))];
  const first = 'abc'[axesAcross(style.axis)[0]];
  return {
    type: 'map',
    x: axisOf(nameOf(x, `k along ${first}*`)),
    y: axisOf(nameOf(y, `k across ${first}*`)),
    shape: plane.shape,
    origin: project(plane.origin),
    u: project(plane.u),
    v: project(plane.v),
    values: plane.values,
    colour: colourAxisOf(plane.quantity, style),
    paths: chosen.map(({ from, to }) => [project(from), project(to)]),
    markers: chosen.map(({ to }, index) => ({ at: project(to), label: String(index + 1) })),
    weight: 1.15,
  };
}

/** The map, and beside it its cuts. */
export function planeFigure(plane: FourierPlane, cuts: readonly MapCut[], style: MapStyle): FigureSpec {
  requireColourable(plane.values, style);
  const chosen = cuts.filter(({ along }) => along === undefined);
  const map = planePanel(plane, chosen, style);
  const height = describeIndices([Number(toPerAngstrom(style.k).toPrecision(4))]);
  const level = describeIndices([Number(style.level.toPrecision(4))]);
  const normal = nameOf(style.normal, `k along ${'abc'[style.axis]}`).replace('_', '');
  const title = `The (${['h', 'k', 'l'].with(style.axis, level).join(' ')}) plane, at ${normal} = ${height} Å⁻¹`;
  if (cuts.length === 0) return { title, panels: [map] };
  const distance = axisOf(chosen.length > 0 ? 'Distance along the cut' : 'k');
  return {
    title,
    panels: [map, curvePanel(distance, { ...plane.quantity, log: style.log ?? false }, cuts.map(seriesOf))],
  };
}

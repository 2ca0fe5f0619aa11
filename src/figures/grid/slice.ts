import { badInput } from '../../domain/errors.js';
import type { GridQuantity } from '../../domain/grid/charge-grid.js';
import { smallIndices } from '../../domain/grid/planes.js';
import type { Slice } from '../../domain/grid/slice.js';
import { cross, dot, normalise, scale, type Vector } from '../../domain/math/vector.js';
import type { Cell } from '../../domain/structure/cell.js';
import { toUnit } from '../../domain/units.js';
import type { Axis, ColourAxis, FigureSpec, MapPanel, Point } from '../spec.js';

/** How values become colours. */
export interface Colouring {
  readonly log?: boolean | null;
  /** Centred on 0. If left out, it is so where the values have both signs. */
  readonly diverging?: boolean | null;
  /** Values of a larger size get the colour at the end. */
  readonly cap?: number | null;
}

export interface SliceStyle extends Colouring {
  readonly quantity: GridQuantity;
  readonly title?: string;
  /** Marks and labels the slice's atoms. */
  readonly showAtoms?: boolean | null;
  /** With it, an oblique axis is named by its lattice direction. */
  readonly cell?: Cell;
}

/** More labels than this would hide the map, so the atoms are only marked. */
const MAX_LABELS = 60;
/** Of a map's longer side: the room around it for the labels of atoms on its edge. */
const LABEL_MARGIN = 0.1;

export function colourAxisOf(quantity: GridQuantity, { log, diverging, cap }: Colouring): ColourAxis {
  if (log && diverging) throw badInput('A colour scale cannot be both logarithmic and diverging.');
  // Spin up keeps its colour on a plane that has no spin down.
  const usual = !log && quantity.label.startsWith('Spin density') ? true : undefined;
  return { ...quantity, log: log ?? undefined, diverging: diverging ?? usual, cap: cap ?? undefined };
}

export function requireColourable(values: Float64Array | number[], { log }: Colouring): void {
  if (values.every(Number.isNaN))
    throw badInput('There is nothing to draw: every value here is lost, or lies past the end of the grid.');
  if (log && !values.some((value) => value > 0))
    throw badInput('No value here is above 0, so none can be shown on a logarithmic scale.');
}

/** Like `1 −1 0`. */
export function describeIndices(indices: readonly number[]): string {
  return indices.map((index) => String(Number(index.toPrecision(4))).replace('-', '−')).join(' ');
}

interface Direction {
  readonly axis: Axis;
  readonly unitVector: Vector;
  /** The coordinate of the slice's origin. */
  readonly start: number;
}

/** Along a Cartesian axis it is that coordinate; else the distance from the slice's origin. */
function directionOf(unitVector: Vector, otherwise: string, { origin }: Slice, cell?: Cell): Direction {
  const along = unitVector.findIndex((component) => Math.abs(component) > 1 - 1e-9);
  if (along >= 0) {
    const positive = scale(unitVector, Math.sign(unitVector[along]));
    return { axis: { label: 'xyz'[along], unit: 'Å' }, unitVector: positive, start: origin[along] };
  }
  const indices = cell && smallIndices(cell.toFractional(unitVector));
  return {
    axis: { label: indices ? `Along [${describeIndices(indices)}]` : otherwise, unit: 'Å' },
    unitVector,
    start: 0,
  };
}

function withMargin(panel: MapPanel): MapPanel {
  const { origin, u, v, shape } = panel;
  const [xs, ys] = [0, 1].map((side) =>
    [0, shape[0] - 1].flatMap((i) => [0, shape[1] - 1].map((j) => origin[side] + i * u[side] + j * v[side])),
  );
  const margin = LABEL_MARGIN * Math.max(...[xs, ys].map((ends) => Math.max(...ends) - Math.min(...ends)));
  const widened = (axis: Axis, ends: number[]): Axis => ({
    ...axis,
    domain: [Math.min(...ends) - margin, Math.max(...ends) + margin],
  });
  return { ...panel, x: widened(panel.x, xs), y: widened(panel.y, ys) };
}

/** True to scale, in Å, with u across. */
export function slicePanel(slice: Slice, style: SliceStyle): MapPanel {
  const x = directionOf(normalise(slice.u), 'x′', slice, style.cell);
  const y = directionOf(normalise(cross(cross(slice.u, slice.v), slice.u)), 'y′', slice, style.cell);
  const flat = (step: Vector): Point => [
    toUnit(dot(step, x.unitVector), 'ANGSTROM'),
    toUnit(dot(step, y.unitVector), 'ANGSTROM'),
  ];
  const [u, v] = [flat(slice.u), flat(slice.v)];
  const origin: Point = [toUnit(x.start, 'ANGSTROM'), toUnit(y.start, 'ANGSTROM')];
  const atoms = style.showAtoms ? (slice.atoms ?? []) : [];
  const panel: MapPanel = {
    type: 'map',
    x: x.axis,
    y: y.axis,
    shape: slice.shape,
    origin,
    u,
    v,
    values: slice.values,
    colour: colourAxisOf(style.quantity, style),
    markers: atoms.map(({ at: [i, j], symbol, number }) => ({
      at: [origin[0] + i * u[0] + j * v[0], origin[1] + i * u[1] + j * v[1]],
      label: atoms.length <= MAX_LABELS ? `${symbol}${number}` : undefined,
    })),
  };
  return style.showAtoms ? withMargin(panel) : panel;
}

export function sliceFigure(slice: Slice, style: SliceStyle): FigureSpec {
  requireColourable(slice.values, style);
  return { title: style.title, panels: [slicePanel(slice, style)] };
}

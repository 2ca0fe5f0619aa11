import type { DosSet, IntegralOrigin } from '../../domain/spectra/dos-set.js';
import { labelledWithState } from '../../domain/spectra/electronic-state.js';
import type { EnergyReference } from '../../domain/spectra/energy-zero.js';
import { curveOf, type Spin, type SpinCurves } from '../../domain/spectra/spin.js';
import { EV_PER_HARTREE } from '../../domain/units.js';
import type { LinePanel, Series } from '../spec.js';
import { energyAxis, fermiRules, inElectronvolts, rangeInView, SPIN_COLOURS, type EnergyView } from './energy-axis.js';

export interface DosCurve {
  readonly label: string;
  readonly curves: SpinCurves;
  readonly style?: Series['style'];
  /** Its element and then its species, where all its atoms have one. */
  readonly kinds?: readonly (string | null)[];
}

const SOLID_COLOURS = 8;
const NEUTRAL_COLOUR = 6;
const DASH_PATTERNS = 4;
const SPIN_LABELS = { TOTAL: 'up + down', UP: 'spin up', DOWN: 'spin down', DIFFERENCE: 'up − down' };
const SPIN_NAMES = ['up', 'down'];
/** In states per Ha. */
const VISIBLE = 1e-3 * EV_PER_HARTREE;

/** Spin down is mirrored, in the colour of spin up. */
export function dosSeries(x: Float64Array, { label, curves, style }: DosCurve): Series[] {
  return curves.map((curve, spin) => ({
    label,
    column: curves.length === 1 ? label : `${label} ${SPIN_NAMES[spin]}`,
    x,
    y: curve.map((value) => value / EV_PER_HARTREE),
    style,
    mirrored: spin === 1,
  }));
}

/** A lone curve is told apart by spin. */
function bySpin(series: readonly Series[], chosen?: Spin | null): Series[] {
  if (series.length === 2)
    return series.map((each, spin) => ({ ...each, label: `spin ${SPIN_NAMES[spin]}`, colour: SPIN_COLOURS[spin] }));
  const colour = chosen === 'UP' ? SPIN_COLOURS[0] : chosen === 'DOWN' ? SPIN_COLOURS[1] : chosen && NEUTRAL_COLOUR;
  return [{ ...series[0], colour: colour ?? series[0].colour }];
}

/** The absolute range to show. Ends that are left open stay where all the curves are known. */
export function rangeOfCurves(
  dos: DosSet,
  curves: SpinCurves,
  view: EnergyView,
  reference = dos.reference,
): [number, number] {
  const known = dos.knownRange(curves);
  if (!known) throw dos.unknownPart(curves);
  const occupied = dos.grid.filter((_, at) => curves.some((curve) => curve[at] > VISIBLE));
  return rangeInView(view, known, Array.from(occupied), dos.fermiEnergies, reference);
}

export function dosAxisLabel(isOfPath: boolean, isMirrored: boolean, name = 'DOS'): string {
  return `${name}${isOfPath ? ' of the k-path' : ''}${isMirrored ? ', spin ↓ mirrored' : ''}`;
}

export interface DosPanelOptions {
  readonly view: EnergyView;
  /** Another zero than its own. */
  readonly reference?: EnergyReference;
  /** Adds the integral from there, against an axis on the right. */
  readonly integral?: IntegralOrigin | null;
  /** In place of both spins, one of them mirrored. */
  readonly spin?: Spin | null;
  /** The colours before it are left to another panel. */
  readonly firstColour?: number;
}

/**
 * A place in the palette for each curve. Where there are several elements, each has one hue, or each species if an
 * element has too many curves for that. The dashed curves are those with the fewest states in view.
 */
function coloursOf(
  curves: readonly DosCurve[],
  grid: Float64Array,
  [min, max]: readonly number[],
  first: number,
): number[] {
  const order = [...curves.keys()];
  const statesIn = (curve: Float64Array): number =>
    curve.reduce((sum, value, at) => sum + (grid[at] >= min && grid[at] <= max && value > 0 ? value : 0), 0);
  const sizes = curves.map((each) => statesIn(curveOf(each.curves, 'TOTAL')));
  const ranked = order.toSorted((a, b) => sizes[b] - sizes[a]);
  for (const level of [0, 1]) {
    const keys = curves.map(({ kinds, label }) => (label === 'total' ? '' : (kinds?.[level] ?? label)));
    const hues = [...new Set(keys.filter(Boolean))];
    const dashes = order.map((at) => ranked.filter((other) => keys[other] === keys[at]).indexOf(at));
    if (hues.length > 1 && first + hues.length <= NEUTRAL_COLOUR && Math.max(...dashes) < DASH_PATTERNS)
      return keys.map((key, at) => (key ? first + hues.indexOf(key) : NEUTRAL_COLOUR) + SOLID_COLOURS * dashes[at]);
  }
  return order.map((at) => first + (first + curves.length <= SOLID_COLOURS ? at : ranked.indexOf(at)));
}

export function dosPanel(dos: DosSet, given: readonly DosCurve[], options: DosPanelOptions): LinePanel {
  const { view, reference = dos.reference, integral, spin, firstColour = 0 } = options;
  const curves = spin ? given.map((each) => ({ ...each, curves: [curveOf(each.curves, spin)] })) : given;
  const counts = integral && dos.integrated(spin ?? 'TOTAL', integral);
  const { grid, fermiEnergies, isOfPath } = dos;
  const x = inElectronvolts(grid, reference);
  const range = rangeOfCurves(
    dos,
    given.flatMap((each) => each.curves),
    view,
    reference,
  );
  const colours = coloursOf(curves, grid, range, firstColour);
  const ofSpin = spin ? `, ${SPIN_LABELS[spin]}` : '';
  const series = curves.flatMap((curve, at) =>
    dosSeries(x, curve).map((each) => ({ ...each, column: each.column + ofSpin, colour: colours[at] })),
  );
  const isLone = curves.length === 1;
  const name = isLone && curves[0].label !== 'total' ? `${curves[0].label} DOS` : 'DOS';
  return {
    type: 'lines',
    x: energyAxis(reference, range),
    y: {
      label:
        dosAxisLabel(isOfPath, !isLone && curves[0].curves.length === 2, labelledWithState(name, dos.state)) + ofSpin,
      unit: 'states/eV',
    },
    series: isLone ? bySpin(series, spin) : series,
    rules: fermiRules('x', fermiEnergies, reference),
    ...(counts && {
      right: {
        axis: { label: integral === 'BOTTOM' ? 'Integrated DOS' : 'DOS integrated over the window', unit: 'states' },
        series: [
          {
            label: 'integrated',
            column: integral === 'BOTTOM' ? 'integrated' : 'integrated over the window',
            x,
            y: counts,
            style: 'dashed',
            colour: 2,
          },
        ],
      },
    }),
  };
}

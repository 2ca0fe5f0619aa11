import type { DosSet, IntegralOrigin } from '../../domain/spectra/dos-set.js';
import { labelledWithState } from '../../domain/spectra/electronic-state.js';
import type { EnergyReference } from '../../domain/spectra/energy-zero.js';
import { curveOf, type SpinCurves } from '../../domain/spectra/spin.js';
import { EV_PER_HARTREE } from '../../domain/units.js';
import type { LinePanel, Series } from '../spec.js';
import { energyAxis, fermiRules, inElectronvolts, rangeInView, type EnergyView } from './energy-axis.js';

export interface DosCurve {
  readonly label: string;
  readonly curves: SpinCurves;
  readonly style?: Series['style'];
}

const SOLID_COLOURS = 8;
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
function bySpin(series: readonly Series[]): Series[] {
  return series.map((each, spin) =>
    series.length === 2 ? { ...each, label: `spin ${SPIN_NAMES[spin]}`, colour: spin } : each,
  );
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
  /** The colours before it are left to another panel. */
  readonly firstColour?: number;
}

/** A place in the palette for each curve. Where some have to be dashed, they are those with the fewest states in view. */
function coloursOf(
  curves: readonly DosCurve[],
  grid: Float64Array,
  [min, max]: readonly number[],
  first: number,
): number[] {
  const order = [...curves.keys()];
  if (first + curves.length <= SOLID_COLOURS) return order.map((at) => first + at);
  const statesIn = (curve: Float64Array): number =>
    curve.reduce((sum, value, at) => sum + (grid[at] >= min && grid[at] <= max && value > 0 ? value : 0), 0);
  const sizes = curves.map((each) => statesIn(curveOf(each.curves, 'TOTAL')));
  const ranked = order.toSorted((a, b) => sizes[b] - sizes[a]);
  return order.map((at) => first + ranked.indexOf(at));
}

export function dosPanel(dos: DosSet, curves: readonly DosCurve[], options: DosPanelOptions): LinePanel {
  const { view, reference = dos.reference, integral, firstColour = 0 } = options;
  const counts = integral && dos.integrated('TOTAL', integral);
  const { grid, fermiEnergies, isOfPath } = dos;
  const x = inElectronvolts(grid, reference);
  const range = rangeOfCurves(
    dos,
    curves.flatMap((each) => each.curves),
    view,
    reference,
  );
  const colours = coloursOf(curves, grid, range, firstColour);
  const series = curves.flatMap((curve, at) => dosSeries(x, curve).map((each) => ({ ...each, colour: colours[at] })));
  const isLone = curves.length === 1;
  const name = isLone && curves[0].label !== 'total' ? `${curves[0].label} DOS` : 'DOS';
  return {
    type: 'lines',
    x: energyAxis(reference, range),
    y: {
      label: dosAxisLabel(isOfPath, !isLone && fermiEnergies.length === 2, labelledWithState(name, dos.state)),
      unit: 'states/eV',
    },
    series: isLone ? bySpin(series) : series,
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

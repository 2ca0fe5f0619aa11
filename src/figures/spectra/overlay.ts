import { badInput } from '../../domain/errors.js';
import { norm, subtract } from '../../domain/math/vector.js';
import type { BandSet } from '../../domain/spectra/band-set.js';
import type { DosSet } from '../../domain/spectra/dos-set.js';
import { labelledWithState } from '../../domain/spectra/electronic-state.js';
import type { EnergyReference } from '../../domain/spectra/energy-zero.js';
import type { KPoint, KPoints } from '../../domain/spectra/k-points.js';
import { curveOf, type SpinCurves } from '../../domain/spectra/spin.js';
import { fromUnit, toUnit } from '../../domain/units.js';
import type { Axis, FigureSpec, Rule } from '../spec.js';
import { bandColumns, bandSeries, kPointColumns, pathAxis, placesOf, rangeOfBands, type BandsView } from './bands.js';
import { dosAxisLabel, dosSeries, rangeOfCurves } from './dos.js';
import { inElectronvolts, type EnergyView } from './energy-axis.js';

export interface OverlaidDos {
  readonly name: string;
  readonly dos: DosSet;
  readonly curves: SpinCurves;
}

export interface OverlaidBands {
  readonly name: string;
  readonly bands: BandSet;
  readonly reference: EnergyReference;
}

const SYMBOLS = { FERMI: 'E_F', VBM: 'E_VBM' };

/** It spans the absolute range of every run, each from its own zero. */
function sharedAxis(
  along: Rule['axis'],
  runs: readonly { reference: EnergyReference; range: readonly [number, number] }[],
): { axis: Axis; rules: Rule[] } {
  const ends = runs.flatMap(({ reference, range }) => range.map((end) => toUnit(end - reference.energy, 'EV')));
  const zeros = new Set(runs.map(({ reference }) => reference.zero));
  const symbols = (['VBM', 'FERMI'] as const).filter((zero) => zeros.has(zero)).map((zero) => SYMBOLS[zero]);
  const [symbol, ofMetals] = symbols;
  const label = !symbol ? 'Absolute E' : `E − ${symbol} of each run${ofMetals ? `, or ${ofMetals} of a metal` : ''}`;
  return {
    axis: { label, unit: 'eV', domain: [Math.min(...ends), Math.max(...ends)] },
    rules: symbol ? [{ axis: along, at: 0, label: symbols.join(' or ') }] : [],
  };
}

/** The sets share their energies. Beside a spin-polarised run, one that is not is halved and mirrored too. */
export function dosOverlayFigure(
  runs: readonly OverlaidDos[],
  view: EnergyView,
  name: string,
  unit: string,
): FigureSpec {
  const isMirrored = runs.some(({ curves }) => curves.length === 2);
  const x = inElectronvolts(runs[0].dos.grid, runs[0].dos.reference);
  const { axis, rules } = sharedAxis(
    'x',
    runs.map(({ dos, curves }) => ({
      reference: dos.reference,
      range: rangeOfCurves(dos, curves, view),
    })),
  );
  const series = runs.flatMap(({ name: run, dos, curves }) =>
    dosSeries(x, {
      label: labelledWithState(dos.isOfPath ? `${run} (k-path)` : run, dos.state),
      curves: isMirrored ? [curveOf(curves, 'UP'), curveOf(curves, 'DOWN')] : curves,
    }),
  );
  return {
    panels: [{ type: 'lines', x: axis, y: { label: dosAxisLabel(false, isMirrored, name), unit }, series, rules }],
  };
}

function isSamePoint(a: KPoint, b: KPoint): boolean {
  if (a.fractional && b.fractional) return norm(subtract(a.fractional, b.fractional)) < 1e-3;
  return a.cartesian && b.cartesian ? norm(subtract(a.cartesian, b.cartesian)) < 1e-4 : a.index === b.index;
}

/** Where a run's k-points fall on the first run's axis, each segment stretched to fit; null if they are other points. */
function placesOn(first: KPoints, other: KPoints): number[] | null {
  const places = placesOf(first);
  const [theirs, ours] = [first.segments, other.segments];
  if (!theirs || !ours)
    return first.count === other.count && first.all.every((point, k) => isSamePoint(point, other.all[k]))
      ? places
      : null;
  const meets = (end: 'first' | 'last'): boolean =>
    ours.every((segment, at) => isSamePoint(other.all[segment[end]], first.all[theirs[at][end]]));
  if (ours.length !== theirs.length || !meets('first') || !meets('last')) return null;
  const fitted: number[] = [];
  for (const [at, { first: start, last }] of ours.entries()) {
    const [from, to] = [places[theirs[at].first], places[theirs[at].last]];
    for (let k = start; k <= last; k++) fitted[k] = from + ((to - from) * (k - start)) / (last - start);
  }
  return fitted;
}

export function bandsOverlayFigure(runs: readonly OverlaidBands[], view: BandsView): FigureSpec {
  const [{ bands: first, name: firstName }] = runs;
  const path = pathAxis(first.kPoints, view.labels);
  const { axis, rules } = sharedAxis(
    'y',
    runs.map(({ bands, reference }) => ({ reference, range: rangeOfBands(bands, reference, view) })),
  );
  const drawn = runs.map(({ name, bands, reference }, colour) => {
    const places = placesOn(first.kPoints, bands.kPoints);
    if (!places) throw badInput(`${name} and ${firstName} have different k-points, so their bands share no axis.`);
    const aside = first.kPoints.isMesh ? 0.6 * ((colour + 0.5) / runs.length - 0.5) : 0;
    const [min, max] = axis.domain!.map((end) => fromUnit(end, 'EV') + reference.energy);
    const shown = bands.bands({ min, max });
    return {
      series: bandSeries(
        bands,
        shown,
        places.map((place) => place + aside),
        reference,
        ({ spin }) => ({
          label: spin === 'TOTAL' ? name : `${name} ${spin === 'UP' ? '↑' : '↓'}`,
          colour,
        }),
      ),
      columns: [...kPointColumns(bands.kPoints, `${name}: `), ...bandColumns(shown, reference, `${name}: `)],
    };
  });
  return {
    panels: [
      {
        type: 'lines',
        x: path.axis,
        y: axis,
        series: drawn.flatMap(({ series }) => series),
        rules: [...path.rules, ...rules.map(({ label: _label, ...rule }) => rule)],
      },
    ],
    table: { columns: drawn.flatMap(({ columns }) => columns) },
  };
}

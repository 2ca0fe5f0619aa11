import { badInput } from '../../domain/errors.js';
import type { Band, BandSet } from '../../domain/spectra/band-set.js';
import type { EnergyReference } from '../../domain/spectra/energy-zero.js';
import type { KPoint, KPoints } from '../../domain/spectra/k-points.js';
import { ANGSTROM_PER_BOHR } from '../../domain/units.js';
import type { Axis, FigureSpec, LinePanel, Rule, Series, Table } from '../spec.js';
import { tableOf } from '../table.js';
import { energyAxis, fermiRules, inElectronvolts, rangeInView, SPIN_COLOURS, type EnergyView } from './energy-axis.js';

export interface BandsView extends EnergyView {
  /** For the corners of the path, in order; two for a break. */
  readonly labels?: string[] | null;
  /** The bands' k-points under other labels. */
  readonly kPoints?: KPoints;
}

/** In 1/Å along a path whose lengths are known, and else the k-point's number. */
export function placesOf({ all }: KPoints): number[] {
  return all.map(({ distance, index }) => (distance === null ? index : distance / ANGSTROM_PER_BOHR));
}

function nameOf({ label, fractional, index }: KPoint): string {
  return label ?? (fractional ? `(${fractional.map((value) => Number(value.toFixed(2))).join(',')})` : `k${index}`);
}

function describeKPoint({ label, fractional, index }: KPoint): string {
  const place = fractional && `(${fractional.map((value) => Number(value.toFixed(4))).join(', ')})`;
  return [`k-point ${index}`, label, place].filter(Boolean).join(' ');
}

export function pathAxis(kPoints: KPoints, labels?: readonly string[] | null): { axis: Axis; rules: Rule[] } {
  const { segments, all, count } = kPoints;
  if (!segments) {
    if (labels) throw badInput('The k-points are no path, so they take no labels.');
    const ticks = count <= 12 ? all.map(({ index }) => ({ at: index, label: String(index) })) : undefined;
    return { axis: { label: 'k-point number', domain: [0.5, count + 0.5], ticks }, rules: [] };
  }
  const corners = [
    [0],
    ...segments.map(({ last }, at) => (segments[at + 1]?.startsAtBreak ? [last, last + 1] : [last])),
  ];
  const listed = corners.flat();
  if (labels && labels.length !== listed.length)
    throw badInput(`The path has ${listed.length} corners, so it takes ${listed.length} labels, not ${labels.length}.`);
  const places = placesOf(kPoints);
  const ticks = corners.map((points) => ({
    at: places[points[0]],
    label: points.map((k) => labels?.[listed.indexOf(k)] ?? nameOf(all[k])).join('|'),
  }));
  return {
    axis: { label: 'Wave vector', ticks },
    rules: ticks.slice(1, -1).map(({ at }) => ({ axis: 'x', at, style: 'solid' })),
  };
}

/** Lines that stop at each break of the path. The k-points of a mesh are not joined. */
export function bandSeries(
  { kPoints }: Pick<BandSet, 'kPoints'>,
  bands: readonly Band[],
  places: readonly number[],
  reference: EnergyReference,
  penOf: (band: Band) => Pick<Series, 'label' | 'colour'>,
): Series[] {
  const breaks = new Set(kPoints.segments?.filter(({ startsAtBreak }) => startsAtBreak).map(({ first }) => first));
  const broken = <T>(values: ArrayLike<T>): (T | null)[] =>
    Array.from(values).flatMap((value, k) => (breaks.has(k) ? [null, value] : [value]));
  const x = broken(places);
  const { isMesh } = kPoints;
  return bands.map((band, at) => {
    const isDown = band.spin === 'DOWN';
    return {
      ...penOf(band),
      detail: `band ${band.index}`,
      ...(at === 0 && { pointNames: broken(kPoints.all.map(describeKPoint)) }),
      x: isMesh && band.spin !== 'TOTAL' ? places.map((place) => place + (isDown ? 0.06 : -0.06)) : x,
      y: broken(inElectronvolts(band.energies, reference)),
      style: isMesh || kPoints.count === 1 ? 'points' : isDown ? 'dashed' : 'line',
    };
  });
}

export function rangeOfBands(bands: BandSet, reference: EnergyReference, view: EnergyView): [number, number] {
  const occupied = bands.channels.flatMap(({ energies }) => Array.from(energies));
  return rangeInView(view, [-Infinity, Infinity], occupied, bands.fermiEnergies, reference);
}

/** A label would lie over the bands, so there is none where the axis names the line or another panel does. */
export function levelRules(bands: BandSet, reference: EnergyReference, isNamedBeside: boolean): Rule[] {
  const rules = fermiRules('y', bands.fermiEnergies, reference);
  const isNamed = isNamedBeside || (reference.zero === 'FERMI' && rules.length === 1);
  return isNamed ? rules.map(({ axis, at }) => ({ axis, at })) : rules;
}

export function bandColumns(bands: readonly Band[], reference: EnergyReference, prefix = ''): Table['columns'] {
  return bands.map(({ index, spin, energies }) => ({
    name: `${prefix}band ${index}${spin === 'TOTAL' ? '' : ` ${spin.toLowerCase()}`}: ${reference.label} (eV)`,
    values: inElectronvolts(energies, reference),
  }));
}

export function kPointColumns({ all }: KPoints, prefix = ''): Table['columns'] {
  const column = (name: string, valueOf: (point: KPoint) => string | number | null): Table['columns'][number] => ({
    name: prefix + name,
    values: all.map(valueOf),
  });
  return [
    column('k-point', ({ index }) => index),
    column('distance (1/Å)', ({ distance }) => (distance === null ? null : distance / ANGSTROM_PER_BOHR)),
    column('label', ({ label }) => label),
    ...['a', 'b', 'c'].map((axis, at) =>
      column(`k_${axis} (fractional)`, ({ fractional }) => fractional?.[at] ?? null),
    ),
  ];
}

/** Its table has the bands that reach into the view. `beside` is a DOS against the same zero. */
export function bandsFigure(
  bands: BandSet,
  reference: EnergyReference,
  view: BandsView,
  beside?: LinePanel,
): FigureSpec {
  const [min, max] = rangeOfBands(bands, reference, view);
  const shown = bands.bands({ min, max });
  const { kPoints = bands.kPoints } = view;
  const { axis, rules } = pathAxis(kPoints, view.labels);
  const energy = energyAxis(reference, [min, max]);
  const panel: LinePanel = {
    type: 'lines',
    x: axis,
    y: energy,
    series: bandSeries({ kPoints }, shown, placesOf(kPoints), reference, ({ spin }) => ({
      label: spin === 'TOTAL' ? '' : `spin ${spin.toLowerCase()}`,
      colour: spin === 'TOTAL' ? 0 : SPIN_COLOURS[spin === 'UP' ? 0 : 1],
    })),
    rules: [...rules, ...levelRules(bands, reference, beside !== undefined)],
  };
  const columns = [...kPointColumns(kPoints), ...bandColumns(shown, reference)];
  if (!beside) return { panels: [panel], table: { columns } };
  return {
    panels: [
      panel,
      {
        ...beside,
        x: energy,
        rules: fermiRules('x', bands.fermiEnergies, reference),
        upright: true,
        sharesVertical: true,
        weight: 0.62,
      },
    ],
    table: { columns: [...columns, ...tableOf({ panels: [beside] }).columns] },
  };
}

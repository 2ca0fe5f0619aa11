// Bands whose states have weights: fat bands, and unfolded ones.

import { badInput } from '../../domain/errors.js';
import type { BandSet } from '../../domain/spectra/band-set.js';
import { evenGrid, stepOf } from '../../domain/spectra/curves.js';
import type { EnergyReference } from '../../domain/spectra/energy-zero.js';
import type { KPoints } from '../../domain/spectra/k-points.js';
import type { GroupWeights } from '../../domain/states/fat-bands.js';
import type { State } from '../../domain/states/wavefunctions.js';
import type { UnfoldedBands } from '../../domain/unfolding/unfolded-bands.js';
import { fromUnit, toUnit } from '../../domain/units.js';
import type { FigureSpec, LinePanel, Series, Table } from '../spec.js';
import { kPointColumns, levelRules, pathAxis, placesOf } from './bands.js';
import { energyAxis } from './energy-axis.js';

/** What the panels of all spins share. */
export interface BandFrame {
  readonly bands: BandSet;
  readonly reference: EnergyReference;
  /** Absolute. */
  readonly range: readonly [number, number];
  readonly labels?: readonly string[] | null;
}

export type FatStyle = 'SIZE' | 'COLOUR';
export type UnfoldedStyle = 'LINES' | 'MARKERS' | 'SPECTRAL_FUNCTION';

type Content = Pick<LinePanel, 'series' | 'samples' | 'colour' | 'title'>;

/** The palette's black, which the lines under the markers have. */
const BLACK = 6;
const [IMAGE_COLUMNS, IMAGE_ROWS] = [600, 400];
const USUAL_SIGMA = fromUnit(0.1, 'EV');

function shownEnergy({ reference }: BandFrame, energy: number): number {
  return toUnit(energy - reference.energy, 'EV');
}

function domainOf(kPoints: KPoints): [number, number] {
  const places = placesOf(kPoints);
  return kPoints.isPath ? [places[0], places.at(-1)!] : [0.5, kPoints.count + 0.5];
}

/** A panel for each spin, side by side. */
function panelsOf(frame: BandFrame, kPoints: KPoints, contentOf: (spin: number) => Content): LinePanel[] {
  const { bands, reference, range, labels } = frame;
  const { axis, rules } = pathAxis(kPoints, labels);
  return bands.channels.map(({ spin }) => {
    const content = contentOf(spin);
    const titles = [content.title, bands.channels.length === 2 && `spin ${bands.spinOf(spin).toLowerCase()}`];
    return {
      type: 'lines',
      x: { ...axis, domain: domainOf(kPoints) },
      y: energyAxis(reference, range),
      rules: [...rules, ...levelRules(bands, reference, false)],
      ...content,
      title: titles.filter(Boolean).join(', ') || undefined,
    };
  });
}

/** All bands as one series, with a gap between them and at each break of the path. */
function linesOf(frame: BandFrame, kPoints: KPoints, bands: readonly ArrayLike<number>[], colour: number): Series {
  const places = placesOf(kPoints);
  const starts = new Set([0, ...kPoints.segments!.filter((each) => each.startsAtBreak).map(({ first }) => first)]);
  const broken = (valueAt: (k: number) => number): (number | null)[] =>
    places.flatMap((_, k) => (starts.has(k) ? [null, valueAt(k)] : [valueAt(k)]));
  return {
    label: '',
    colour,
    x: bands.flatMap(() => broken((k) => places[k])),
    y: bands.flatMap((energies) => broken((k) => shownEnergy(frame, energies[k]))),
  };
}

/** A row for each state. */
function stateTable(frame: BandFrame, kPoints: KPoints, states: readonly State[], weights: Table['columns']): Table {
  const column = (name: string, valueOf: (state: State) => string | number | null): Table['columns'][number] => ({
    name,
    values: states.map(valueOf),
  });
  return {
    columns: [
      ...kPointColumns(kPoints).map(({ name, values }) => column(name, ({ kPoint }) => values[kPoint - 1])),
      ...(frame.bands.channels.length === 2
        ? [column('spin', ({ spin }) => frame.bands.spinOf(spin).toLowerCase())]
        : []),
      column('band', ({ band }) => band),
      column(`${frame.reference.label} (eV)`, ({ energy }) => shownEnergy(frame, energy)),
      ...weights,
    ],
  };
}

export function fatBandsFigure(
  frame: BandFrame,
  kPoints: KPoints,
  names: readonly string[],
  spins: readonly GroupWeights[],
  style: FatStyle,
): FigureSpec {
  const { bands, range } = frame;
  const places = placesOf(kPoints);
  const colourOf = (group: number): number => (group < BLACK ? group : group + 1);
  const panels = panelsOf(frame, kPoints, (spin) => {
    const { states, weights } = spins[spin];
    const inView = bands.bands({ min: range[0], max: range[1] }).filter((band) => band.spin === bands.spinOf(spin));
    const lines = kPoints.isPath
      ? [
          linesOf(
            frame,
            kPoints,
            inView.map(({ energies }) => energies),
            BLACK,
          ),
        ]
      : [];
    const points = {
      style: 'points',
      x: states.map(({ kPoint }) => places[kPoint - 1]),
      y: states.map(({ energy }) => shownEnergy(frame, energy)),
    } as const;
    const title = names.length === 1 ? names[0] : undefined;
    const groups = names.map((label, group) => ({ ...points, label, colour: colourOf(group) }));
    if (style === 'SIZE')
      return { title, series: [...lines, ...groups.map((each, group) => ({ ...each, sizes: weights[group] }))] };
    if (names.length === 1)
      return {
        title,
        series: [...lines, { ...groups[0], shades: weights[0] }],
        colour: { label: 'Weight', domain: [0, 1] },
      };
    const mix = weights.map((each, group) => ({ colour: colourOf(group), weights: each }));
    const legend = groups.map((each) => ({ ...each, x: [], y: [] }));
    return { series: [...lines, { ...points, label: '', mix }, ...legend] };
  });
  const columns = names.map((name, group) => ({
    name,
    values: spins.flatMap(({ weights }) => Array.from(weights[group])),
  }));
  return {
    panels,
    table: stateTable(
      frame,
      kPoints,
      spins.flatMap(({ states }) => states),
      columns,
    ),
  };
}

/** Each column of the image shows the nearest k-point. The colours end at the peak of one whole state. */
function spectralFunction(frame: BandFrame, unfolded: UnfoldedBands, spin: number, asked: number | null): Content {
  const { kPoints } = unfolded;
  const [places, [start, end]] = [placesOf(kPoints), domainOf(kPoints)];
  const grid = evenGrid(...frame.range, IMAGE_ROWS);
  const step = stepOf(grid);
  const sigma = asked ?? Math.max(USUAL_SIGMA, step);
  if (sigma < 0.75 * step)
    throw badInput('The picture is too coarse for that `sigma`. Give a larger one, or a narrower range of energies.');
  const perElectronvolt = 1 / toUnit(1, 'EV');
  const curves = kPoints.all.map(({ index }) => unfolded.spectralFunctionAt(index, spin, grid, sigma));
  const width = (end - start) / IMAGE_COLUMNS;
  const values = new Float64Array(IMAGE_COLUMNS * IMAGE_ROWS);
  for (let column = 0, k = 0; column < IMAGE_COLUMNS; column++) {
    while (start + (column + 0.5) * width > (places[k] + places[k + 1]) / 2) k++;
    values.set(curves[k], column * IMAGE_ROWS);
  }
  const [bottom, next] = [shownEnergy(frame, grid[0]), shownEnergy(frame, grid[1])];
  return {
    series: [],
    colour: {
      label: 'A(k, E)',
      unit: '1/eV',
      domain: [0, perElectronvolt / (sigma * Math.sqrt(2 * Math.PI))],
      diverging: false,
    },
    samples: {
      shape: [IMAGE_COLUMNS, IMAGE_ROWS],
      origin: [start + width / 2, bottom],
      u: [width, 0],
      v: [0, next - bottom],
      values: values.map((value) => Math.round(1e3 * value * perElectronvolt) / 1e3),
    },
  };
}

/** Without a style: lines where there are bands, markers for another perfect crystal, and else the spectral function. */
export function unfoldedFigure(
  frame: BandFrame,
  unfolded: UnfoldedBands,
  asked: UnfoldedStyle | null | undefined,
  sigma: number | null,
): FigureSpec {
  const { kPoints, cell } = unfolded;
  const style = asked ?? (unfolded.hasBands ? 'LINES' : cell.isPerfect ? 'MARKERS' : 'SPECTRAL_FUNCTION');
  if (style === 'LINES') unfolded.requireBands();
  const places = placesOf(kPoints);
  const isShown = ({ energy }: { energy: number }): boolean => energy >= frame.range[0] && energy <= frame.range[1];
  const panels = panelsOf(frame, kPoints, (spin) => {
    if (style === 'SPECTRAL_FUNCTION') return spectralFunction(frame, unfolded, spin, sigma);
    if (style === 'LINES' && kPoints.isPath) {
      const columns = kPoints.all.map(({ index }) => unfolded.bandEnergiesAt(index, spin));
      const length = Math.max(...columns.map((energies) => energies.length));
      const bands = Array.from({ length }, (_, band) => columns.map((energies) => energies[band] ?? NaN));
      return { series: [linesOf(frame, kPoints, bands, 0)] };
    }
    const levels = places.flatMap((x, k) =>
      unfolded
        .levelsAt(k + 1, spin)
        .filter(isShown)
        .map((level) => ({ x, ...level })),
    );
    const [x, y] = [levels.map((level) => level.x), levels.map(({ energy }) => shownEnergy(frame, energy))];
    return { series: [{ label: '', style: 'points', x, y, sizes: levels.map(({ weight }) => Math.min(1, weight)) }] };
  });
  const states = frame.bands.channels.flatMap(({ spin }) =>
    kPoints.all.flatMap(({ index }) => unfolded.statesAt(index, spin).filter(isShown)),
  );
  return {
    panels,
    table: stateTable(frame, kPoints, states, [{ name: 'weight', values: states.map(({ weight }) => weight) }]),
  };
}

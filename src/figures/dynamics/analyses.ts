import type { Correlation } from '../../domain/dynamics/atom-correlations.js';
import { requireTimes } from '../../domain/dynamics/clock.js';
import type { Diffusion } from '../../domain/dynamics/diffusion.js';
import { TENSOR_COMPONENTS, type HeatFluxCorrelation, type TensorCurves } from '../../domain/dynamics/heat-flux.js';
import type { Rdf } from '../../domain/dynamics/rdf.js';
import type { VibrationalSpectrum } from '../../domain/dynamics/spectrum.js';
import { peakPlaces } from '../../domain/dynamics/statistics.js';
import {
  EV_ANGSTROM_PER_FS,
  PER_CENTIMETRE,
  scaled,
  SQUARE_ANGSTROM,
  SQUARE_CENTIMETRE_PER_SECOND,
  TERAHERTZ,
  WATT_PER_METRE_KELVIN,
} from '../../domain/dynamics/units.js';
import { ANGSTROM_PER_BOHR } from '../../domain/units.js';
import type { Axis, FigureSpec, LinePanel, Series } from '../spec.js';
import { tableOf } from '../table.js';
import { POINTS_DRAWN, rounded } from './measures.js';

const LAG: Axis = { label: 'Lag', unit: 'fs' };
const ZERO = [{ axis: 'y', at: 0, style: 'solid' }] as const;
/** The share of a spectrum's highest peak under which its tail is not drawn. */
const UNDRAWN = 0.01;

/** Draws the lines thinned, and lists them whole. */
function thinned(spec: FigureSpec & { readonly panels: readonly LinePanel[] }): FigureSpec {
  const thin = (series: Series): Series => {
    const places = peakPlaces(series.y as Float64Array, POINTS_DRAWN);
    return { ...series, x: places.map((at) => series.x[at]), y: places.map((at) => series.y[at]) };
  };
  const panels = spec.panels.map((panel: LinePanel) => ({ ...panel, series: panel.series.map(thin) }));
  return { ...spec, panels, table: tableOf(spec) };
}

/** A lone curve has no legend, so its axes say whose it is: `name`, or else its label. */
export function rdfFigure(
  curves: readonly { readonly label: string; readonly rdf: Rdf }[],
  name = curves[0].label,
): FigureSpec {
  const whose = curves.length === 1 ? `, ${name}` : '';
  const x = scaled(curves[0].rdf.radii, ANGSTROM_PER_BOHR);
  const r: Axis = { label: 'r', unit: 'Å', domain: [0, x.at(-1)! + x[0]] };
  const g = curves.map(({ label, rdf }) => ({ label, column: `g ${label}`, x, y: rdf.values }));
  const edges = x.map((centre) => centre + x[0]);
  const n = curves.map(({ label, rdf }) => ({ label, column: `Coordination ${label}`, x: edges, y: rdf.coordination }));
  return thinned({
    columns: 1,
    panels: [
      { type: 'lines', x: r, y: { label: `g(r)${whose}` }, series: g, rules: [{ axis: 'y', at: 1 }] },
      { type: 'lines', x: r, y: { label: `Coordination within r${whose}` }, series: n },
    ],
  });
}

export function msdFigure(msd: Correlation, fit?: Diffusion): FigureSpec {
  const series: Series[] = [{ label: 'MSD', x: requireTimes(msd.times), y: scaled(msd.values, SQUARE_ANGSTROM) }];
  if (fit) {
    const x = msd.times!;
    const y = x.map((lag) =>
      lag >= fit.fitFrom && lag <= fit.fitTo ? (6 * fit.coefficient * lag + fit.intercept) * SQUARE_ANGSTROM : NaN,
    );
    const label = `Fit: D = ${rounded(fit.coefficient * SQUARE_CENTIMETRE_PER_SECOND)} cm²/s`;
    series.push({ label, column: 'Fit', x, y, style: 'dashed' });
  }
  return thinned({
    panels: [{ type: 'lines', x: LAG, y: { label: 'Mean squared displacement', unit: 'Å²' }, series }],
  });
}

export function vacfFigure({ times, values }: Correlation): FigureSpec {
  const series = [{ label: 'VACF', x: requireTimes(times), y: scaled(values, SQUARE_ANGSTROM) }];
  const y = { label: 'Velocity autocorrelation', unit: 'Å²/fs²' };
  return thinned({ panels: [{ type: 'lines', x: LAG, y, series, rules: ZERO }] });
}

/** It is drawn only as far as there is anything to see, and listed to the highest frequency. */
export function spectrumFigure({ frequencies, values }: VibrationalSpectrum): FigureSpec {
  const floor = UNDRAWN * values.reduce((most, value) => Math.max(most, value));
  const last = values.findLastIndex((value) => value > floor);
  const end = Math.ceil(1.25 * last) + 2;
  const [x, y] = [scaled(frequencies, TERAHERTZ), scaled(values, 1 / TERAHERTZ)];
  const axes = { x: { label: 'Frequency', unit: 'THz' }, y: { label: 'Spectral density', unit: '1/THz' } };
  const series: Series[] = [{ label: 'Spectrum', x: x.subarray(0, end), y: y.subarray(0, end), style: 'area' }];
  const columns = [
    { name: 'Frequency (THz)', values: x },
    { name: 'Wavenumber (1/cm)', values: scaled(frequencies, PER_CENTIMETRE) },
    { name: 'Spectral density (1/THz)', values: y },
  ];
  return { ...thinned({ panels: [{ type: 'lines', ...axes, series }] }), table: { columns } };
}

/** A file is passed on without its notes, so it carries this itself. */
const FLUX_WARNINGS = {
  ONE: undefined,
  SEVERAL: 'Wrong: CONQUEST’s flux is faulty on several partitions',
  UNKNOWN: 'Wrong if CONQUEST ran on several partitions',
} as const;

/** The diagonal is drawn, and all components are listed. */
export function heatFluxFigure({
  times,
  autocorrelation,
  conductivity,
  temperature,
  partitions,
}: HeatFluxCorrelation): FigureSpec {
  const warning = FLUX_WARNINGS[partitions];
  const panel = (y: Axis, name: string, curves: TensorCurves, factor: number, count: number): LinePanel => {
    const series = (['MEAN', ...TENSOR_COMPONENTS] as const).slice(0, count).map((component): Series => {
      const label = component.toLowerCase();
      const style = component === 'MEAN' ? 'line' : 'dashed';
      return { label, column: `${name} ${label}`, x: times, y: scaled(curves[component], factor), style };
    });
    return { type: 'lines', x: LAG, y, series, rules: ZERO };
  };
  const panelsOf = (count: number): LinePanel[] => [
    {
      title: warning,
      ...panel(
        { label: 'Flux autocorrelation', unit: 'eV² Å²/fs²' },
        'Autocorrelation',
        autocorrelation,
        EV_ANGSTROM_PER_FS ** 2,
        count,
      ),
    },
    {
      ...panel(
        { label: 'κ up to the lag', unit: 'W/(m K)' },
        'Conductivity',
        conductivity,
        WATT_PER_METRE_KELVIN,
        count,
      ),
      title: `${rounded(conductivity.MEAN.at(-1)! * WATT_PER_METRE_KELVIN)} W/(m K) by the last lag, at ${temperature.toFixed(0)} K`,
    },
  ];
  const { columns } = tableOf({ panels: panelsOf(7) });
  const flag = warning ? [{ name: warning, values: times.map(() => 1) }] : [];
  return { ...thinned({ columns: 1, panels: panelsOf(4) }), table: { columns: [...columns, ...flag] } };
}

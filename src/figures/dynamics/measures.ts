import type { MdQuantity } from '../../domain/dynamics/quantities.js';
import { toUnit } from '../../domain/units.js';

/** What a series is of. Rows and columns of the stress count from 1, and axes from 0. */
export type SeriesSource =
  { readonly quantity: MdQuantity } | { readonly stress: readonly number[] } | { readonly cell: 0 | 1 | 2 | 'VOLUME' };

/** How a series is named and shown. */
export interface Measure {
  readonly label: string;
  readonly unit: string;
  /** From the internal unit. */
  readonly factor: number;
}

const ENERGY = { unit: 'eV', factor: toUnit(1, 'EV') };
const PRESSURE = { unit: 'GPa', factor: toUnit(1, 'GPA') };

const QUANTITIES: Readonly<Record<MdQuantity, Measure>> = {
  POTENTIAL: { label: 'Potential energy', ...ENERGY },
  KINETIC: { label: 'Kinetic energy', ...ENERGY },
  THERMOSTAT: { label: 'Thermostat energy', ...ENERGY },
  BAROSTAT: { label: 'Barostat energy', ...ENERGY },
  PV: { label: 'pV', ...ENERGY },
  CONSERVED: { label: 'Conserved quantity', ...ENERGY },
  TEMPERATURE: { label: 'Temperature', unit: 'K', factor: 1 },
  PRESSURE: { label: 'Pressure', ...PRESSURE },
  VOLUME: { label: 'Volume', unit: 'Å³', factor: toUnit(1, 'CUBIC_ANGSTROM') },
};

export function measureOf(source: SeriesSource): Measure {
  if ('quantity' in source) return QUANTITIES[source.quantity];
  if ('stress' in source)
    return { label: `Stress ${source.stress.map((axis) => 'xyz'[axis - 1]).join('')}`, ...PRESSURE };
  if (source.cell === 'VOLUME') return QUANTITIES.VOLUME;
  return { label: 'abc'[source.cell], unit: 'Å', factor: toUnit(1, 'ANGSTROM') };
}

/** A longer line is thinned to this many. */
export const POINTS_DRAWN = 4000;

/** To three digits, for a label. */
export function rounded(value: number): string {
  const [digits, power] = value.toExponential(2).split('e');
  const raised = String(Number(power)).replace(/./g, (mark) => (mark === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(mark)]));
  return (Math.abs(Number(power)) < 3 ? value.toPrecision(3) : `${digits} × 10${raised}`).replace('-', '−');
}

import type { Dispersion } from '../../domain/phonons/dispersion.js';
import type { PhononDos } from '../../domain/phonons/dos.js';
import type { ThermalProperties } from '../../domain/phonons/thermal.js';
import { FREQUENCY_UNITS, JOULE_PER_MOLE_PER_HARTREE, type FrequencyUnit } from '../../domain/phonons/units.js';
import { ANGSTROM_PER_BOHR } from '../../domain/units.js';
import type { Axis, FigureSpec, LinePanel, Series, Table } from '../spec.js';
import { tableOf } from '../table.js';

const frequencyAxis = (unit: FrequencyUnit): Axis => ({ label: 'Frequency', unit: FREQUENCY_UNITS[unit].symbol });

function dosPanel({ unit, frequencies: x, total, projections }: PhononDos): LinePanel {
  const parts = projections.length > 1 ? projections : [];
  return {
    type: 'lines',
    x: frequencyAxis(unit),
    y: { label: 'DOS', unit: `states/${FREQUENCY_UNITS[unit].symbol}` },
    series: [
      { label: parts.length > 0 ? 'total' : '', column: 'total', x, y: total, style: 'area', colour: 0 },
      ...parts.map(({ species, values }, at) => ({ label: species, x, y: values, colour: at + 1 })),
    ],
  };
}

export function phononDosFigure(dos: PhononDos): FigureSpec {
  return { panels: [dosPanel(dos)] };
}

function dispersionColumns({ unit, lines }: Dispersion): Table['columns'] {
  const points = lines.flat();
  return [
    { name: 'distance (1/Å)', values: points.map(({ distance }) => distance / ANGSTROM_PER_BOHR) },
    { name: 'label', values: points.map(({ label }) => label) },
    ...[0, 1, 2].map((axis) => ({
      name: `q_${'xyz'[axis]} (1/Å)`,
      values: points.map(({ q }) => q[axis] / ANGSTROM_PER_BOHR),
    })),
    ...Array.from(points[0].frequencies, (_, mode) => ({
      name: `branch ${mode + 1} (${FREQUENCY_UNITS[unit].symbol})`,
      values: points.map(({ frequencies }) => frequencies[mode]),
    })),
  ];
}

export function dispersionFigure(dispersion: Dispersion, dos?: PhononDos): FigureSpec {
  const { unit, lines } = dispersion;
  const ticks = [...lines.map((line) => line[0]), lines.at(-1)!.at(-1)!].map(({ distance, label }, at) => ({
    at: distance / ANGSTROM_PER_BOHR,
    label: [...new Set([lines[at - 1]?.at(-1)!.label ?? label, label])].join('|'),
  }));
  const x = lines.flatMap((line) => [...line.map(({ distance }) => distance / ANGSTROM_PER_BOHR), null]);
  const series = Array.from(lines[0][0].frequencies, (_, mode): Series => {
    const y = lines.flatMap((line) => [...line.map(({ frequencies }) => frequencies[mode]), null]);
    return { label: '', colour: 0, x, y };
  });
  const points = lines.flat();
  const high = Math.max(0, ...points.map(({ frequencies }) => frequencies.at(-1)!));
  const lowest = Math.min(0, ...points.map(({ frequencies }) => frequencies[0]));
  const low = lowest < -1e-3 * high ? lowest - 0.03 * high : 0;
  const y: Axis = { ...frequencyAxis(unit), domain: [low, 1.06 * high] };
  const panel: LinePanel = {
    type: 'lines',
    x: { label: 'Wave vector', ticks },
    y,
    series,
    rules: [
      ...ticks.slice(1, -1).map(({ at }) => ({ axis: 'x', at, style: 'solid' }) as const),
      ...(low < 0 ? [{ axis: 'y', at: 0 } as const] : []),
    ],
  };
  const columns = dispersionColumns(dispersion);
  if (!dos) return { panels: [panel], table: { columns } };
  const beside = dosPanel(dos);
  return {
    panels: [panel, { ...beside, x: y, upright: true, sharesVertical: true, weight: 0.35 }],
    table: { columns: [...columns, ...tableOf({ panels: [beside] }).columns] },
  };
}

export function thermalFigure(rows: readonly ThermalProperties[]): FigureSpec {
  const x = rows.map(({ temperature }) => temperature);
  const series = (label: string, key: keyof ThermalProperties, joules: number): Series => ({
    label,
    x,
    y: rows.map((row) => (row[key] * JOULE_PER_MOLE_PER_HARTREE) / joules),
  });
  const panel = { type: 'lines', x: { label: 'Temperature', unit: 'K' } } as const;
  return {
    panels: [
      {
        ...panel,
        y: { label: 'Energy', unit: 'kJ/mol' },
        series: [series('free energy', 'freeEnergy', 1000), series('internal energy', 'internalEnergy', 1000)],
      },
      {
        ...panel,
        y: { label: 'S, C_V', unit: 'J/(K·mol)' },
        series: [series('entropy', 'entropy', 1), series('heat capacity', 'heatCapacity', 1)],
      },
    ],
  };
}

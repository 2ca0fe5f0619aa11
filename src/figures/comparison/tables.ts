import type { Displacements } from '../../domain/comparison/displacements.js';
import type { ParameterDifference } from '../../domain/comparison/parameter-differences.js';
import type { ComparisonRow } from '../../domain/comparison/table.js';
import { numericValue } from '../../domain/run/parameters.js';
import { toUnit, type Unit } from '../../domain/units.js';
import type { Table } from '../spec.js';

type Column = Table['columns'][number];

/** One property of each item. With a unit, it is a number in internal units. */
export function columnOf<K extends string>(
  name: string,
  items: readonly Readonly<Partial<Record<NoInfer<K>, string | number | null>>>[],
  key: K,
  unit?: Unit,
): Column {
  const values = items.map((item) => item[key] ?? null);
  return { name, values: unit ? values.map((value) => toUnit(value as number | null, unit)) : values };
}

/** Each value, with Fortran's numbers written plainly, or in words why there is none. */
export function parameterCells({ values, origins }: ParameterDifference): string[] {
  return values.map((value, at) => {
    if (value === null) return origins[at] === 'ABSENT' ? '(absent)' : '(not recorded)';
    const isFortran = origins[at] === 'DEFAULT' || /[de][+-]\d+$/i.test(value);
    return isFortran ? String(numericValue(value) ?? value) : value;
  });
}

/** A row for each run: its results, then the parameters that differ. */
export function comparisonTable(rows: readonly ComparisonRow[], differences: readonly ParameterDifference[]): Table {
  return {
    columns: [
      columnOf('Run', rows, 'name'),
      columnOf('Formula', rows, 'formula'),
      columnOf('Status', rows, 'status'),
      columnOf('Energy (eV)', rows, 'energy', 'EV'),
      columnOf('Energy (eV/atom)', rows, 'energyPerAtom', 'EV'),
      columnOf('Above lowest of its composition (eV/atom)', rows, 'relativeEnergyPerAtom', 'EV'),
      columnOf('Volume (Å³)', rows, 'volume', 'CUBIC_ANGSTROM'),
      columnOf('Volume (Å³/atom)', rows, 'volumePerAtom', 'CUBIC_ANGSTROM'),
      columnOf('Band gap (eV)', rows, 'bandGap', 'EV'),
      columnOf('Moment (μB)', rows, 'totalMoment'),
      columnOf('Max force (eV/Å)', rows, 'maxForce', 'EV_PER_ANGSTROM'),
      columnOf('k-points of the gap', rows, 'bandGapKPoints'),
      ...differences.map((difference) => ({ name: difference.key, values: parameterCells(difference) })),
    ],
  };
}

export function displacementTable(displacements: Displacements): Table {
  const { vectors, distances } = displacements;
  const inAngstrom = (lengths: Float64Array): Float64Array => lengths.map((length) => toUnit(length, 'ANGSTROM'));
  return {
    columns: [
      { name: 'Atom', values: distances.map((_, row) => row + 1) },
      { name: 'Element', values: Array.from(distances, (_, row) => displacements.atom(row + 1).element) },
      ...['x', 'y', 'z'].map((name, axis) => ({
        name: `Δ${name} (Å)`,
        values: inAngstrom(distances.map((_, row) => vectors[3 * row + axis])),
      })),
      { name: 'Distance (Å)', values: inAngstrom(distances) },
    ],
  };
}

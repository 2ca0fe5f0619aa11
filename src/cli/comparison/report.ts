import type { Convergence } from '../../domain/comparison/convergence.js';
import type { AtomDisplacement, Displacements } from '../../domain/comparison/displacements.js';
import { EOS_MODEL_NAMES, type EosParameters } from '../../domain/comparison/eos-models.js';
import type { EquationOfState } from '../../domain/comparison/equation-of-state.js';
import type { ParameterDifference } from '../../domain/comparison/parameter-differences.js';
import type { Reaction } from '../../domain/comparison/reaction.js';
import type { ComparisonRow } from '../../domain/comparison/table.js';
import { toUnit, type Unit } from '../../domain/units.js';
import { parameterCells } from '../../figures/comparison/tables.js';
import { printable } from '../terminal/printable.js';
import { formatTable } from '../terminal/table.js';

/** Beyond this many keys, a column for each no longer fits a terminal. */
const MAX_KEY_COLUMNS = 4;
const LONGEST_VALUE = 32;

function fixed(value: number | null, unit: Unit, digits: number): string | undefined {
  return toUnit(value, unit)
    ?.toFixed(digits)
    .replace(/^-(?=[0.]+$)/, '');
}

function inMeV(energy: number | null): string | undefined {
  return fixed(energy === null ? null : 1000 * energy, 'EV', 3);
}

function formatDifferences(names: readonly string[], differences: readonly ParameterDifference[]): string {
  if (differences.length === 0) return 'No recorded parameter differs.';
  const keys = differences.map(({ key, certain }) => printable(certain ? key : `${key}?`));
  const cells = differences.map((difference) =>
    parameterCells(difference).map((text, at) => {
      const shown = text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE - 1)}…` : text;
      return difference.origins[at] === 'DEFAULT' ? `${shown}*` : shown;
    }),
  );
  const table =
    keys.length <= Math.max(MAX_KEY_COLUMNS, names.length)
      ? formatTable(
          ['Run', ...keys],
          names.map((name, at) => [name, ...cells.map((column) => column[at])]),
        )
      : formatTable(
          ['Parameter', ...names.map(printable)],
          keys.map((key, at) => [key, ...cells[at]]),
        );
  const legend = [
    differences.some(({ origins }) => origins.includes('DEFAULT')) && '* a default',
    differences.some(({ certain }) => !certain) && '? may not differ: a run did not record its defaults',
  ];
  return [table, ...legend.filter(Boolean)].join('\n');
}

export function formatOverview(rows: readonly ComparisonRow[], differences: readonly ParameterDifference[]): string {
  const table = formatTable(
    [
      'Run',
      'Formula',
      'Status',
      'Energy (eV)',
      'Above lowest (meV/atom)',
      'Volume (Å³)',
      'Gap (eV)',
      'On k-points',
      'Moment (μB)',
    ],
    rows.map((row) => [
      row.name,
      row.formula,
      row.status,
      fixed(row.energy, 'EV', 6),
      inMeV(row.relativeEnergyPerAtom),
      fixed(row.volume, 'CUBIC_ANGSTROM', 3),
      fixed(row.bandGap, 'EV', 3),
      row.bandGapKPoints,
      row.totalMoment?.toFixed(3),
    ]),
  );
  const names = rows.map(({ name }) => name);
  return `${table}\n\n${formatDifferences(names, differences)}`;
}

export function formatEquationOfState(fit: EquationOfState): string {
  const measured = (key: keyof EosParameters, digits: number, unit?: Unit): string =>
    [fit, fit.standardErrors]
      .flatMap((values) => (values ? (unit ? toUnit(values[key], unit) : values[key]).toFixed(digits) : []))
      .join(' ± ');
  const summary = formatTable(null, [
    ['V₀', `${measured('volume', 3, 'CUBIC_ANGSTROM')} Å³`],
    ['E₀', `${measured('energy', 6, 'EV')} eV`],
    ['B₀', `${measured('bulkModulus', 2, 'GPA')} GPa`],
    ['B′', measured('bulkModulusDerivative', 2)],
  ]);
  const points = formatTable(
    ['Run', 'Volume (Å³)', 'Energy (eV)', 'Residual (meV)'],
    fit.points.map(({ name, volume, energy, residual }) => [
      name,
      fixed(volume, 'CUBIC_ANGSTROM', 3),
      fixed(energy, 'EV', 6),
      inMeV(residual),
    ]),
  );
  return `${EOS_MODEL_NAMES[fit.model]} fit, for a cell of ${fit.atomCount} atoms\n${summary}\n\n${points}`;
}

export function formatConvergence({ parameter, points, tolerance, converged, convergedAt }: Convergence): string {
  const table = formatTable(
    ['Run', printable(parameter), 'Energy (eV/atom)', 'Error (meV/atom)'],
    points.map(({ name, label, energyPerAtom, energyErrorPerAtom }) => [
      name,
      label,
      fixed(energyPerAtom, 'EV', 6),
      inMeV(energyErrorPerAtom),
    ]),
  );
  const within = `${Number((1000 * toUnit(tolerance, 'EV')).toPrecision(6))} meV/atom`;
  const from = points.find(({ value }) => value === convergedAt)?.label;
  return `${table}\n\n${converged ? `Converged to ${within} from ${from} on.` : `Not converged to ${within}.`}`;
}

export function formatReaction({ equation, energy, energyPerAtom }: Reaction): string {
  return `${equation}\nΔE = ${fixed(energy, 'EV', 6)} eV (${fixed(energyPerAtom, 'EV', 6)} eV/atom)`;
}

export function formatDisplacements(
  { rmsd, max }: Pick<Displacements, 'rmsd' | 'max'>,
  largest: readonly AtomDisplacement[],
): string {
  const length = (value: number): string | undefined => fixed(value, 'ANGSTROM', 5);
  const table = formatTable(
    ['Atom', 'Element', 'Δx (Å)', 'Δy (Å)', 'Δz (Å)', 'Distance (Å)'],
    largest.map(({ number, element, vector, distance }) => [number, element, ...[...vector, distance].map(length)]),
  );
  return `RMSD ${length(rmsd)} Å, largest ${length(max)} Å\n\n${table}`;
}

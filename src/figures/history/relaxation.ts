import type { Parameters } from '../../domain/run/parameters.js';
import type { IonicStep } from '../../domain/run/run.js';
import { toUnit, type Unit } from '../../domain/units.js';
import { columnOf } from '../comparison/tables.js';
import type { FigureSpec, LinePanel, Rule } from '../spec.js';
import { approachPanel, countingAxis } from '../comparison/panels.js';

type StepValues = Omit<IonicStep, 'structure'>;

/** Energy, largest force and largest stress at each step. Step 0 is the starting point. */
export function relaxationFigure(steps: readonly StepValues[], parameters: Parameters): FigureSpec {
  const numbers = steps.map((_, at) => at);
  const x = countingAxis('Step', 0, steps.length - 1);
  const valuesOf = (key: keyof StepValues, unit: Unit): (number | null)[] =>
    steps.map((step) => toUnit(step[key] ?? null, unit));
  const changePanel = (key: 'energy' | 'enthalpy', symbol: string): LinePanel[] => {
    const values = valuesOf(key, 'EV');
    const last = values.findLast((value) => value !== null)!;
    const y = values.map((value) => (value === null ? null : value - last));
    return approachPanel(x, { label: `${symbol} − ${symbol}_{last}`, unit: 'eV' }, { x: numbers, y });
  };
  const has = (key: keyof StepValues): boolean => steps.some((step) => step[key] != null);
  const showsEnthalpy = Boolean(parameters.number('AtomMove.TargetPressure')) || !has('energy');
  return {
    columns: 1,
    panels: [
      ...changePanel('energy', 'E'),
      ...(showsEnthalpy ? changePanel('enthalpy', 'H') : []),
      ...approachPanel(
        x,
        { label: 'Max force', unit: 'eV/Å', log: true },
        { x: numbers, y: valuesOf('maxForce', 'EV_PER_ANGSTROM') },
        [toUnit(parameters.number('AtomMove.MaxForceTol'), 'EV_PER_ANGSTROM')],
      ),
      ...approachPanel(
        x,
        { label: 'Max stress', unit: 'GPa', log: true },
        { x: numbers, y: valuesOf('maxStress', 'GPA').map((stress) => stress && Math.abs(stress)) },
      ),
    ],
    table: {
      columns: [
        { name: 'Step', values: numbers },
        columnOf('Energy (eV)', steps, 'energy', 'EV'),
        columnOf('Max force (eV/Å)', steps, 'maxForce', 'EV_PER_ANGSTROM'),
        ...(has('enthalpy') ? [columnOf('Enthalpy (eV)', steps, 'enthalpy', 'EV')] : []),
        ...(has('maxStress') ? [columnOf('Max stress (GPa)', steps, 'maxStress', 'GPA')] : []),
      ],
    },
  };
}

/** The steps of several jobs on one axis, with a line where each later one starts. */
export function continuedRelaxationFigure(
  parts: readonly { readonly version: number; readonly steps: readonly StepValues[] }[],
  parameters: Parameters,
): FigureSpec {
  const versions = parts.flatMap(({ version, steps }) => steps.map(() => version));
  const rules = versions.flatMap((version, at): Rule[] =>
    at > 0 && version !== versions[at - 1] ? [{ axis: 'x', at, label: `version ${version}` }] : [],
  );
  const { panels, table, ...rest } = relaxationFigure(
    parts.flatMap(({ steps }) => steps),
    parameters,
  );
  return {
    ...rest,
    panels: panels.map((panel) => ({ ...panel, rules })),
    table: { columns: [...table!.columns, { name: 'Version', values: versions }] },
  };
}

import type { Parameters } from '../../domain/run/parameters.js';
import type { ScfCycle, ScfIteration } from '../../domain/run/run.js';
import { toUnit } from '../../domain/units.js';
import { columnOf } from '../comparison/tables.js';
import type { FigureSpec } from '../spec.js';
import { approachPanel, countingAxis, type Curve } from '../comparison/panels.js';

/** With its place among the run's cycles, from 1. */
export type NumberedCycle = ScfCycle & { readonly number: number };

const RESIDUAL = { label: 'Residual', log: true } as const;

/** The cycles end to end, with a gap in the line between them. */
function curveOf(
  cycles: readonly ScfCycle[],
  first: number,
  valuesOf: (iterations: readonly ScfIteration[]) => (number | null)[],
): Curve {
  let next = first;
  return {
    x: cycles.flatMap(({ iterations }) => [...iterations.map(() => next++), null]),
    y: cycles.flatMap(({ iterations }) => [...valuesOf(iterations), null]),
  };
}

function energyErrors(iterations: readonly ScfIteration[]): (number | null)[] {
  const last = iterations.findLast(({ energy }) => energy !== null)?.energy;
  return iterations.map(({ energy }) => (energy === null ? null : toUnit(Math.abs(energy - last!), 'EV')));
}

function iterationsFigure(cycles: readonly NumberedCycle[], tolerance: number | null): FigureSpec {
  const rows = cycles.flatMap(({ number, iterations }) => iterations.map((each) => ({ ...each, cycle: number })));
  const first = rows[0].iteration;
  const label = cycles.length > 1 ? `Iteration, counted through ${cycles.length} cycles` : 'Iteration';
  const x = countingAxis(label, first, first + rows.length - 1);
  const residuals = curveOf(cycles, first, (iterations) => iterations.map(({ residual }) => residual));
  return {
    columns: 1,
    panels: [
      ...approachPanel(x, RESIDUAL, residuals, [tolerance]),
      ...approachPanel(
        x,
        { label: '|E − E_{end of cycle}|', unit: 'eV', log: true },
        curveOf(cycles, first, energyErrors),
      ),
    ],
    table: {
      columns: [
        columnOf('Cycle', rows, 'cycle'),
        columnOf('Iteration', rows, 'iteration'),
        columnOf('Residual', rows, 'residual'),
        columnOf('Harris-Foulkes energy (eV)', rows, 'energy', 'EV'),
      ],
    },
  };
}

function outcomesFigure(cycles: readonly NumberedCycle[], tolerance: number | null): FigureSpec {
  const numbers = cycles.map(({ number }) => number);
  const x = countingAxis('SCF cycle', numbers[0], numbers.at(-1)!);
  const counts = cycles.map(({ iterationCount }) => iterationCount);
  const most = counts.reduce<number>((highest, count) => Math.max(highest, count ?? 0), 0);
  const residuals = { x: numbers, y: cycles.map(({ residual }) => residual) };
  return {
    columns: 1,
    panels: [
      ...approachPanel(x, countingAxis('Iterations', 0, most), { x: numbers, y: counts }),
      ...approachPanel(x, { ...RESIDUAL, label: 'Last residual' }, residuals, [tolerance]),
    ],
    table: {
      columns: [
        columnOf('Cycle', cycles, 'number'),
        columnOf('Iterations', cycles, 'iterationCount'),
        columnOf('Last residual', cycles, 'residual'),
        { name: 'Converged', values: cycles.map(({ converged }) => (converged === null ? null : String(converged))) },
      ],
    },
  };
}

/** Each iteration; at a print level that gives none, the outcome of each cycle. */
export function scfFigure(cycles: readonly NumberedCycle[], parameters: Parameters): FigureSpec {
  const tolerance = parameters.number('minE.SCTolerance');
  const hasIterations = cycles.some(({ iterations }) => iterations.length > 0);
  return hasIterations ? iterationsFigure(cycles, tolerance) : outcomesFigure(cycles, tolerance);
}

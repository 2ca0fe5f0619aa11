import { StepTable, type Window } from '../dynamics/step-table.js';
import type { PolarisationSteps } from '../run/log-details.js';
import { DOUBTFUL_STEP, followBranch } from './branch.js';

export interface PolarisationHistory {
  readonly steps: Int32Array;
  /** In fs. */
  readonly times: Float64Array | null;
  /** Along each cell vector, on one branch, in e/bohr². Null where it was not computed. */
  readonly components: readonly (Float64Array | null)[];
  readonly notes: readonly string[];
}

/** The branch is followed through every step, so a window or a stride does not change it. */
export function polarisationHistory(
  { steps, totals, quanta }: PolarisationSteps,
  window?: Window | null,
): Omit<PolarisationHistory, 'times'> {
  const rows = new StepTable({ file: 'The log', steps, widths: {}, segments: [], progress: null }).rowsIn(window);
  const branches = [0, 1, 2].map((axis) => {
    const along = (values: Float64Array): Float64Array => values.filter((_, at) => at % 3 === axis);
    return followBranch(along(totals), along(quanta));
  });
  const largest = Math.max(...branches.map(({ largestStep }) => largestStep));
  const notes = [
    largest > DOUBTFUL_STEP &&
      `One step changes the polarisation by ${largest.toFixed(2)} of its quantum, so the nearest branch may be the wrong one.`,
    quanta.some((quantum, at) => Math.abs(quantum / quanta[at % 3] - 1) > 1e-8) &&
      'The cell changes, and the quantum with it. That part of the change depends on the branch, and is not a physical current.',
  ];
  return {
    steps: rows.map((row) => steps[row]),
    components: branches.map(({ values }) =>
      values.every(Number.isNaN) ? null : Float64Array.from(rows, (row) => values[row]),
    ),
    notes: notes.filter((note) => note !== false),
  };
}

// A crystal's polarisation is known only up to a whole number of quanta. See N. A. Spaldin, J. Solid State Chem. 195, 2 (2012).

/** A step beyond this fraction of the quantum is too near to a half for its branch to be sure. */
export const DOUBTFUL_STEP = 0.25;

export interface Branch {
  /** The first total as given, and each later one on the branch nearest to the one before. NaN where not known. */
  readonly values: Float64Array;
  /**
   * Since the first known total. A strain changes the quantum, and so each branch by another amount. This leaves that
   * part out, and is the same on every branch: the "proper" change of D. Vanderbilt, J. Phys. Chem. Solids 61, 147 (2000).
   */
  readonly changes: Float64Array;
  /** In quanta. */
  readonly largestStep: number;
}

/** One component, along a path. */
export function followBranch(totals: ArrayLike<number>, quanta: ArrayLike<number>): Branch {
  const [values, changes] = [0, 1].map(() => new Float64Array(totals.length).fill(NaN));
  let [first, previous, largestStep] = [NaN, NaN, 0];
  for (let at = 0; at < totals.length; at++) {
    const printed = totals[at] / quanta[at];
    if (!Number.isFinite(printed)) continue;
    if (Number.isNaN(first)) first = previous = printed;
    const jump = Math.round(previous - printed);
    largestStep = Math.max(largestStep, Math.abs(printed + jump - previous));
    previous = printed + jump;
    values[at] = totals[at] + jump * quanta[at];
    changes[at] = (previous - first) * quanta[at];
  }
  return { values, changes, largestStep };
}

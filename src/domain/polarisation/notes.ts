import type { Parameters } from '../run/parameters.js';
import type { RunFacts } from '../run/run.js';
import type { Cell } from '../structure/cell.js';

type Facts = Pick<RunFacts, 'status' | 'kMesh' | 'conquestVersion' | 'totalMoment'> & {
  readonly bandGap: number | null;
};

/** Whether the three cell vectors, along which CONQUEST gives the polarisation, point along x, y and z. */
export function liesAlongAxes({ vectors }: Pick<Cell, 'vectors'>): boolean {
  return vectors.every((vector, axis) => vector[axis] >= (1 - 1e-12) * Math.hypot(...vector));
}

/** Why the polarisation that a run prints may be wrong. */
export function polarisationNotes(run: Facts, parameters: Parameters): string[] {
  const kPoints = run.kMesh?.reduce((product, count) => product * count) ?? parameters.number('Diag.NumKpts') ?? 1;
  const isEarlyVersion = /^v?1\.[0-4](?!\d)/.test(run.conquestVersion ?? '');
  return [
    kPoints > 1 &&
      "The run has several k-points, but CONQUEST's polarisation is valid only at Γ. Use a larger cell with Diag.MPMesh F.",
    run.bandGap === 0 && 'The run has no gap, and a metal has no polarisation.',
    (parameters.number('General.NetCharge') ?? 0) !== 0 &&
      'The cell is charged, so its polarisation depends on the origin.',
    isEarlyVersion &&
      Math.abs(run.totalMoment ?? 0) > 0.5 &&
      'The cell has a net moment. CONQUEST 1.4 then counts empty bands of the minority spin in the polarisation.',
    run.status === 'NOT_CONVERGED' && 'The run did not converge.',
  ].filter((note) => note !== false);
}

import type { Dataset } from '../run/dataset.js';
import { pointwise } from './arithmetic.js';
import { ELECTRON_DENSITY, SPIN_DENSITY, type ChargeGrid } from './charge-grid.js';

export const DENSITY_DATASET = 'density';

export const DENSITY_SPINS = ['TOTAL', 'UP', 'DOWN', 'DIFFERENCE'] as const;
export type DensitySpin = (typeof DENSITY_SPINS)[number];

/** Which of a run's grids hold its density, by name: `total` without spin polarisation, else `up` and `down`. */
export interface DensityRecord {
  readonly total: string | null;
  readonly up: string | null;
  readonly down: string | null;
  /** The density's integral; null where a spin or a value is missing. */
  readonly electrons: number | null;
  /** The species' valence charges and the net charge, summed. */
  readonly expectedElectrons: number | null;
}

export function densityDataset(record: DensityRecord): Dataset {
  return { kind: DENSITY_DATASET, name: DENSITY_DATASET, toRecord: () => record };
}

const SHARE_OF_TOTAL: Readonly<Record<DensitySpin, number>> = { TOTAL: 1, UP: 0.5, DOWN: 0.5, DIFFERENCE: 0 };

/** From the total density of a run without spin polarisation, or from the up and the down one. */
export function densityOfSpin([first, down]: readonly ChargeGrid[], spin: DensitySpin): ChargeGrid {
  if (down && spin === 'UP') return first;
  if (down && spin === 'DOWN') return down;
  return first.with({
    name: spin === 'TOTAL' ? 'density' : spin === 'DIFFERENCE' ? 'spin-density' : `density-${spin.toLowerCase()}`,
    quantity: spin === 'DIFFERENCE' ? SPIN_DENSITY : ELECTRON_DENSITY,
    real: down
      ? first.combine(spin === 'TOTAL' ? 'ADD' : 'SUBTRACT', down).real
      : pointwise([first.real], (total) => SHARE_OF_TOTAL[spin] * total),
  });
}

// What a log prints beside the energy, for the run's last state, in internal units. It is part of the storage format.

export const ENERGY_TERMS = [
  'BAND',
  'HARTREE',
  'HARTREE_OF_DIFFERENCE',
  'ION_ION',
  'SCREENED_ION_ION',
  'KINETIC',
  'EXCHANGE_CORRELATION',
  'EXCHANGE',
  'CORRELATION',
  'PSEUDOPOTENTIAL',
  'CORE_CORRECTION',
  'LOCAL',
  'NEUTRAL_ATOM',
  'NON_LOCAL',
  'HARTREE_CORRECTION',
  'EXCHANGE_CORRELATION_CORRECTION',
  'CONSTRAINT',
  'HUBBARD',
  'SURFACE_DIPOLE',
  'VAN_DER_WAALS_CORRECTION',
] as const;
export type EnergyTerm = (typeof ENERGY_TERMS)[number];

/** In e/bohr², along the three cell vectors. Null along one that was not computed. */
export interface Polarisation {
  /** Not reduced by the quantum. */
  readonly total: readonly (number | null)[];
  readonly quantum: readonly (number | null)[];
}

/** Three numbers for each step, as in `Polarisation`, with NaN for null. */
export interface PolarisationSteps {
  readonly steps: Int32Array;
  readonly totals: Float64Array;
  readonly quanta: Float64Array;
}

/** One group of atoms of constrained DFT. */
export interface Constraint {
  /** Counted from 1. Empty where the log does not list them. */
  readonly atoms: readonly number[];
  /** In electrons. */
  readonly target: number | null;
  /** In Ha for each electron. */
  readonly multiplier: number | null;
  /** What was reached less the target. */
  readonly residual: number | null;
}

/** A shell that has a Hubbard U. */
export interface HubbardShell {
  /** Counted from 1. */
  readonly species: number;
  readonly label: string;
  readonly n: number;
  readonly l: number;
  readonly zeta: number;
  readonly u: number | null;
}

export interface OccupationMatrix {
  /** Both counted from 1. */
  readonly atom: number;
  readonly spin: number;
  /** Row by row, with m from −l to l. */
  readonly values: readonly (number | null)[];
}

/** What the run does not have is left out. */
export interface LogDetails {
  readonly terms?: Readonly<Partial<Record<EnergyTerm, number>>>;
  readonly polarisation?: Polarisation;
  readonly polarisationSteps?: PolarisationSteps;
  /** The electrons of each atom, for each spin; one list of all electrons without spin polarisation. */
  readonly beckeElectrons?: readonly Float64Array[];
  readonly constraints?: readonly Constraint[];
  readonly hubbardShells?: readonly HubbardShell[];
  readonly occupations?: readonly OccupationMatrix[];
}

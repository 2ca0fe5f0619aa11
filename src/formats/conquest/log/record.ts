import type { Vector } from '../../../domain/math/vector.js';
import type { Constraint, EnergyTerm, HubbardShell, OccupationMatrix } from '../../../domain/run/log-details.js';
import type { RunKind, ScfCycle } from '../../../domain/run/run.js';
import type { Stress } from '../../../domain/structure/structure.js';
import type { LengthUnit } from '../../../domain/units.js';

// Every value is in internal units, whatever the log was printed in, and null where it is absent or was lost.

export interface LogSpecies {
  /** From 1. */
  index: number;
  /** Cut to seven letters from version 1.1 on. */
  label: string;
  /** The element symbol in its ion file, which the log repeats from print level 2. */
  symbol: string | null;
  /** Negative for a ghost. */
  mass: number | null;
  valenceCharge: number | null;
  /** Of the support functions; version 1.0 does not print it. */
  radius: number | null;
  orbitalCount: number | null;
}

/** The "Atomic coordinates" table, good to four decimals. */
export interface AtomTable {
  /** The cell as printed just before it. */
  lengths: Vector;
  /** False where the volume shows that the cell has other angles, which the log does not give. */
  isRightAngled: boolean;
  positions: Float64Array;
  /** From 0. */
  speciesIndices: Uint16Array;
}

export interface LogHeader {
  version: string | null;
  /** Version 1.0 prints no time zone, and is taken as UTC. */
  startedAt: Date | null;
  title: string | null;
  kind: RunKind | null;
  processes: number | null;
  functional: string | null;
  kMesh: number[] | null;
  spinPolarised: boolean | null;
  lengthUnit: LengthUnit | null;
  /** The cell and atoms at the start. */
  lengths: Vector | null;
  /** Only newer versions print it. */
  volume: number | null;
  atoms: AtomTable | null;
  species: LogSpecies[];
}

/** One optimisation of the support functions. */
export interface BasisCycle {
  readonly subject: 'basis' | 'multi-site support functions';
  converged: boolean;
}

export interface Abort {
  readonly file: string;
  readonly line: number;
  /** From 1. */
  readonly process: number | null;
  readonly reason: string;
}

export type PrintedEnergy = EnergyTerm | 'ZERO_SMEARING' | 'DISPERSION' | 'EXACT_EXCHANGE' | 'VAN_DER_WAALS_CORRECTED';

/** What only some methods and print levels give. Of what every SCF iteration prints, the last. */
export interface StateDetails {
  readonly energies: Partial<Record<PrintedEnergy, number | null>>;
  polarisation?: Record<'total' | 'quantum', (number | null)[]>;
  /** By spin and atom. NaN where lost. */
  readonly beckeElectrons: number[][];
  /** By group. */
  readonly multipliers: Pick<Constraint, 'multiplier' | 'residual'>[];
  occupations?: OccupationMatrix[];
}

/** What CONQUEST printed about the electrons and forces at one set of positions. */
export interface GroundState {
  /** The last search for self-consistency. */
  cycle: ScfCycle | null;
  /** The last optimisation of the support functions. */
  basisCycle: BasisCycle | null;
  /** Whether its energies were printed, even if their values were lost. */
  hasEnergies: boolean;
  harrisFoulkes: number | null;
  dftTotal: number | null;
  free: number | null;
  totalMoment: number | null;
  details: StateDetails;
  /** Whether forces were computed; the table may still be left out. */
  hasForces: boolean;
  /** NaN where lost. */
  forces: Float64Array | null;
  maxForce: number | null;
  stress: Stress | null;
}

/** A point at which a relaxation or MD run reports. The trials of a line search are not steps. */
export interface LogStep {
  /** OTHER is a step of version 1.0's Pulay relaxation, whose trajectory file skips some. */
  move: 'START' | 'IONS' | 'CELL' | 'MD' | 'OTHER';
  /** As printed; nested loops each count on their own. */
  iteration: number | null;
  energy: number | null;
  enthalpy: number | null;
  maxForce: number | null;
  /** The largest difference between a stress and the target pressure. */
  maxStress: number | null;
  state: GroundState;
}

export interface ConquestLog {
  readonly file: string;
  readonly header: LogHeader;
  /** Each geometry of a relaxation once, the start first. Of an MD run, the last step only, unless all are asked for. */
  steps: LogStep[];
  /** The first and the last states that have a result. */
  firstResult: GroundState | null;
  lastResult: GroundState | null;
  /** The positions of a later step, where the print level gives them. */
  laterAtoms: { table: AtomTable; step: LogStep } | null;
  readonly scfCycles: ScfCycle[];
  readonly basisCycles: BasisCycle[];
  /** Whether a relaxation met its tolerance at the last step. */
  relaxed: boolean;
  /** Of FIRE and quenched MD: how many steps in a row, up to the last, met the tolerance. Null if none ever did. */
  stepsWithinTolerance: number | null;
  /** Whether the run is one of `AtomMove.TestForces`. What it printed for displaced atoms is left out. */
  testsForces: boolean;
  citesDeltaScf: boolean;
  /** Null where the log does not name its solver. */
  isLinearScaling: boolean | null;
  /** The DFT-D2 energy of a run that computes nothing else. */
  dispersionAlone: number | null;
  readonly constraintGroups: Pick<Constraint, 'atoms' | 'target'>[];
  hubbardShells: HubbardShell[];
  /** Of every step that has one, in MD too. Three totals and quanta for each, with NaN for null. */
  readonly polarisationSteps: Record<'steps' | 'totals' | 'quanta', number[]>;
  /** CONQUEST's words for ending a relaxation or MD run early. */
  stopReason: string | null;
  abort: Abort | null;
  /** Whether it reached its last line. */
  finished: boolean;
  /** In seconds. */
  wallTime: number | null;
  lineCount: number;
}

export function emptyDetails(): StateDetails {
  return { energies: {}, beckeElectrons: [], multipliers: [] };
}

export function emptyState(): GroundState {
  return {
    cycle: null,
    basisCycle: null,
    hasEnergies: false,
    harrisFoulkes: null,
    dftTotal: null,
    free: null,
    totalMoment: null,
    details: emptyDetails(),
    hasForces: false,
    forces: null,
    maxForce: null,
    stress: null,
  };
}

export function emptyLog(file: string): ConquestLog {
  return {
    file,
    header: {
      version: null,
      startedAt: null,
      title: null,
      kind: null,
      processes: null,
      functional: null,
      kMesh: null,
      spinPolarised: null,
      lengthUnit: null,
      lengths: null,
      volume: null,
      atoms: null,
      species: [],
    },
    steps: [],
    firstResult: null,
    lastResult: null,
    laterAtoms: null,
    scfCycles: [],
    basisCycles: [],
    relaxed: false,
    stepsWithinTolerance: null,
    testsForces: false,
    citesDeltaScf: false,
    isLinearScaling: null,
    dispersionAlone: null,
    constraintGroups: [],
    hubbardShells: [],
    polarisationSteps: { steps: [], totals: [], quanta: [] },
    stopReason: null,
    abort: null,
    finished: false,
    wallTime: null,
    lineCount: 0,
  };
}

import type { Stress, Structure } from '../structure/structure.js';
import type { Dataset } from './dataset.js';
import type { Diagnostic } from './diagnostic.js';
import type { LogDetails } from './log-details.js';
import { Parameters, type Parameter } from './parameters.js';

export const RUN_KINDS = ['STATIC', 'RELAXATION', 'MD', 'IMPORTED'] as const;
export const RUN_STATUSES = ['COMPLETED', 'NOT_CONVERGED', 'FAILED', 'INCOMPLETE', 'NOT_STARTED', 'UNKNOWN'] as const;
export type RunKind = (typeof RUN_KINDS)[number];
export type RunStatus = (typeof RUN_STATUSES)[number];
export type Stage = 'INITIAL' | 'FINAL';

/** In Ha. */
export interface Energies {
  readonly harrisFoulkes: number | null;
  readonly dftTotal: number | null;
  readonly free: number | null;
  /** Extrapolated to no smearing. */
  readonly zeroSmearing?: number | null;
  /** The terms of DFT-D2 and of a hybrid, which `harrisFoulkes` includes. */
  readonly dispersion?: number | null;
  readonly exactExchange?: number | null;
  /** `harrisFoulkes` with the vdW-DF correction, which it leaves out. */
  readonly vanDerWaalsCorrected?: number | null;
  /** Of DeltaSCF: the excited state's energy less the ground state's. */
  readonly excitation?: number | null;
}

export interface ScfIteration {
  readonly iteration: number;
  readonly residual: number | null;
  /** Harris-Foulkes, in Ha. */
  readonly energy: number | null;
}

/** One search for self-consistency. At low print levels the log gives its outcome and no iterations. */
export interface ScfCycle {
  /** Null where the log stops inside the cycle. */
  readonly converged: boolean | null;
  readonly iterationCount: number | null;
  /** The last one. */
  readonly residual: number | null;
  readonly iterations: readonly ScfIteration[];
}

export interface IonicStep {
  /** In Ha. */
  readonly energy: number | null;
  /** The largest component, in Ha/bohr. */
  readonly maxForce: number | null;
  /** In Ha and Ha/bohr³; only the steps that move the cell have them. */
  readonly enthalpy?: number | null;
  readonly maxStress?: number | null;
  readonly structure: Structure | null;
}

/** The single values of a run, in internal units. What the run does not have is null, never NaN. */
export interface RunFacts {
  readonly kind: RunKind;
  readonly status: RunStatus;
  /** Why the status is not COMPLETED, in CONQUEST's words where it gave any. */
  readonly statusReason: string | null;
  readonly title: string | null;
  readonly conquestVersion: string | null;
  readonly startedAt: Date | null;
  /** In seconds. */
  readonly wallTime: number | null;
  readonly processes: number | null;
  readonly functional: string | null;
  readonly kMesh: readonly number[] | null;
  readonly spinPolarised: boolean | null;
  /** The last that CONQUEST reports: Harris-Foulkes, or the last ionic step's. */
  readonly energy: number | null;
  readonly energies: Energies | null;
  readonly maxForce: number | null;
  readonly stress: Stress | null;
  /** Up minus down electrons in the cell, in μB. */
  readonly totalMoment: number | null;
}

export interface RunData extends Partial<RunFacts> {
  readonly kind: RunKind;
  readonly status: RunStatus;
  readonly parameters?: Parameters;
  readonly initial?: Structure | null;
  /** The latest known structure; left out where nothing moved and nothing was computed. */
  readonly final?: Structure | null;
  /** In bohr³, where it is known although the final structure has no cell. */
  readonly volume?: number | null;
  readonly steps?: readonly IonicStep[];
  readonly scfCycles?: readonly ScfCycle[];
  readonly details?: LogDetails;
  readonly datasets?: readonly Dataset[];
  readonly diagnostics?: readonly Diagnostic[];
}

/** One calculation, or one imported file, with all that was read of it. */
export class Run implements RunFacts {
  readonly kind: RunKind;
  readonly status: RunStatus;
  readonly statusReason: string | null;
  readonly title: string | null;
  readonly conquestVersion: string | null;
  readonly startedAt: Date | null;
  readonly wallTime: number | null;
  readonly processes: number | null;
  readonly functional: string | null;
  readonly kMesh: readonly number[] | null;
  readonly spinPolarised: boolean | null;
  readonly energy: number | null;
  readonly energies: Energies | null;
  readonly maxForce: number | null;
  readonly stress: Stress | null;
  readonly totalMoment: number | null;
  /** Of the final structure's cell, in bohr³. A log may give it without the cell. */
  readonly volume: number | null;
  readonly parameters: Parameters;
  readonly steps: readonly IonicStep[];
  readonly scfCycles: readonly ScfCycle[];
  readonly details: LogDetails;
  readonly datasets: readonly Dataset[];
  readonly diagnostics: readonly Diagnostic[];
  readonly #initial: Structure | null;
  readonly #final: Structure | null;

  constructor(data: RunData) {
    this.kind = data.kind;
    this.status = data.status;
    this.statusReason = data.statusReason ?? null;
    this.title = data.title ?? null;
    this.conquestVersion = data.conquestVersion ?? null;
    this.startedAt = data.startedAt ?? null;
    this.wallTime = data.wallTime ?? null;
    this.processes = data.processes ?? null;
    this.functional = data.functional ?? null;
    this.kMesh = data.kMesh ?? null;
    this.spinPolarised = data.spinPolarised ?? null;
    this.energy = data.energy ?? null;
    this.energies = data.energies ?? null;
    this.maxForce = data.maxForce ?? null;
    this.stress = data.stress ?? null;
    this.totalMoment = data.totalMoment ?? null;
    this.parameters = data.parameters ?? new Parameters();
    this.steps = data.steps ?? [];
    this.scfCycles = data.scfCycles ?? [];
    this.details = data.details ?? {};
    this.datasets = data.datasets ?? [];
    this.diagnostics = data.diagnostics ?? [];
    this.#initial = data.initial ?? null;
    this.#final = data.final ?? this.#initial;
    this.volume = this.#final?.cell?.volume ?? data.volume ?? null;
  }

  structure(at: Stage = 'FINAL'): Structure | null {
    return at === 'INITIAL' ? this.#initial : this.#final;
  }

  parameter(key: string): Parameter | null {
    return this.parameters.get(key);
  }

  /** Ghosts do not count. */
  get energyPerAtom(): number | null {
    const count = this.#final?.composition.formula.atomCount;
    return this.energy !== null && count ? this.energy / count : null;
  }

  /** The datasets of one class, as in `run.datasetsOf(ChargeGrid)`. */
  datasetsOf<T extends Dataset>(type: abstract new (...args: never[]) => T): T[] {
    return this.datasets.filter((dataset): dataset is T => dataset instanceof type);
  }
}

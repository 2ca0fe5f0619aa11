import type { ArraySource } from '../arrays/array-source.js';
import type { Shape } from '../grid/geometry.js';
import type { Dataset } from '../run/dataset.js';
import { BandSet, type BandSetRecord } from '../spectra/band-set.js';
import { stateNotes } from '../spectra/electronic-state.js';
import { Structure, type StructureRecord } from '../structure/structure.js';

/** One radial function of an ion file, divided by r^l. Value i lies at i × step bohr. */
export interface RadialFunction {
  readonly l: number;
  readonly step: number;
  readonly values: Float64Array;
}

/** The states of one spin that were written. A row of the arrays is a state, with the orbitals of all atoms in turn. */
export interface WrittenStates {
  /** Of each row, from 1. */
  readonly kPoints: Int32Array;
  readonly bands: Int32Array;
  /** Real and imaginary parts in turn. */
  readonly coefficients: ArraySource;
  /** Re(conj(c) · S·c), where S·c was written. */
  readonly weights: ArraySource | null;
  /** S·c itself, laid out as the coefficients. Version 0.1.0 did not store it. */
  readonly overlaps?: ArraySource<Float32Array> | null;
}

export interface WavefunctionsRecord {
  readonly structure: StructureRecord;
  /** Every eigenvalue, with the k-vectors and their weights. */
  readonly eigenvalues: BandSetRecord;
  /** For each spin; null where its files are missing or could not be read. */
  readonly spins: readonly (WrittenStates | null)[];
  /** Where each atom's coefficients start in a row, and then its length. If absent, they are the support functions'. */
  readonly orbitalOffsets?: Int32Array;
  /** For each species, in CONQUEST's order; none where there is a `basisProblem`. */
  readonly basis: readonly (readonly RadialFunction[])[];
  /** Why the coefficients cannot be given orbitals. */
  readonly basisProblem: string | null;
  /** Why they cannot be placed on the structure's positions. */
  readonly geometryProblem: string | null;
  /** Of CONQUEST's integration grid. */
  readonly gridShape: Shape;
}

export interface State {
  /** 0 for up or unpolarised, 1 for down. */
  readonly spin: number;
  /** From 1. */
  readonly kPoint: number;
  readonly band: number;
  /** Absolute. */
  readonly energy: number;
  /** Its row among the written states of its spin; null if it was not written. */
  readonly row: number | null;
}

/** The coefficients that a run wrote, with all that is needed to make sense of them. */
export class Wavefunctions implements Dataset {
  static readonly KIND = 'wavefunctions';
  readonly kind = Wavefunctions.KIND;
  readonly name = Wavefunctions.KIND;
  readonly structure: Structure;
  readonly eigenvalues: BandSet;
  readonly spins: WavefunctionsRecord['spins'];
  readonly basis: WavefunctionsRecord['basis'];
  readonly basisProblem: string | null;
  readonly gridShape: Shape;
  /** Atom i (from 0) owns the coefficients from `orbitalOffsets[i]` up to `orbitalOffsets[i + 1]`. */
  readonly orbitalOffsets: Int32Array;
  readonly #record: WavefunctionsRecord;
  #states: readonly State[] | undefined;

  constructor(record: WavefunctionsRecord) {
    this.#record = record;
    this.structure = Structure.fromRecord(record.structure);
    this.eigenvalues = new BandSet(record.eigenvalues);
    this.spins = record.spins;
    this.basis = record.basis;
    this.basisProblem = record.basisProblem;
    this.gridShape = record.gridShape;
    this.orbitalOffsets = record.orbitalOffsets ?? this.structure.orbitalOffsets!;
  }

  get bandCount(): number {
    return this.eigenvalues.channels[0].indices.length;
  }

  /** The coefficients of one state. Multi-site runs have more of them than bands. */
  get orbitalCount(): number {
    return this.orbitalOffsets.at(-1)!;
  }

  /** What may make anything that is made of these states mislead. */
  get notes(): string[] {
    return stateNotes(this.eigenvalues.state);
  }

  /** Where two spins have Fermi levels of their own, the higher. */
  get fermiEnergy(): number {
    return Math.max(...this.eigenvalues.fermiEnergies);
  }

  /** Why the coefficients may be of other positions than the structure's; null if they are of those. */
  get geometryProblem(): string | null {
    return this.#record.geometryProblem;
  }

  /** Why no density can be made; null if they can. */
  get densityProblem(): string | null {
    return this.basisProblem ?? this.geometryProblem;
  }

  get hasWeights(): boolean {
    return this.spins.every((written) => written?.weights);
  }

  /** Every state of the run, written or not: by spin, then k-point, then band. */
  get states(): readonly State[] {
    return (this.#states ??= this.spins.flatMap((_, spin) => this.#statesOf(spin)));
  }

  /** Every state of one spin at a k-point, the lowest first. */
  statesAt(kPoint: number, spin: number): State[] {
    const { kPoints } = this.eigenvalues;
    const start = (spin * kPoints.count + kPoints.point(kPoint).index - 1) * this.bandCount;
    return this.states.slice(start, start + this.bandCount);
  }

  kWeight({ kPoint }: Pick<State, 'kPoint'>): number {
    return this.eigenvalues.kPoints.weights![kPoint - 1];
  }

  toRecord(): WavefunctionsRecord {
    return this.#record;
  }

  #statesOf(spin: number): State[] {
    const { bandCount } = this;
    const { count } = this.eigenvalues.kPoints;
    const { energies } = this.eigenvalues.channels[spin];
    const written = this.spins[spin];
    const rows = new Int32Array(energies.length).fill(-1);
    written?.bands.forEach((band, row) => (rows[(written.kPoints[row] - 1) * bandCount + band - 1] = row));
    return Array.from(rows, (row, at) => {
      const [k, b] = [Math.floor(at / bandCount), at % bandCount];
      return { spin, kPoint: k + 1, band: b + 1, energy: energies[b * count + k], row: row < 0 ? null : row };
    });
  }
}

import { badInput, UserError } from '../errors.js';
import { determinant } from '../math/matrix.js';
import { norm, vectorAt } from '../math/vector.js';
import type { Dataset } from '../run/dataset.js';
import type { Structure } from '../structure/structure.js';
import {
  meanSquaredDisplacement,
  velocityAutocorrelation,
  type Correlation,
  type MsdOptions,
  type VacfOptions,
} from './atom-correlations.js';
import { Clock, requireTimes, type ClockRecord } from './clock.js';
import { Frames, matrixAt, type FramesRecord } from './frames.js';
import { greenKubo, type HeatFluxCorrelation } from './heat-flux.js';
import { LagGrid } from './lag-grid.js';
import type { Partitions } from './partitions.js';
import { MD_QUANTITIES, type MdQuantity } from './quantities.js';
import { imageNotes, rdfOfFrames, type Rdf, type RdfOptions } from './rdf.js';
import { NO_PHYSICAL_TIME } from './relaxation.js';
import { Series } from './series.js';
import { spectrumOf, type Taper, type VibrationalSpectrum } from './spectrum.js';
import { StepTable, type StepTableRecord, type Window } from './step-table.js';
import { Velocities, type VelocitiesRecord } from './velocities.js';

export const TRAJECTORY_KIND = 'trajectory';
export const FLUX_COLUMNS = ['x', 'y', 'z'] as const;

export interface TrajectoryRecord {
  readonly ensemble: string | null;
  readonly clock: ClockRecord;
  /** FIRE or quenched MD. */
  readonly isRelaxation: boolean;
  readonly partitions: Partitions;
  readonly velocities: VelocitiesRecord;
  /** Of the run's final structure. */
  readonly atomCount: number | null;
  readonly volume: number | null;
  readonly frames: FramesRecord | null;
  /** With a column for each `MdQuantity`. */
  readonly stats: StepTableRecord | null;
  /** With the `FLUX_COLUMNS`, in Ha·bohr/fs. */
  readonly flux: StepTableRecord | null;
}

export interface SpectrumOptions extends Omit<VacfOptions, 'origins'> {
  readonly taper?: Taper;
}

export interface HeatFluxOptions {
  readonly window?: Window | null;
  /** In fs: where the integral ends. A fifth of the window if left out. */
  readonly maxLag?: number | null;
  /** In K, in place of the window's mean. */
  readonly temperature?: number | null;
}

/** A run of molecular dynamics, through all its restarts. Bulk numbers are read as they are needed. */
export class Trajectory implements Dataset {
  readonly kind = TRAJECTORY_KIND;
  readonly name = TRAJECTORY_KIND;
  readonly clock: Clock;
  readonly frames: Frames | null;
  readonly stats: StepTable | null;
  /** Null for a relaxation. */
  readonly flux: StepTable | null;
  readonly #velocities: Velocities | null;

  constructor(private readonly record: TrajectoryRecord) {
    this.clock = new Clock(record.clock);
    this.frames = record.frames && new Frames(record.frames);
    this.stats = record.stats && new StepTable(record.stats);
    this.flux = record.flux && !record.isRelaxation ? new StepTable(record.flux) : null;
    this.#velocities =
      this.frames?.has('velocities') && !record.isRelaxation
        ? new Velocities(this.frames, this.clock, this.stats, record.velocities)
        : null;
  }

  /** Whether it is the path of FIRE or quenched MD, which has frames but no times or velocities. */
  get isRelaxation(): boolean {
    return this.record.isRelaxation;
  }

  /** CONQUEST's heat flux is sound only on one. */
  get partitions(): Partitions {
    return this.record.partitions;
  }

  /** What its times and velocities assume. */
  get notes(): string[] {
    return [...this.clock.notes, ...(this.#velocities?.record.notes ?? [])];
  }

  /** In lower case, as CONQUEST names it. */
  get ensemble(): string | null {
    return this.record.ensemble;
  }

  /** In fs, of the last start. */
  get timestep(): number | null {
    return this.clock.stretches.at(-1)?.timestep ?? null;
  }

  get atomCount(): number | null {
    return this.frames?.atomCount ?? this.record.atomCount;
  }

  /** The step of each frame. */
  get steps(): Int32Array {
    return this.frames?.table.steps ?? new Int32Array();
  }

  /** One for each file that was read. */
  get tables(): StepTable[] {
    return [this.stats, this.frames?.table, this.flux].filter((table) => table != null);
  }

  get hasVelocities(): boolean {
    return this.#velocities !== null;
  }

  get hasStress(): boolean {
    return this.frames !== null && this.frames.table.has('stress') && this.frames.record.stressComputed !== 'NONE';
  }

  get quantities(): MdQuantity[] {
    return MD_QUANTITIES.filter((quantity) => this.stats?.has(quantity));
  }

  /** The steps of the frames in a window: at least one. */
  stepsIn(window?: Window | null): Int32Array {
    const { table } = this.#requireFrames();
    return table.stepsOf(table.rowsIn(window));
  }

  /** Null if that step has no frame. Its energy is the potential energy of the step. */
  async frame(step: number): Promise<Structure | null> {
    const row = this.frames?.table.rowOf(step) ?? null;
    if (row === null) return null;
    const structure = (await this.frames!.structure(row)).with({
      velocities: (await this.#velocities?.at(row)) ?? null,
    });
    const statsRow = this.stats?.rowOf(step) ?? null;
    if (structure.energy !== null || statsRow === null) return structure;
    const [energy] = await this.stats!.gather('POTENTIAL', Int32Array.of(statsRow));
    return Number.isNaN(energy) ? structure : structure.with({ energy });
  }

  /** In Ha, K, Ha/bohr³ or bohr³. */
  async series(quantity: MdQuantity, window?: Window | null): Promise<Series | null> {
    if (!this.stats?.has(quantity)) return null;
    const rows = this.stats.rowsIn(window);
    return Series.of(this.stats.stepsOf(rows), await this.stats.gather(quantity, rows), this.clock);
  }

  /** The virial stress in Ha/bohr³; `component` is [row, column], from 1. */
  async stress(component: readonly number[], window?: Window | null): Promise<Series | null> {
    if (component.length !== 2 || !component.every((index) => [1, 2, 3].includes(index))) {
      throw badInput('`component` is a row and a column from 1 to 3, like [1, 2].');
    }
    const offset = 3 * (component[0] - 1) + component[1] - 1;
    return this.#ofFrames('stress', window, (stresses, at) => stresses[9 * at + offset]);
  }

  /** In bohr; `axis` counts from 0. */
  cellLength(axis: number, window?: Window | null): Promise<Series | null> {
    return this.#ofFrames('cell', window, (cells, at) => norm(vectorAt(cells, 3 * at + axis)));
  }

  /** In bohr³, of each frame. */
  cellVolume(window?: Window | null): Promise<Series | null> {
    return this.#ofFrames('cell', window, (cells, at) => Math.abs(determinant(matrixAt(cells, at))));
  }

  async rdf(options: RdfOptions & { readonly window?: Window | null }): Promise<Rdf> {
    const frames = this.#requireFrames();
    const rows = frames.table.rowsIn(options.window);
    return rdfOfFrames(rows.length, (place) => frames.geometry(rows[place]), options);
  }

  /** Known without the RDF itself, from the cell of the window's first frame. */
  async rdfNotes(cutoff: number, window?: Window | null): Promise<string[]> {
    const frames = this.#requireFrames();
    return imageNotes(await frames.cell(frames.table.requireRowsIn(window).first), cutoff);
  }

  async msd(options: MsdOptions = {}): Promise<Correlation> {
    if (this.isRelaxation) throw notAvailable(NO_PHYSICAL_TIME);
    return meanSquaredDisplacement(this.#requireFrames(), this.clock, options);
  }

  /** Null without velocities. */
  async vacf(options: VacfOptions = {}): Promise<Correlation | null> {
    return this.#velocities && velocityAutocorrelation(this.frames!, this.#velocities, this.clock, options);
  }

  /** With no `maxLag`, from the lags up to half the window: longer ones have few origins. */
  async spectrum(options: SpectrumOptions = {}): Promise<VibrationalSpectrum | null> {
    if (!this.hasVelocities) return null;
    const maxLag = options.maxLag ?? this.#durationOf(this.stepsIn(options.window)) / 2;
    return spectrumOf((await this.vacf({ ...options, maxLag, origins: 'ALL' }))!, options.taper);
  }

  /** Null without `md.heatflux`. */
  async heatFlux({ window, maxLag, temperature }: HeatFluxOptions = {}): Promise<HeatFluxCorrelation | null> {
    const { flux } = this;
    if (!flux) return null;
    // CONQUEST clears the atoms' stresses only inside its loop of steps, and the flux of step 0 can be 100 times too large.
    const rows = flux.rowsIn(window).filter((row) => flux.steps[row] > 0);
    if (rows.length === 0) throw badInput('The window contains only step 0, whose heat flux is left out.');
    const steps = flux.stepsOf(rows);
    const span = { from: steps[0], to: steps.at(-1) };
    const kelvin = temperature ?? (await this.series('TEMPERATURE', span))?.mean;
    if (kelvin === undefined) throw notAvailable('With no md.stats the temperature is not known, so give one.');
    const volumes = await this.series('VOLUME', span);
    const volume = volumes?.mean ?? this.record.volume ?? (await this.cellVolume())?.mean;
    if (volume === undefined) throw notAvailable('The volume is not known: the run has no structure.');
    const grid = new LagGrid(steps, this.clock, maxLag ?? this.#durationOf(steps) / 5);
    const components = await Promise.all(FLUX_COLUMNS.map((axis) => flux.gather(axis, rows)));
    return greenKubo(components, grid, kelvin, volume, this.partitions);
  }

  toRecord(): TrajectoryRecord {
    return this.record;
  }

  #durationOf(steps: Int32Array): number {
    if (steps.length < 2) throw badInput('The window contains only one record, and a correlation needs at least two.');
    const [start, end] = requireTimes(this.clock.timesOf(Int32Array.of(steps[0], steps.at(-1)!)));
    return end - start;
  }

  async #ofFrames(
    column: 'cell' | 'stress',
    window: Window | null | undefined,
    valueAt: (matrices: Float64Array, at: number) => number,
  ): Promise<Series | null> {
    const { frames } = this;
    if (!frames) return null;
    const rows = frames.table.rowsIn(window);
    const matrices = await (column === 'stress' ? frames.stresses(rows) : frames.table.gather(column, rows));
    const values = new Float64Array(rows.length).map((_, at) => valueAt(matrices, at));
    return Series.of(frames.table.stepsOf(rows), values, this.clock);
  }

  #requireFrames(): Frames {
    if (this.frames) return this.frames;
    throw notAvailable('The run has no frames: they come from md.frames, trajectory.xsf or trajectory.xyz.');
  }
}

function notAvailable(message: string): UserError {
  return new UserError('NOT_AVAILABLE', message);
}

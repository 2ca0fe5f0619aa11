import type { Vector } from '../../../domain/math/vector.js';
import type { ScfIteration } from '../../../domain/run/run.js';
import type { Diagnostics } from '../../diagnostics.js';
import { parseNumber } from '../../text/fortran-number.js';
import type { Scanner } from '../../text/scanner.js';
import { ABORT_MARKER, BANNER } from './markers.js';
import { emptyDetails, emptyLog, emptyState, type AtomTable, type ConquestLog, type GroundState } from './record.js';
import { splitTaskLabel } from './task-label.js';

/** Reads the line on which its marker was found. `rest` follows the marker. */
export type LineHandler = (context: LogContext, rest: string, text: string) => void;
export type LineHandlers = Readonly<Record<string, LineHandler>>;

export interface OpenCycle {
  converged: boolean | null;
  iterationCount: number | null;
  residual: number | null;
  readonly iterations: ScfIteration[];
}

/** Where the reading of one log stands. */
export class LogContext {
  readonly log: ConquestLog;
  state = emptyState();
  /** Printed for a state whose energy, or whose step's line, is still to come. */
  details = emptyDetails();
  /** From 0. */
  polarisationAxis: number | null = null;
  cycle: OpenCycle | null = null;
  /** Printed before the residual of its iteration. */
  iterationEnergy: number | null = null;
  /** A table counts only once the line that follows it shows that it is whole. */
  forceTable: { scale: number; values: number[] } | null = null;
  /** Version 1.0's stress times the volume, until the pressure gives the volume. */
  virial: (number | null)[][] | null = null;
  lengths: Vector | null = null;
  isRightAngled = true;
  /** Of the ion files, in the order of the species, whose table is still to come. */
  readonly symbols: string[] = [];
  /** Printed for a relaxation step whose own line is still to come. */
  atoms: AtomTable | null = null;
  /** In version 1.0's Pulay relaxation, which prints no line for a step. */
  everyForceIsAStep = false;
  /** In a test of the forces, from where its lines are about other positions than the input's. */
  hasDisplacedAtoms = false;
  /** Whether a launcher has put its process's number before each line of this run. */
  isLabelled = false;

  constructor(
    readonly scanner: Scanner,
    readonly diagnostics: Diagnostics,
    readonly keepsMdSteps = false,
  ) {
    this.log = emptyLog(scanner.file);
  }

  /**
   * The first process's next line, or any abort or banner; null at the end. A last line with no line end may be cut
   * inside a number, so it counts only if it ends a run.
   */
  nextLine(): string | null {
    while (this.scanner.nextLine()) {
      const line = this.scanner.text();
      const { rank, text } = this.isLabelled ? splitTaskLabel(line) : { rank: 0, text: line };
      if (rank !== 0 && !text.includes(ABORT_MARKER) && !text.includes(BANNER)) continue;
      return this.scanner.isTerminated || text.trimEnd().endsWith(' seconds') ? text : null;
    }
    return null;
  }

  /** The state that an electronic line belongs to: a new one if the current one has its results. */
  electronicState(): GroundState {
    return this.state.hasEnergies || this.state.hasForces ? this.newState() : this.state;
  }

  newState(): GroundState {
    return (this.state = emptyState());
  }

  /** Gives the current state the details that were printed since the one before. */
  attachDetails(): void {
    this.state.details = this.details;
    this.details = emptyDetails();
  }

  noteResult(): void {
    this.log.firstResult ??= this.state;
    this.log.lastResult = this.state;
  }

  /** Null, with a warning, for a field that overflowed or is no number. */
  number(word: string | undefined, what: string): number | null {
    const value = parseNumber(word ?? '');
    if (value === null) this.reportLost(what);
    return value;
  }

  reportLost(what: string): void {
    const message = `${what} is lost: the log has asterisks, NaN or no readable value there.`;
    this.diagnostics.warning('LOST_VALUE', message, this.scanner);
  }
}

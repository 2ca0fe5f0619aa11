import { badInput, UserError } from '../errors.js';
import { fromUnit } from '../units.js';
import type { BandSet } from './band-set.js';
import { broadened, countedUpTo, REACH, type States } from './broadening.js';
import { evenGrid, stepOf } from './curves.js';
import { checkDosRequest, DosSet, fromFirst, type DosRequest, type IntegralOrigin } from './dos-set.js';
import { stateNotes, type ElectronicState } from './electronic-state.js';
import { describeRange, fermiNotes, inEv, referenceOf, zeroNotes, type EnergyReference } from './energy-zero.js';
import type { SpinCurves } from './spin.js';

export const USUAL_SIGMA = fromUnit(0.1, 'EV');

const MARGIN_SIGMAS = 6;
const POINTS_PER_SIGMA = 4;
const USUAL_POINTS = { least: 1001, most: 200_001 };

/** The states of each spin, weighted by their k-points. */
export function statesOf({ kPoints, channels }: BandSet): States[] {
  if (!kPoints.weights)
    throw new UserError('NOT_AVAILABLE', 'A DOS is computed from eigenvalues.dat: BandStructure.dat has no weights.');
  const capacities = kPoints.weights.map((weight) => (2 * weight) / channels.length);
  return channels.map(({ energies }) => ({ energies, capacities }));
}

/** Enough points to resolve Gaussians of that width. */
export function pointsFor(span: number, sigma: number): number {
  return Math.min(USUAL_POINTS.most, Math.max(USUAL_POINTS.least, Math.ceil((POINTS_PER_SIGMA * span) / sigma) + 1));
}

/** A Gaussian for each eigenvalue. */
export class ComputedDos extends DosSet {
  readonly source = 'EIGENVALUES';
  readonly sigma: number;
  readonly grid: Float64Array;
  readonly reference: EnergyReference;
  readonly fermiEnergies: readonly number[];
  readonly isOfPath: boolean;
  override readonly state: ElectronicState;
  readonly cost: number;
  readonly #states: readonly States[];
  #densities: SpinCurves | undefined;
  #counts: SpinCurves | undefined;

  constructor(bands: BandSet, request: DosRequest = {}) {
    super();
    checkDosRequest(request);
    this.#states = statesOf(bands);
    this.state = bands.state;
    this.fermiEnergies = bands.fermiEnergies;
    this.isOfPath = bands.kPoints.isPath;
    this.reference = referenceOf(request.zero ?? 'FERMI', bands.fermiEnergies, bands.gap());
    const { extent } = bands;
    const rangeFor = (sigma: number): [number, number] => [
      request.min == null ? extent[0] - MARGIN_SIGMAS * sigma : request.min + this.reference.energy,
      request.max == null ? extent[1] + MARGIN_SIGMAS * sigma : request.max + this.reference.energy,
    ];
    const [low, high] = rangeFor(USUAL_SIGMA);
    this.sigma = request.sigma ?? Math.max(USUAL_SIGMA, request.points ? (high - low) / (request.points - 1) : 0);
    const [min, max] = rangeFor(this.sigma);
    if (!(min < max))
      throw badInput(`That range is empty: the states lie from ${describeRange(extent, this.reference)}.`);
    this.grid = evenGrid(min, max, request.points ?? pointsFor(max - min, this.sigma));
    const reached = Math.min(this.grid.length, 1 + (2 * REACH * this.sigma) / stepOf(this.grid));
    this.cost = this.grid.length + bands.stateCount * reached;
  }

  get notes(): string[] {
    const notes = [...stateNotes(this.state), ...zeroNotes(this.reference), ...fermiNotes(this.fermiEnergies)];
    if (this.isOfPath)
      notes.push(
        "The k-points are a path, not a mesh, so this is not the crystal's DOS, and the Fermi level is that of the path. Take the DOS from a run on a mesh.",
      );
    const step = stepOf(this.grid);
    if (step > 1.5 * this.sigma)
      notes.push(
        `The step of ${inEv(step)} is wider than sigma, so peaks can fall between points. The integral is exact.`,
      );
    return notes;
  }

  densities(): SpinCurves {
    return (this.#densities ??= this.#states.map((states) => broadened(states, this.grid, this.sigma)));
  }

  counts(from: IntegralOrigin): SpinCurves {
    this.#counts ??= this.#states.map((states) => countedUpTo(states, this.grid, this.sigma));
    return from === 'BOTTOM' ? this.#counts : this.#counts.map(fromFirst);
  }
}

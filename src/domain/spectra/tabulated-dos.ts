import { badInput, UserError } from '../errors.js';
import type { BandSet } from './band-set.js';
import { addTo, evenGrid, resample, SAME_ENERGY } from './curves.js';
import type { AtomEntry, DosFiles } from './dos-files.js';
import { checkDosRequest, DosSet, fromFirst, type DosRequest, type IntegralOrigin } from './dos-set.js';
import { stateNotes, type ElectronicState } from './electronic-state.js';
import {
  describeRange,
  fermiNotes,
  haveSameLevels,
  referenceOf,
  zeroNotes,
  type EnergyReference,
} from './energy-zero.js';
import { isAsFine, resolutionFor, type Orbital } from './orbitals.js';
import type { SpinCurves } from './spin.js';

const LISTED = 6;

export function listOfAtoms(atoms: readonly number[]): string {
  const more = atoms.length > LISTED ? ` and ${atoms.length - LISTED} more` : '';
  return `${atoms.length === 1 ? 'atom' : 'atoms'} ${atoms.slice(0, LISTED).join(', ')}${more}`;
}

/** The DOS that a run's files hold. `min` and `max` crop it, and `points` resamples it. */
export class TabulatedDos extends DosSet {
  readonly source = 'FILES';
  readonly sigma: number | null;
  readonly grid: Float64Array;
  readonly reference: EnergyReference;
  readonly fermiEnergies: readonly number[];
  readonly isOfPath: boolean;
  override readonly state: ElectronicState;
  readonly notes: string[];
  readonly cost: number;

  /** `bands` give the valence band maximum. */
  static async load(files: DosFiles, bands: BandSet | null = null, request: DosRequest = {}): Promise<TabulatedDos> {
    return new TabulatedDos(files, await files.gridsOf(0), bands, request);
  }

  private constructor(
    readonly files: DosFiles,
    private readonly written: SpinCurves,
    bands: BandSet | null,
    request: DosRequest,
  ) {
    super();
    checkDosRequest(request);
    const { axes, sigma, notes, state } = files.record;
    const [{ fermiEnergies, range }] = axes;
    const isOfBands = bands !== null && haveSameLevels(bands.fermiEnergies, fermiEnergies);
    this.sigma = sigma;
    this.fermiEnergies = fermiEnergies;
    this.reference = referenceOf(request.zero ?? 'FERMI', fermiEnergies, bands?.gap() ?? null);
    this.isOfPath = isOfBands && bands.kPoints.isPath;
    this.state = state ?? 'GROUND';
    this.notes = [...stateNotes(this.state), ...notes, ...zeroNotes(this.reference), ...fermiNotes(fermiEnergies)];
    if (this.isOfPath)
      this.notes.push("The files were made from a path of k-points, so this is not the crystal's DOS.");
    if (this.reference.zero === 'VBM' && !isOfBands)
      this.notes.push('The valence band maximum is that of eigenvalues with another Fermi level than the DOS files.');

    const min = request.min == null ? range[0] : request.min + this.reference.energy;
    const max = request.max == null ? range[1] : request.max + this.reference.energy;
    const [low, high] = [Math.max(min, range[0]), Math.min(max, range[1])];
    const covered = `The DOS files cover ${describeRange(range, this.reference)}`;
    this.grid = request.points
      ? evenGrid(low, high, request.points)
      : written[0].filter((energy) => energy >= low - SAME_ENERGY && energy <= high + SAME_ENERGY);
    if (!(low < high) || this.grid.length < 2) throw badInput(`${covered}, with no two points in that range.`);
    if (low - min > SAME_ENERGY || max - high > SAME_ENERGY)
      this.notes.push(`${covered}, so the range is cut to that.`);
    if (request.points)
      this.notes.push("The files' values are interpolated linearly. With `sigma` the DOS is computed anew.");
    else if (Math.abs(written[0][0] - written.at(-1)![0]) > SAME_ENERGY)
      this.notes.push(
        'The spins were written on different energies: spin down is interpolated linearly onto those of spin up.',
      );
    this.cost = this.grid.length + written[0].length;
  }

  densities(): SpinCurves | null {
    const { total } = this.files.record;
    return total && this.#onGrid(this.written, total.densities);
  }

  counts(from: IntegralOrigin): SpinCurves | null {
    const { total } = this.files.record;
    if (!total) return null;
    const counts = this.#onGrid(this.written, total.integrals);
    if (from === 'WINDOW') return counts.map(fromFirst);
    return total.statesBelow?.map((below, spin) => counts[spin].map((count) => count + below)) ?? null;
  }

  /** Why the files cannot give the whole sum over these atoms; null if they can. */
  obstacleTo(atoms: readonly number[], orbitals: readonly Orbital[]): string | null {
    const { entries } = this.files;
    const lacking = atoms.filter((atom) => !entries.has(atom));
    if (lacking.length > 0)
      return `There is no readable projected DOS file for ${listOfAtoms(lacking)}, so the sum would be incomplete. Choose from ${listOfAtoms([...entries.keys()])}.`;
    const needed = resolutionFor(orbitals);
    const coarse = atoms.filter((atom) => !isAsFine(entries.get(atom)!.resolution, needed));
    if (coarse.length > 0)
      return `The projected DOS of ${listOfAtoms(coarse)} is not resolved by ${needed === 'L' ? 'l' : 'm'}.`;
    return null;
  }

  /** Summed over atoms, by their numbers, and orbitals. */
  async projected(atoms: readonly number[], orbitals: readonly Orbital[]): Promise<SpinCurves> {
    return this.requireWhole(await this.partlyProjected(atoms, orbitals));
  }

  /** NaN at the energies that not every one of their files covers. */
  async partlyProjected(atoms: readonly number[], orbitals: readonly Orbital[]): Promise<SpinCurves> {
    const obstacle = this.obstacleTo(atoms, orbitals);
    if (obstacle) throw new UserError('NOT_AVAILABLE', obstacle);
    const byAxis = new Map<number, AtomEntry[]>();
    for (const atom of atoms) {
      const entry = this.files.entries.get(atom)!;
      if (!byAxis.get(entry.axis)?.push(entry)) byAxis.set(entry.axis, [entry]);
    }
    const sums = this.fermiEnergies.map(() => new Float64Array(this.grid.length));
    for (const [axis, entries] of byAxis) {
      const grids = axis === 0 ? this.written : await this.files.gridsOf(axis);
      const [low, high] = this.files.record.axes[axis].range;
      const isCovered = (at: number): boolean =>
        this.grid[at] >= low - SAME_ENERGY && this.grid[at] <= high + SAME_ENERGY;
      for (const [spin, curve] of this.#onGrid(grids, await this.files.sum(entries, orbitals)).entries())
        addTo(
          sums[spin],
          curve.map((value, at) => (isCovered(at) ? value : NaN)),
        );
    }
    return sums;
  }

  #onGrid(grids: SpinCurves, curves: SpinCurves): SpinCurves {
    return curves.map((curve, spin) => resample(grids[spin], curve, this.grid));
  }
}

import type { ArraySource } from '../arrays/array-source.js';
import type { Dataset } from '../run/dataset.js';
import { addTo } from './curves.js';
import type { ElectronicState } from './electronic-state.js';
import { RESOLUTIONS, type Orbital, type Resolution } from './orbitals.js';
import type { SpinCurves } from './spin.js';

/** The energies that some files share. Each spin has its own, since each was shifted by its own Fermi level. */
export interface DosAxis {
  readonly fermiEnergies: readonly number[];
  readonly count: number;
  /** Where its absolute energies start in `energies`, spin after spin. */
  readonly offset: number;
  /** The range that all its spins cover. */
  readonly range: readonly [number, number];
}

export interface TotalDos {
  readonly densities: SpinCurves;
  readonly integrals: SpinCurves;
  /** What each integral lacks of the states under its window; null where that is not known. */
  readonly statesBelow: readonly number[] | null;
}

/** The projected DOS of one atom. */
export interface AtomEntry {
  readonly atom: number;
  /** Its place in `axes`. */
  readonly axis: number;
  readonly resolution: Resolution;
  readonly maxL: number;
  /** Where its columns start in `projections`: the total first, and each with one curve for each spin. */
  readonly offset: number;
}

export interface DosFilesRecord {
  /** The first is that of the total, or else of the first atom. */
  readonly axes: readonly DosAxis[];
  readonly energies: ArraySource;
  readonly total: TotalDos | null;
  /** As `packEntries` gives them. */
  readonly entries: Float64Array;
  readonly projections: ArraySource;
  readonly sigma: number | null;
  /** GROUND if absent. */
  readonly state?: ElectronicState;
  /** What had to be assumed in reading them. */
  readonly notes: readonly string[];
}

const ENTRY_LENGTH = 5;

export function packEntries(entries: readonly AtomEntry[]): Float64Array {
  return Float64Array.from(
    entries.flatMap(({ atom, axis, resolution, maxL, offset }) => [
      atom,
      axis,
      RESOLUTIONS.indexOf(resolution),
      maxL,
      offset,
    ]),
  );
}

/** The columns that make up an orbital, from `first` up to `end`; none where the atom's basis lacks it. */
function columnsOf({ resolution, maxL }: AtomEntry, { l, m }: Orbital): [first: number, end: number] {
  if (l === null) return [0, 1];
  if (l > maxL) return [0, 0];
  if (resolution === 'L') return [1 + l, 2 + l];
  return m === null ? [1 + l * l, 1 + (l + 1) ** 2] : [1 + l * l + l + m, 2 + l * l + l + m];
}

/** A run's DOS files, in Ha and states per Ha. An atom's numbers are read only when they are asked for. */
export class DosFiles implements Dataset {
  static readonly KIND = 'dos';
  readonly kind = DosFiles.KIND;
  readonly name = 'FILES';
  /** By rising atom number. */
  readonly entries = new Map<number, AtomEntry>();

  constructor(readonly record: DosFilesRecord) {
    for (let at = 0; at < record.entries.length; at += ENTRY_LENGTH) {
      const [atom, axis, resolution, maxL, offset] = record.entries.subarray(at, at + ENTRY_LENGTH);
      this.entries.set(atom, { atom, axis, resolution: RESOLUTIONS[resolution], maxL, offset });
    }
  }

  /** The absolute energies of each spin. */
  async gridsOf(axis: number): Promise<SpinCurves> {
    const { fermiEnergies, count, offset } = this.record.axes[axis];
    const energies = await this.record.energies.read(offset, offset + count * fermiEnergies.length);
    return fermiEnergies.map((_, spin) => energies.subarray(spin * count, (spin + 1) * count));
  }

  /** The sum over orbitals of atoms that share an axis, on that axis. Their files have to be fine enough. */
  async sum(entries: readonly AtomEntry[], orbitals: readonly Orbital[]): Promise<SpinCurves> {
    const { fermiEnergies, count } = this.record.axes[entries[0].axis];
    const sum = new Float64Array(count * fermiEnergies.length);
    for (const entry of entries) {
      for (const orbital of orbitals) {
        const [first, end] = columnsOf(entry, orbital).map((column) => entry.offset + column * sum.length);
        const values = await this.record.projections.read(first, end);
        for (let at = 0; at < values.length; at += sum.length) addTo(sum, values.subarray(at));
      }
    }
    return fermiEnergies.map((_, spin) => sum.subarray(spin * count, (spin + 1) * count));
  }

  toRecord(): DosFilesRecord {
    return this.record;
  }
}

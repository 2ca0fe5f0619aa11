import { createHash } from 'node:crypto';
import type { ArraySink, ArrayWriter } from '../../domain/arrays/array-source.js';
import { packEntries, type AtomEntry, type DosAxis, type DosFilesRecord } from '../../domain/spectra/dos-files.js';
import type { DosFile } from '../../formats/spectra/dos.js';
import { levelsOf } from './total-dos.js';

/** In values. Smaller atoms share a chunk, as each chunk costs a file and a sync. */
const SMALLEST_CHUNK = 8192;

export function rangeOf({ spins }: DosFile): [number, number] {
  return [
    Math.max(...spins.map(({ energies }) => energies[0])),
    Math.min(...spins.map(({ energies }) => energies.at(-1)!)),
  ];
}

/** Passes DOS files on to a sink one by one, keeping only an index of them. */
export class DosWriter {
  readonly axes: DosAxis[] = [];
  readonly #axisByDigest = new Map<string, number>();
  readonly #entries: AtomEntry[] = [];
  readonly #energies: ArrayWriter;
  #projections: ArrayWriter | undefined;
  #energyCount = 0;
  #projectionCount = 0;

  constructor(private readonly sink: ArraySink) {
    this.#energies = sink.open('f64');
  }

  /** The place in `axes` of a file's energies, which are stored once for all the files that share them. */
  async addAxis(file: DosFile): Promise<number> {
    const fermiEnergies = levelsOf(file);
    const hash = createHash('sha1').update(fermiEnergies.join());
    for (const { energies } of file.spins) hash.update(energies);
    const digest = hash.digest('base64');
    if (!this.#axisByDigest.has(digest)) {
      const count = file.spins[0].energies.length;
      this.#axisByDigest.set(digest, this.axes.length);
      this.axes.push({ fermiEnergies, count, offset: this.#energyCount, range: rangeOf(file) });
      for (const { energies } of file.spins) await this.#energies.append(energies);
      this.#energyCount += count * file.spins.length;
    }
    return this.#axisByDigest.get(digest)!;
  }

  /** Gives the place of its axis. Chunks are cut to the first atom's size, so that like atoms straddle none. */
  async addAtom(atom: number, file: DosFile): Promise<number> {
    const { spins, resolution, maxL } = file;
    const axis = await this.addAxis(file);
    const size = spins.length * spins[0].densities.length * spins[0].energies.length;
    this.#projections ??= this.sink.open('f64', size * Math.ceil(SMALLEST_CHUNK / size));
    this.#entries.push({ atom, axis, resolution, maxL, offset: this.#projectionCount });
    for (const column of spins[0].densities.keys())
      for (const { densities } of spins) await this.#projections.append(densities[column]);
    this.#projectionCount += size;
    return axis;
  }

  async close(): Promise<Pick<DosFilesRecord, 'axes' | 'energies' | 'entries' | 'projections'>> {
    return {
      axes: this.axes,
      energies: await this.#energies.close(),
      entries: packEntries(this.#entries),
      projections: await (this.#projections ?? this.sink.open('f64')).close(),
    };
  }
}

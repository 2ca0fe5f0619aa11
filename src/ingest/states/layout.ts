import type { Structure } from '../../domain/structure/structure.js';
import { Diagnostics } from '../../formats/diagnostics.js';
import { readBytes } from '../../formats/input-file.js';
import { countCoefficients } from '../../formats/states/coefficients.js';
import type { RunReading } from '../subject.js';
import { processFiles } from './process-files.js';

const LOG_HEAD_BYTES = 1 << 18;

/** What the coefficients of a state are those of. */
export interface Layout {
  /** Where each atom's coefficients start, and then how many there are. */
  readonly orbitalOffsets: Int32Array;
  /** Why they are not those of the ion files' orbitals; null if they may be. */
  readonly problem: string | null;
}

/** The log is asked too, since the input may have been cut down for PostProcessCQ. */
function supportFunctionsOf({ folder, calculation: { run, log } }: RunReading): 'BLIPS' | 'MULTI_SITE' | 'ON_SITE' {
  const file = log && folder.file(log.file);
  const head = file ? readBytes(file, 0, LOG_HEAD_BYTES).toString('latin1') : '';
  if (/^blip/i.test(run.parameters.text('Basis.BasisSet') ?? '') || head.includes('represented with blip basis'))
    return 'BLIPS';
  return run.parameters.logical('Basis.MultisiteSF') || head.includes('Multi-site SFs used') ? 'MULTI_SITE' : 'ON_SITE';
}

/** Null unless the files give like atoms as many coefficients, and none fewer than it has support functions. */
function writtenOffsets(reading: RunReading, structure: Structure, spin: number | null): Int32Array | null {
  // Faults in the files are reported when their states are read.
  const diagnostics = new Diagnostics();
  const files = processFiles({ ...reading, diagnostics }, { spin, isOverlap: false });
  const counts = files && diagnostics.attempt(files[0].name, () => countCoefficients(files));
  if (!counts) return null;
  const offsets = new Int32Array(structure.atomCount + 1);
  const ofSpecies: number[] = [];
  for (const [atom, species] of structure.speciesIndices.entries()) {
    const count = counts.get(atom + 1) ?? 0;
    if (count !== (ofSpecies[species] ??= count) || count < structure.species[species].orbitalCount!) return null;
    offsets[atom + 1] = offsets[atom] + count;
  }
  return offsets;
}

/** Whether some species has fewer support functions than its ion file has orbitals. */
function isContracted({ species }: Structure): boolean {
  return species.some(({ orbitals, orbitalCount }) => (orbitals?.length ?? 0) > (orbitalCount ?? Infinity));
}

/**
 * Where support functions are sums of orbitals, CONQUEST 1.4 writes the coefficients of the sums, and later versions
 * those of the orbitals. The files tell which by their length, or else the version does. `spins` are the files' suffixes.
 */
export function layoutOf(reading: RunReading, structure: Structure, spins: readonly (number | null)[]): Layout {
  const own = structure.orbitalOffsets!;
  const kind = supportFunctionsOf(reading);
  const problemOf = (basis: string): string =>
    `The run used ${basis}, so its coefficients are not those of the ion files' orbitals.`;
  if (kind === 'BLIPS') return { orbitalOffsets: own, problem: problemOf('blips') };
  if (kind === 'ON_SITE' && !isContracted(structure)) return { orbitalOffsets: own, problem: null };
  const written = spins.reduce<Int32Array | null>(
    (found, spin) => found ?? writtenOffsets(reading, structure, spin),
    null,
  );
  if (written && written.at(-1)! > own.at(-1)!) return { orbitalOffsets: written, problem: null };
  const writesOrbitals = /^v?(?:1\.(?:[5-9]|\d\d)|[2-9])/.test(reading.calculation.run.conquestVersion ?? '');
  if (kind === 'ON_SITE' || writesOrbitals) return { orbitalOffsets: own, problem: null };
  return {
    orbitalOffsets: own,
    problem: `${problemOf('multi-site support functions')} CONQUEST writes those from version 1.5.`,
  };
}

import type { BandSet } from '../../domain/spectra/band-set.js';
import { DosFiles } from '../../domain/spectra/dos-files.js';
import { haveSameLevels } from '../../domain/spectra/energy-zero.js';
import { RESOLUTIONS } from '../../domain/spectra/orbitals.js';
import { FormatError } from '../../formats/format-error.js';
import { atomOfDosFile, parseDos } from '../../formats/spectra/dos.js';
import { readIfPresent } from '../calculation/run-files.js';
import type { RunReading } from '../subject.js';
import { DosDoubts, type NamedDos } from './dos-doubts.js';
import { DosWriter, rangeOf } from './dos-writer.js';
import { electronsOf, misfit, requireFileOfRun, stateOfRun } from './fit.js';
import { levelsOf, totalDosOf } from './total-dos.js';

const TOTAL_NAMES = ['DOS.dat', 'DOSout.dat'];

/** By rising atom number. */
function namesByAtom(fileNames: readonly string[]): [number, string[]][] {
  const names = new Map<number, string[]>();
  for (const name of fileNames) {
    const atom = atomOfDosFile(name);
    if (atom !== null) names.set(atom, [...(names.get(atom) ?? []), name]);
  }
  return [...names].sort(([a], [b]) => a - b);
}

function readDosFile(reading: RunReading, name: string, first: NamedDos | null): NamedDos | null {
  return readIfPresent(reading, name, (input) => {
    const file = parseDos(input);
    const place = { file: name, line: file.spins[0].fermiLine };
    const atom = atomOfDosFile(name);
    const atomCount = reading.calculation.run.initial?.atomCount;
    if (atom === 0) throw misfit(place, 'atoms count from 1');
    if (atom && atomCount && atom > atomCount)
      throw misfit(place, `it is for atom ${atom}, but the structure has ${atomCount}`);
    requireFileOfRun(reading, file.spins.length, place);
    if (first && first.spins.length !== file.spins.length)
      throw misfit(place, `it does not have the same number of spins as ${first.name}`);
    const [low, high] = rangeOf(file);
    if (!(low < high)) throw new FormatError(name, place.line, 'its two spins have no energy in common.');
    return { ...file, name, modifiedAt: input.modifiedAt };
  });
}

/** Of an atom's files, the finest among those of the same calculation as the first. */
function bestOf(files: readonly NamedDos[], first: NamedDos | null): NamedDos | undefined {
  const rank = (file: NamedDos): number =>
    RESOLUTIONS.indexOf(file.resolution) +
    (first && haveSameLevels(levelsOf(file), levelsOf(first)) ? RESOLUTIONS.length : 0);
  return files.toSorted((a, b) => rank(b) - rank(a))[0];
}

/** Holds the files of one atom in memory at a time. */
export async function readDosFiles(reading: RunReading, bands: BandSet | null): Promise<DosFiles | null> {
  const { fileNames } = reading.folder;
  const totals = TOTAL_NAMES.filter((name) => fileNames.includes(name));
  const total = totals.map((name) => readDosFile(reading, name, null)).find((file) => file !== null) ?? null;
  const writer = new DosWriter(reading.sink);
  const doubts = new DosDoubts(reading);
  if (total) await writer.addAxis(total);
  let first = total;
  for (const [atom, names] of namesByAtom(fileNames)) {
    const before = first;
    const file = bestOf(
      names.flatMap((name) => readDosFile(reading, name, before) ?? []),
      before,
    );
    if (!file) continue;
    doubts.checkAtom(atom, file, (first ??= file), (await writer.addAtom(atom, file)) === 0);
  }
  if (!first) return null;
  doubts.checkFirst(first, bands);
  const { totalMoment } = reading.calculation.run;
  const state = stateOfRun(reading);
  // DeltaSCF moves electrons between the spins after the Fermi level is found.
  const charges = { electrons: electronsOf(reading), moment: state === 'EXCITED' ? null : totalMoment };
  return new DosFiles({
    ...(await writer.close()),
    total: total && totalDosOf(total, bands, charges, doubts.notes),
    sigma: first.sigma,
    state,
    notes: [...doubts.notes],
  });
}

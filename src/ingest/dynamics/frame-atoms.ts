import { atomCountOf, type FramesRecord, type StressComputed } from '../../domain/dynamics/frames.js';
import type { StepTableRecord } from '../../domain/dynamics/step-table.js';
import type { Species } from '../../domain/structure/species.js';
import { Diagnostics } from '../../formats/diagnostics.js';
import { mdFrames } from '../../formats/dynamics/md-frames.js';
import type { InputFile } from '../../formats/input-file.js';
import { SpeciesList } from '../../formats/structure/species-list.js';
import { Scanner } from '../../formats/text/scanner.js';
import { flagOf, type Settings } from '../calculation/settings.js';
import { declaredSpecies, speciesTable } from '../calculation/species.js';
import { cutLabelsBeside } from '../structure/beside-input.js';
import type { RunReading } from '../subject.js';
import { FRAMES_NAME } from './md-frames.js';

type Atoms = Pick<FramesRecord, 'speciesIndices' | 'fixed'> & { readonly species: readonly Species[] };

/** By the species column of the first frame. What there is to say of the species has been said with the input. */
function atomsOfMdFrames(
  file: InputFile,
  { folder, species: named, calculation: { settings, log } }: RunReading,
): Atoms {
  const [first] = mdFrames(new Scanner(file), () => {});
  const diagnostics = new Diagnostics();
  const count = first.species.reduce((most, number) => Math.max(most, number));
  const declared = declaredSpecies({ folder, diagnostics }, settings, log);
  const species = speciesTable(declared, count, settings, named, diagnostics);
  return { species, speciesIndices: first.species.map((number) => number - 1), fixed: null };
}

/** By the names that start the first rows of atoms, which are labels cut to two letters. */
function atomsOfNamedRows(file: InputFile, atomCount: number, { folder, diagnostics, species }: RunReading): Atoms {
  const scanner = new Scanner(file);
  const list = new SpeciesList(scanner, diagnostics, species);
  while (list.atomCount < atomCount && scanner.nextContentLine()) {
    const name = /^\s*([A-Za-z]\S?)\s+[-\d.]/.exec(scanner.text())?.[1];
    if (name) list.add(name);
  }
  while (list.atomCount < atomCount) list.add('1');
  return { ...list.finish({ cutLabels: cutLabelsBeside(folder) }), fixed: null };
}

function atomsOf(table: StepTableRecord, reading: RunReading): Atoms {
  const { final } = reading.calculation.run;
  const atomCount = atomCountOf(table);
  if (final?.atomCount === atomCount) return final;
  if (final) {
    const message = `Its frames have ${atomCount} atoms, but the run's structure has ${final.atomCount}. Is it from an earlier run in this folder?`;
    reading.diagnostics.warning('STALE_FILE', message, { file: table.file });
  }
  const file = reading.folder.file(table.file)!;
  return table.file === FRAMES_NAME ? atomsOfMdFrames(file, reading) : atomsOfNamedRows(file, atomCount, reading);
}

function stressComputed(settings: Settings): StressComputed {
  if (flagOf(settings, 'AtomMove.CalcStress', true) === false) return 'NONE';
  return flagOf(settings, 'AtomMove.FullStress', false) ? 'FULL' : 'DIAGONAL';
}

/** Says which atoms a table of frames holds: those of the run's structure, wherever it has as many. */
export function withAtoms(table: StepTableRecord, reading: RunReading): FramesRecord {
  const { species, speciesIndices, fixed } = atomsOf(table, reading);
  return {
    table,
    species: species.map((each) => each.toRecord()),
    speciesIndices,
    fixed,
    stressComputed: stressComputed(reading.calculation.settings),
  };
}

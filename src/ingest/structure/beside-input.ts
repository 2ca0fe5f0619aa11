import { normalize } from 'node:path';
import type { Species } from '../../domain/structure/species.js';
import { Structure } from '../../domain/structure/structure.js';
import { Diagnostics } from '../../formats/diagnostics.js';
import type { InputFile } from '../../formats/input-file.js';
import type { CutLabels, StructureReadOptions } from '../../formats/structure/codec.js';
import { readCoordinates, WRITTEN_IN_BOHR } from '../../formats/structure/conquest.js';
import { readPdb } from '../calculation/initial-geometry.js';
import { INPUT_NAME, type Reading } from '../calculation/run-files.js';
import { flagOf, readSettings, unitOf, type Settings } from '../calculation/settings.js';
import { declaredSpecies, speciesTable } from '../calculation/species.js';
import type { RunFolder } from '../run-folder.js';

function reportUse(file: InputFile, settings: Settings, diagnostics: Diagnostics): void {
  const named = settings.parameters.text('IO.Coordinates');
  const place = { file: file.name };
  if (WRITTEN_IN_BOHR.test(file.name)) {
    diagnostics.info(
      'FORM_FROM_INPUT',
      `Its form and species are those of ${INPUT_NAME}. CONQUEST writes it in bohr.`,
      place,
    );
  } else if (named && normalize(named) === file.name) {
    diagnostics.info('FORM_FROM_INPUT', `Its unit, form and species are those of ${INPUT_NAME}.`, place);
  } else {
    const message = `Its unit (${unitOf(settings) === 'BOHR' ? 'bohr' : 'Å'}), form and species are taken from the ${INPUT_NAME} beside it, although that input names ${named ?? 'no file'}.`;
    diagnostics.warning('ASSUMED_FORM', message, place);
  }
}

/** Those of the folder's input. Its faults are not the structure file's, so nothing is reported or kept. */
export function cutLabelsBeside(folder: RunFolder): CutLabels {
  const diagnostics = new Diagnostics();
  const reading: Reading = {
    folder: { fileNames: folder.fileNames, file: (name) => folder.file(name), keep: () => {} },
    diagnostics,
  };
  const settings = readSettings(reading);
  const labels = new Map<string, string[]>();
  for (const { label, element } of speciesTable(
    declaredSpecies(reading, settings, null),
    0,
    settings,
    undefined,
    diagnostics,
  )) {
    const name = label.slice(0, 2);
    if (element) labels.set(name, [...new Set([...(labels.get(name) ?? []), element])]);
  }
  return diagnostics.all.some(({ code }) => code === 'DOUBTFUL_ELEMENT') ? new Map() : labels;
}

/** A coordinates or PDB file, as CONQUEST would read it with the input beside it. The options outrank the input. */
export function framesBesideInput(
  file: InputFile,
  isPdb: boolean,
  reading: Reading,
  options: StructureReadOptions,
): Iterable<Structure> | null {
  const { folder, diagnostics } = reading;
  if (!folder.file(INPUT_NAME)) return null;
  const settings = readSettings(reading);
  if (!settings.known) return null;
  const declared = declaredSpecies(reading, settings, null);
  const tableOf = (count: number): Species[] => speciesTable(declared, count, settings, options.species, diagnostics);
  if (isPdb) {
    const labels = declared.map(({ label }) => label ?? '');
    const geometry = readPdb(file, { ...reading, settings, labels, log: null, cellWasCut: false });
    return [new Structure({ ...geometry, species: tableOf(0) })];
  }
  if (options.unit === undefined && options.fractional === undefined) reportUse(file, settings, diagnostics);
  const unit = options.unit ?? (WRITTEN_IN_BOHR.test(file.name) ? 'BOHR' : unitOf(settings));
  const fractional = options.fractional ?? flagOf(settings, 'IO.FractionalAtomicCoords', true)!;
  return readCoordinates(file, diagnostics, { unit, fractional }, tableOf);
}

import { matrixOf } from '../../domain/math/matrix.js';
import { vectorOf } from '../../domain/math/vector.js';
import { Cell } from '../../domain/structure/cell.js';
import type { LengthUnit } from '../../domain/units.js';
import {
  geometryFromCoordinates,
  looksLikeCoordinates,
  parseCoordinates,
  seemsFractional,
  wrapInto,
  type CoordinatesFile,
  type Geometry,
} from '../../formats/conquest/coordinates.js';
import type { AtomTable, ConquestLog } from '../../formats/conquest/log/record.js';
import { parsePdb } from '../../formats/conquest/pdb.js';
import { Diagnostics } from '../../formats/diagnostics.js';
import type { InputFile } from '../../formats/input-file.js';
import { hasLengths, LOG_TOLERANCE, sameAtoms, samePlacement, samePositions } from './compare-geometry.js';
import { isKnownAs, readIfPresent, unnamedFiles, type Reading } from './run-files.js';
import { flagOf, unitOf, type Settings } from './settings.js';

export interface GeometryReading extends Reading {
  readonly settings: Settings;
  readonly log: ConquestLog | null;
  readonly labels: readonly string[];
  /** Whether CONQUEST warned that it kept only the diagonal of the cell. */
  readonly cellWasCut: boolean;
}

export interface InitialGeometry {
  readonly geometry: Geometry;
  /** Where it was read. */
  readonly file: string;
  /** The form of the coordinates, which the files that CONQUEST writes keep. */
  readonly fractional: boolean | null;
}

/** Relative; more than four decimals of each length leave open. */
const VOLUME_TOLERANCE = 2e-4;

/** Null where the cell is not right-angled, since the log does not give its angles. */
export function geometryOfTable({ lengths, isRightAngled, positions, speciesIndices }: AtomTable): Geometry | null {
  if (!isRightAngled) return null;
  const cell = Cell.orthorhombic(...lengths);
  return { cell, positions: wrapInto(cell, positions), speciesIndices, fixed: null };
}

/** A restarted MD run prints where it took up, which is not where it began. */
function agreesWithLog(geometry: Geometry, { log, settings }: GeometryReading): boolean {
  if (!log) return true;
  const { lengths, volume, atoms } = log.header;
  if (atoms && !sameAtoms(geometry.speciesIndices, atoms.speciesIndices)) return false;
  if (flagOf(settings, 'AtomMove.RestartRun', false)) return true;
  if (lengths && !hasLengths(geometry, lengths)) return false;
  if (volume && Math.abs(geometry.cell.volume / volume - 1) > VOLUME_TOLERANCE) return false;
  return !atoms || samePositions(geometry, atoms.positions, LOG_TOLERANCE);
}

function readCoordinates(file: InputFile, { diagnostics, cellWasCut }: GeometryReading): CoordinatesFile {
  const coordinates = parseCoordinates(file, diagnostics);
  if (!cellWasCut) return coordinates;
  const message =
    'This cell is not orthorhombic, and CONQUEST kept only its diagonal. The stored structure has the cell that CONQUEST used.';
  diagnostics.warning('CELL_CUT_TO_DIAGONAL', message, { file: file.name });
  const cell = matrixOf((row) => vectorOf((axis) => (row === axis ? coordinates.cell[row][axis] : 0)));
  return { ...coordinates, cell };
}

export function readPdb(file: InputFile, { settings, labels, diagnostics }: GeometryReading): Geometry {
  const pdb = parsePdb(file, { labels, alternateLocation: settings.parameters.text('IO.PdbAltLoc') });
  if (pdb.angles.some((angle) => angle !== null && angle !== 90)) {
    const message = 'CONQUEST ignores the angles of CRYST1. The structure is in the right-angled cell that it uses.';
    diagnostics.warning('CELL_CUT_TO_DIAGONAL', message, { file: file.name });
  }
  return geometryFromCoordinates(pdb, { unit: 'ANGSTROM', fractional: false });
}

function fromNamedFile(name: string, reading: GeometryReading): InitialGeometry | null {
  const { settings, folder } = reading;
  return readIfPresent(reading, name, (file) => {
    const isPdb = flagOf(settings, 'IO.PdbIn', false);
    const fractional = !isPdb && flagOf(settings, 'IO.FractionalAtomicCoords', true) !== false;
    const geometry = isPdb
      ? readPdb(file, reading)
      : geometryFromCoordinates(readCoordinates(file, reading), { unit: unitOf(settings), fractional });
    folder.keep(file, 'COORDINATES');
    return { geometry, file: file.name, fractional };
  });
}

/** The file, in whichever unit and form make it the structure that the log describes. */
function fitToLog(file: InputFile, units: readonly LengthUnit[], reading: GeometryReading): InitialGeometry | null {
  const coordinates = readCoordinates(file, reading);
  const likely = reading.settings.parameters.logical('IO.FractionalAtomicCoords') ?? seemsFractional(coordinates);
  for (const fractional of [likely, !likely]) {
    for (const unit of units) {
      const geometry = geometryFromCoordinates(coordinates, { unit, fractional });
      if (agreesWithLog(geometry, reading)) return { geometry, file: file.name, fractional };
    }
  }
  return null;
}

/** With no name to go by: the file that fits the log, or the only one there is. */
function fromUnnamedFile(reading: GeometryReading): InitialGeometry | null {
  const { folder, diagnostics, log, settings } = reading;
  const files = unnamedFiles(folder).filter((file) => isKnownAs(file, looksLikeCoordinates));
  const header = log?.header;
  if (files.length > 1 && !header?.atoms) {
    const message = `No input says which of ${files.map(({ name }) => name).join(', ')} holds the coordinates, so none is read.`;
    diagnostics.warning('AMBIGUOUS_COORDINATES', message);
    return null;
  }
  const unit = header?.lengthUnit ?? unitOf(settings);
  const units: LengthUnit[] = header?.lengths ? [unit, unit === 'BOHR' ? 'ANGSTROM' : 'BOHR'] : [unit];
  for (const file of files) {
    const found = diagnostics.attempt(file.name, () => fitToLog(file, units, reading));
    if (!found) continue;
    folder.keep(file, 'COORDINATES');
    if (!header?.atoms) {
      const form = found.fractional ? 'fractional' : 'Cartesian';
      const lengths = header?.lengthUnit ? "the log's length unit" : unit === 'BOHR' ? 'bohr' : 'Å';
      const message = `No input names this file or gives its form, so it is read as ${form} coordinates in ${lengths}. Add the Conquest_input to be sure.`;
      diagnostics.warning('ASSUMED_FORM', message, { file: file.name });
    }
    return found;
  }
  if (files.length > 0 && header?.lengths) {
    const message = `${files.map(({ name }) => name).join(', ')} does not hold the structure that ${log?.file} describes, and is left out.`;
    diagnostics.warning('STALE_FILE', message, { file: files[0].name });
  }
  return null;
}

/** Without its coordinates file: `coord_next.dat` if that is where the run started, else the log's own table. */
function fromOutput(reading: GeometryReading, isStatic: boolean): InitialGeometry | null {
  const { log, diagnostics, folder } = reading;
  const atoms = log?.header.atoms;
  const next = folder.file('coord_next.dat');
  const quiet = { ...reading, cellWasCut: false, diagnostics: new Diagnostics() };
  const canTell = atoms || (isStatic && (!log || log.finished));
  const found = next && canTell ? quiet.diagnostics.attempt(next.name, () => fitToLog(next, ['BOHR'], quiet)) : null;
  if (found || !atoms || !atoms.isRightAngled) return found;
  const message = 'The starting structure comes from the log, which gives four decimals of a bohr and no move flags.';
  diagnostics.warning('STRUCTURE_FROM_LOG', message, { file: log.file });
  const geometry = diagnostics.attempt(log.file, () => geometryOfTable(atoms));
  return geometry && { geometry, file: log.file, fractional: null };
}

/** A static run ends by writing its positions. Where the log has no table, they show whether `named` has changed. */
function asComputed(named: InitialGeometry, reading: GeometryReading): InitialGeometry | null {
  const { log, settings, diagnostics } = reading;
  if (!log?.finished || log.header.atoms || log.testsForces || flagOf(settings, 'IO.PdbOut', false)) return null;
  const written = fromOutput(reading, true);
  if (!written || samePlacement(named.geometry, written.geometry, LOG_TOLERANCE)) return null;
  const message = `This is not the structure that the run wrote to ${written.file}. That structure is stored. Was this file changed after the run?`;
  diagnostics.warning('COORDINATES_EDITED', message, { file: named.file });
  return written;
}

/** The structure that the run started from. A coordinates file that the log contradicts is not it. */
export function readInitialGeometry(reading: GeometryReading, isStatic: boolean): InitialGeometry | null {
  const { settings, folder, diagnostics, log } = reading;
  const name = settings.parameters.text('IO.Coordinates');

  if (name && folder.file(name)) {
    const named = fromNamedFile(name, reading);
    if (named && agreesWithLog(named.geometry, reading)) return (isStatic && asComputed(named, reading)) || named;
    if (named) {
      const message = `This is not the structure that ${log?.file} describes, so it is left out. Was it, or the input's units, changed after the run?`;
      diagnostics.warning('COORDINATES_EDITED', message, { file: named.file });
    }
    return fromOutput(reading, isStatic);
  }
  const found = (name && !log?.header.atoms ? null : fromUnnamedFile(reading)) ?? fromOutput(reading, isStatic);
  const severity = found || log ? 'warning' : 'error';
  const message = name ? `The coordinates file ${name} is not there.` : 'IO.Coordinates names no coordinates file.';
  if (settings.input) diagnostics[severity]('MISSING_FILE', message, { file: settings.input.file });
  return found;
}

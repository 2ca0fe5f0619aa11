import type { RunData, RunFacts } from '../../domain/run/run.js';
import type { Species } from '../../domain/structure/species.js';
import type { Structure } from '../../domain/structure/structure.js';
import { toUnit } from '../../domain/units.js';
import type { ConquestLog } from '../../formats/conquest/log/record.js';
import { parseWarnings } from '../../formats/conquest/warnings.js';
import type { Diagnostics } from '../../formats/diagnostics.js';
import type { RunFolder } from '../run-folder.js';
import { readLog } from './choose-log.js';
import { kindOfRun, typeOfRun } from './kind.js';
import { resultsOfLog } from './log-results.js';
import { reportMethod } from './methods.js';
import { readIfPresent, type Reading } from './run-files.js';
import { flagOf, readSettings, withoutUnreadKeys, type Settings } from './settings.js';
import { declaredSpecies, speciesTable, type SpeciesIon } from './species.js';
import { outcomeOf } from './status.js';
import { stressOf } from './step-values.js';
import { readStructures, type Structures } from './structures.js';

export interface CalculationOptions {
  /** Element symbols by species number, from 1. They outrank what the files say. */
  readonly species?: ReadonlyMap<number, string>;
}

/** A run without its datasets, and what the readers of those need to know. */
export interface Calculation {
  /** Add datasets and diagnostics to make a `Run`. */
  readonly run: Required<Omit<RunData, 'datasets' | 'diagnostics'>>;
  /** With the parsed input and its blocks. */
  readonly settings: Settings;
  readonly log: ConquestLog | null;
  /** Whether the atoms moved by CONQUEST's MD loop: an MD run, or a relaxation by FIRE or quenched MD. */
  readonly isDynamics: boolean;
  /** The ion file of each declared species, in order; null where it is missing. */
  readonly ions: readonly (SpeciesIon | null)[];
}

/** Passes on CONQUEST's own warnings, and tells whether one of them is that it cut the cell to its diagonal. */
function reportWarnings(reading: Reading): boolean {
  const file = 'Conquest_warnings';
  const warnings = readIfPresent(reading, file, parseWarnings) ?? [];
  for (const { text, line, count } of warnings) {
    reading.diagnostics.warning('CONQUEST_WARNING', count > 1 ? `${text} (${count} times)` : text, { file, line });
  }
  return warnings.some(({ text }) => text.includes('Non-orthorhombic simulation cells are not supported'));
}

/** Warns of atoms nearer than any bond, which usually means a wrong length unit. */
export function reportCloseAtoms(structure: Structure, file: string | null, diagnostics: Diagnostics): void {
  const contacts = structure.closeContacts();
  if (!contacts) return;
  const { count, closest } = contacts;
  const others = count === 1 ? '' : `, the closest of ${count ?? 'very many'} such pairs`;
  const distance = toUnit(closest.distance, 'ANGSTROM').toFixed(3);
  const message = `Atoms ${closest.atoms.join(' and ')} are only ${distance} Å apart${others}. Is an atom doubled, or the length unit or form of the coordinates wrong?`;
  diagnostics.warning('CLOSE_ATOMS', message, { file });
}

/** `Diag.dk` makes the mesh depend on the cell, and then only the log gives it. */
function meshOfSettings(settings: Settings): number[] | null {
  const { parameters } = settings;
  const isOrderN = /^ordern/i.test(parameters.text('DM.SolutionMethod') ?? '');
  if (isOrderN || !flagOf(settings, 'Diag.MPMesh', false) || parameters.number('Diag.dk')) return null;
  return ['X', 'Y', 'Z'].map((axis) => parameters.number(`Diag.MPMesh${axis}`) ?? 1);
}

function factsOf(
  settings: Settings,
  log: ConquestLog | null,
  { steps, state }: Structures,
): Omit<RunFacts, 'kind' | 'status' | 'statusReason' | 'energies'> {
  const header = log?.header;
  const last = steps.at(-1);

  const spinPolarised = header?.spinPolarised ?? flagOf(settings, 'Spin.SpinPolarised', false);
  return {
    title: header?.title ?? (settings.parameters.text('IO.Title') || null),
    conquestVersion: header?.version ?? null,
    startedAt: header?.startedAt ?? null,
    wallTime: log?.wallTime ?? null,
    processes: header?.processes ?? null,
    functional: header?.functional ?? null,
    kMesh: header?.kMesh ?? meshOfSettings(settings),
    spinPolarised,
    energy: last?.energy ?? null,
    maxForce: last?.maxForce ?? null,
    stress: state ? stressOf(state, settings) : null,
    totalMoment: spinPolarised === false ? null : (state?.totalMoment ?? null),
  };
}

/** Reads the input, log, ion files and structures of a run. A file that cannot be read costs only what it held. */
export function readCalculation(folder: RunFolder, options: CalculationOptions, diagnostics: Diagnostics): Calculation {
  const reading = { folder, diagnostics };
  const written = readSettings(reading);
  const log = readLog(reading, written);
  const settings = log?.finished ? withoutUnreadKeys(written, diagnostics) : written;
  const isDynamics = typeOfRun(folder, settings, log) === 'MD';
  const kind = kindOfRun(folder, settings, log);
  const outcome = outcomeOf(reading, kind, settings, log);
  reportMethod(settings, log, diagnostics);
  const cellWasCut = reportWarnings(reading);

  const declared = declaredSpecies(reading, settings, log);
  const labels = declared.map(({ label }) => label ?? '');
  const speciesFor = (count: number): Species[] =>
    speciesTable(declared, count, settings, options.species, diagnostics);
  const structures = readStructures({ ...reading, settings, log, labels, cellWasCut }, kind, isDynamics, speciesFor);
  const { initial, final } = structures;
  if (initial) reportCloseAtoms(initial, structures.file, diagnostics);
  if (final && final.positions !== initial?.positions) reportCloseAtoms(final, null, diagnostics);

  const steps = kind === 'RELAXATION' ? structures.steps : [];
  const lacking = initial ? steps.filter(({ structure }) => !structure).length : 0;
  if (lacking > 0) {
    const message = `${lacking} of the ${steps.length} steps have no structure: no frame of a trajectory file could be matched to them.`;
    diagnostics.info('STEPS_WITHOUT_STRUCTURE', message, { file: log?.file });
  }
  const { parameters } = settings;
  const scfCycles = log?.scfCycles ?? [];
  const volume = final && !final.cell ? (log?.header.volume ?? null) : null;
  return {
    run: {
      kind,
      ...outcome,
      ...factsOf(settings, log, structures),
      ...resultsOfLog(log, kind, parameters),
      parameters,
      initial,
      final,
      volume,
      steps,
      scfCycles,
    },
    settings,
    log,
    isDynamics,
    ions: declared.map(({ ion }) => ion),
  };
}

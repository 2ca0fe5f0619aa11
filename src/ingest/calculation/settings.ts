import { canonicalValue, foldKey, numericValue, Parameters, type Parameter } from '../../domain/run/parameters.js';
import type { LengthUnit } from '../../domain/units.js';
import { distanceUnitNamed } from '../../formats/conquest/coordinates.js';
import { parseInputLog } from '../../formats/conquest/input-log.js';
import { parseConquestInput, type ConquestInput, type InputEntry } from '../../formats/conquest/input.js';
import type { Diagnostics } from '../../formats/diagnostics.js';
import { INPUT_NAME, readIfPresent, type Reading } from './run-files.js';

/** What a run was asked to do. */
export interface Settings {
  /** As it is now, which may not be as it was when the run started. */
  readonly input: ConquestInput | null;
  /** As used: from `input.log` where CONQUEST's own survives, else from the input. */
  readonly parameters: Parameters;
  /** Whether either file could be read. If so, a key that is absent has CONQUEST's default. */
  readonly known: boolean;
  /** The input's keys that `input.log` does not list; none where there is no such list. */
  readonly unread: readonly InputEntry[];
}

/** Keys whose values are free text. Any other ends at its first word if that is a number or a logical. */
const TEXT_KEYS = new Set(
  ['IO.Title', 'IO.Coordinates', 'IO.OutputFile', 'IO.PdbAltLoc', 'IO.PdbTemplate'].map(foldKey),
);
const SPECIES_KEY = /^atom[._-]/i;
const POST_PROCESSING_KEY = /^(?:process|stm)[._-]/i;

function valueOf({ key, value }: InputEntry): string {
  if (TEXT_KEYS.has(foldKey(key))) return value;
  const [first] = value.split(/\s/);
  if (first === '' || /^y$/i.test(first)) return 'T';
  if (/^n$/i.test(first)) return 'F';
  return numericValue(first) !== null || /^(?:true|false)$/.test(canonicalValue(first)) ? first : value;
}

/** `input.log` cuts a text to the length that CONQUEST keeps, and rounds a number to ten digits. */
function agrees(entry: InputEntry, used: string): boolean {
  const written = valueOf(entry);
  if (canonicalValue(written) === canonicalValue(used)) return true;
  const shortestCut = TEXT_KEYS.has(foldKey(entry.key)) ? 79 : 3;
  return used.length >= shortestCut && numericValue(used) === null && written.startsWith(used);
}

function firstOfEachKey(entries: readonly InputEntry[], file: string, diagnostics: Diagnostics): InputEntry[] {
  const first = new Map<string, InputEntry>();
  for (const entry of entries) {
    const earlier = first.get(foldKey(entry.key));
    if (!earlier) first.set(foldKey(entry.key), entry);
    else if (canonicalValue(valueOf(earlier)) !== canonicalValue(valueOf(entry))) {
      const message = `${entry.key} is given again. CONQUEST keeps the first value, ${valueOf(earlier)} on line ${earlier.line}.`;
      diagnostics.info('REPEATED_KEY', message, { file, line: entry.line });
    }
  }
  return [...first.values()];
}

/** A key of the species' blocks is a parameter of the run only where all of them give it the same value. */
function sharedBySpecies(all: readonly Parameter[]): Parameter[] {
  const valuesOf = (key: string): Set<string> =>
    new Set(all.filter((each) => foldKey(each.key) === foldKey(key)).map(({ value }) => canonicalValue(value)));
  return all.filter(({ key }) => valuesOf(key).size === 1);
}

function blocksOf(input: ConquestInput | null): Parameter[] {
  return (input?.blocks ?? [])
    .filter(({ name }) => name !== '')
    .map(({ name, rows }) => ({ key: name, value: rows.map(({ text }) => text).join('\n'), isDefault: false }));
}

function parameterOf(entry: InputEntry): Parameter {
  return { key: entry.key, value: valueOf(entry), isDefault: false };
}

/** The value used, in the input's spelling where the two agree. */
function reconcile(used: Parameter, entry: InputEntry | undefined, diagnostics: Diagnostics): Parameter {
  if (entry && !used.isDefault && agrees(entry, used.value)) return { ...used, value: valueOf(entry) };
  if (entry ? !agrees(entry, used.value) : !used.isDefault) {
    const now = entry ? `is "${valueOf(entry)}" here` : 'is not here';
    const message = `${used.key} ${now}, but the run used "${used.value}" (input.log). The value that the run used is stored. Was the input edited after the run?`;
    diagnostics.warning('INPUT_EDITED', message, { file: INPUT_NAME, line: entry?.line });
  }
  return used;
}

function readUsed(reading: Reading): readonly Parameter[] | null {
  return readIfPresent(reading, 'input.log', (file) => {
    const log = parseInputLog(file);
    if (log?.writer === 'CONQUEST') {
      reading.folder.keep(file, 'OTHER');
      return log.entries;
    }
    if (log) {
      const message = `PostProcessCQ has overwritten this file, so the parameters are those of ${INPUT_NAME}, without defaults.`;
      reading.diagnostics.info('INPUT_LOG_OVERWRITTEN', message, { file: file.name });
    }
    return null;
  });
}

export function readSettings(reading: Reading): Settings {
  const { folder, diagnostics } = reading;
  const input = readIfPresent(reading, INPUT_NAME, (file) => {
    folder.keep(file, 'INPUT');
    return parseConquestInput(file, diagnostics);
  });
  const used = readUsed(reading);
  const isGlobal = ({ key }: { key: string }): boolean => !SPECIES_KEY.test(key);
  const entries = firstOfEachKey(input?.entries.filter(isGlobal) ?? [], INPUT_NAME, diagnostics);
  const [global, ofSpecies]: Parameter[][] = [[], []];
  for (const each of used ?? input?.entries.filter((entry) => !isGlobal(entry)).map(parameterOf) ?? [])
    (isGlobal(each) ? global : ofSpecies).push(each);
  const lookedUp = new Parameters(global);
  const entryOf = new Map(entries.map((entry) => [lookedUp.get(entry.key), entry]));
  const reconciled = lookedUp.own.map((each) => (input ? reconcile(each, entryOf.get(each), diagnostics) : each));
  const rest = entries.filter(({ key }) => !lookedUp.get(key));
  return {
    input,
    parameters: new Parameters([
      ...reconciled,
      ...rest.map(parameterOf),
      ...sharedBySpecies(ofSpecies),
      ...blocksOf(input),
    ]),
    known: input !== null || used !== null,
    unread: used ? rest.filter(({ key }) => !POST_PROCESSING_KEY.test(key)) : [],
  };
}

/** Only a run that finished has written all of `input.log`; then a key missing from it had no effect. */
export function withoutUnreadKeys(settings: Settings, diagnostics: Diagnostics): Settings {
  if (settings.unread.length === 0) return settings;
  for (const { key, line } of settings.unread) {
    const message = `CONQUEST never looked up ${key}, so it had no effect. Is it misspelt, of another version, or unused with these settings?`;
    diagnostics.warning('UNUSED_KEY', message, { file: INPUT_NAME, line });
  }
  const unread = new Set(settings.unread.map(({ key }) => key));
  return { ...settings, parameters: new Parameters(settings.parameters.all.filter(({ key }) => !unread.has(key))) };
}

/** Of the input's coordinates. */
export function unitOf({ parameters }: Settings): LengthUnit {
  return distanceUnitNamed(parameters.text('General.DistanceUnits'));
}

/** A logical as the run had it; null where there is no input to tell. */
export function flagOf({ parameters, known }: Settings, key: string, byDefault: boolean): boolean | null {
  return parameters.logical(key) ?? (known ? byDefault : null);
}

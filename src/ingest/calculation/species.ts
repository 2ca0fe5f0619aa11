import { foldKey, numericValue } from '../../domain/run/parameters.js';
import { elementByNumber, elementBySymbol, massFits, requireElement } from '../../domain/structure/elements.js';
import { Species } from '../../domain/structure/species.js';
import { findBlock } from '../../formats/conquest/input.js';
import { parseIonFile, type IonFile } from '../../formats/conquest/ion.js';
import type { ConquestLog, LogSpecies } from '../../formats/conquest/log/record.js';
import { parseSpeciesBlock, type SpeciesRow } from '../../formats/conquest/species-block.js';
import type { Diagnostics, Place } from '../../formats/diagnostics.js';
import type { InputFile } from '../../formats/input-file.js';
import { guessElement } from './elements.js';
import { INPUT_NAME, readIfPresent, type Reading } from './run-files.js';
import { flagOf, type Settings } from './settings.js';

export interface SpeciesIon {
  readonly file: InputFile;
  readonly ion: IonFile;
}

/** What the files say of one species. */
export interface SpeciesSources {
  /** From 1. */
  readonly index: number;
  readonly label: string | null;
  /** Negative for a ghost. */
  readonly mass: number | null;
  readonly logged: LogSpecies | null;
  readonly ion: SpeciesIon | null;
  readonly place: Place;
}

function isSameSpecies(row: SpeciesRow, { label, mass }: LogSpecies): boolean {
  const sameLabel = label.length === 7 ? row.label.startsWith(label) : row.label === label;
  return sameLabel && (mass === null || Math.abs(mass - row.mass) < 1e-3);
}

function differenceFromLog(ion: IonFile, { symbol, valenceCharge, mass }: LogSpecies): string | null {
  if (valenceCharge && (mass ?? 0) > 0 && Math.abs(valenceCharge - ion.valenceCharge) > 1e-3)
    return `Its valence charge is ${ion.valenceCharge}, but the run had ${valenceCharge}`;
  const [own, used] = [elementByNumber(Math.abs(ion.atomicNumber)), elementBySymbol(symbol?.trim() ?? '')];
  return own && used && own !== used ? `It is for ${own.symbol}, but the run had ${used.symbol}` : null;
}

function readIon(reading: Reading, name: string, logged: LogSpecies | null): SpeciesIon | null {
  return readIfPresent(reading, name, (file) => {
    const ion = parseIonFile(file);
    const difference = logged && differenceFromLog(ion, logged);
    if (difference) {
      const message = `${difference} for species ${logged.index}, so it is left out. Was it replaced after the run?`;
      reading.diagnostics.warning('STALE_FILE', message, { file: file.name });
      return null;
    }
    reading.folder.keep(file, 'ION');
    return { file, ion };
  });
}

/** The log's label may be cut, so it names a file only if it fits no other. */
function ionNameFor(label: string, fileNames: readonly string[]): string | null {
  if (label.length !== 7) return `${label}.ion`;
  const names = fileNames.filter((name) => name.startsWith(label) && name.endsWith('.ion'));
  return names.length === 1 ? names[0] : null;
}

/** The species that the input and the log declare, in order. Where the two differ, the log says what ran. */
export function declaredSpecies(reading: Reading, settings: Settings, log: ConquestLog | null): SpeciesSources[] {
  const { input, parameters } = settings;
  const count = parameters.number('General.NumberOfSpecies');
  const rows = (input && reading.diagnostics.attempt(input.file, () => parseSpeciesBlock(input, count))) ?? [];
  const table = log?.header.species ?? [];
  const length = Math.max(0, ...[...rows, ...table].map(({ index }) => index));
  return Array.from({ length }, (_, at) => {
    const index = at + 1;
    const logged = table.find((each) => each.index === index) ?? null;
    let row = rows.find((each) => each.index === index);
    if (row && logged && !isSameSpecies(row, logged)) {
      const message = `Species ${index} is ${row.label} of mass ${row.mass} here, but the run had ${logged.label} of mass ${logged.mass}. The species that the run used is stored. Was the input edited after the run?`;
      reading.diagnostics.warning('INPUT_EDITED', message, { file: INPUT_NAME, line: row.line });
      row = undefined;
    }
    const given = flagOf(settings, 'General.PAOFromFiles', false) ? row?.ionFile : null;
    const ionName = row ? (given ?? `${row.label}.ion`) : logged && ionNameFor(logged.label, reading.folder.fileNames);
    return {
      index,
      label: row?.label ?? logged?.label ?? null,
      mass: row?.mass ?? logged?.mass ?? null,
      logged,
      ion: ionName ? readIon(reading, ionName, logged) : null,
      place: row ? { file: INPUT_NAME, line: row.line } : { file: logged && log?.file },
    };
  });
}

/** From `--species`, else the ion file, else the log's copy of its symbol, else the label and mass together. */
function elementOf(sources: SpeciesSources, given: string | undefined, diagnostics: Diagnostics): string | null {
  const { index, label, mass, logged, ion, place } = sources;
  const name = label === null ? `Species ${index}` : `Species ${index} (${label})`;
  const weight = mass !== null && mass > 0 ? mass : null;
  const guess = guessElement(label ?? '', weight ?? (mass && -mass), weight && (logged?.valenceCharge ?? null));
  const ofIon = ion && elementByNumber(Math.abs(ion.ion.atomicNumber));
  const known = ofIon ?? elementBySymbol(logged?.symbol?.trim() ?? '');
  const source = ofIon ? ion.file.name : 'the log';
  const element = given === undefined ? known : requireElement(given);
  const wayOut = `Give the element with --species ${index}=SYMBOL.`;
  if (!element) {
    if (!guess.element) {
      const why = label === null ? 'no input, log or ion file declares it' : guess.doubt;
      diagnostics.warning('UNKNOWN_ELEMENT', `${name} has no known element: ${why}. ${wayOut}`, place);
    } else if (guess.doubt && (mass ?? 0) >= 0) {
      const message = `${name} is taken to be ${guess.element.symbol}: ${guess.doubt}. If that is wrong: ${wayOut}`;
      diagnostics.warning('DOUBTFUL_ELEMENT', message, place);
    }
    return guess.element?.symbol ?? null;
  }
  const taken = `${name} is taken to be ${element.symbol}, from ${given === undefined ? source : '--species'}`;
  let clash: string | null = null;
  if (known && known !== element) clash = `${source} ${ofIon ? 'is for' : 'says'} ${known.symbol}`;
  else if (guess.element && !guess.doubt && guess.element !== element)
    clash = `its label and mass say ${guess.element.symbol}`;
  else if (weight !== null && !massFits(element, weight))
    clash = `its mass, which is kept, is ${weight} and not ${element.mass}`;
  if (clash) diagnostics.warning('DOUBTFUL_ELEMENT', `${taken}, but ${clash}.`, place);
  return element.symbol;
}

/** Multi-site functions and blips are not the ion file's orbitals, so there only the species' block can tell. */
function orbitalCountOf({ label, logged, ion }: SpeciesSources, settings: Settings): number | null {
  if (logged?.orbitalCount) return logged.orbitalCount;
  const block = settings.input && label !== null ? findBlock(settings.input, label) : null;
  const entry = block?.entries.find(({ key }) => foldKey(key) === foldKey('Atom.NumberOfSupports'));
  const count = numericValue(entry?.value ?? '');
  if (count && Number.isInteger(count) && count > 0) return count;
  const isContracted =
    flagOf(settings, 'Basis.MultisiteSF', false) || /^blip/i.test(settings.parameters.text('Basis.BasisSet') ?? '');
  return ion && !isContracted ? ion.ion.shells.reduce((sum, { l }) => sum + 2 * l + 1, 0) : null;
}

/** In one message, since a mistyped number brings in all the species below it. */
function reportUndeclared(
  declaredCount: number,
  count: number,
  elements: ReadonlyMap<number, string> | undefined,
  diagnostics: Diagnostics,
): void {
  const numbers = Array.from({ length: count }, (_, at) => at + 1).slice(declaredCount);
  const unknown = numbers.filter((number) => !elements?.has(number));
  if (unknown.length === 0) return;
  const [listed, more] = unknown.length > 8 ? [unknown.slice(0, 2), `, …, ${unknown.at(-1)}`] : [unknown, ''];
  const doubt = declaredCount > 0 ? ` An atom is of species ${count}: is that number mistyped?` : '';
  const wayOut = `--species ${listed.map((number) => `${number}=SYMBOL`).join()}`;
  const message = `No input, log or ion file declares species ${listed.join(', ')}${more}.${doubt} Give the elements with ${wayOut}.`;
  diagnostics.warning('UNKNOWN_ELEMENT', message);
}

/** A table of at least `count` species, so that atoms of a species that nothing declares are kept. */
export function speciesTable(
  declared: readonly SpeciesSources[],
  count: number,
  settings: Settings,
  elements: ReadonlyMap<number, string> | undefined,
  diagnostics: Diagnostics,
): Species[] {
  reportUndeclared(declared.length, count, elements, diagnostics);
  return Array.from({ length: Math.max(count, declared.length) }, (_, at) => {
    const sources = declared[at] ?? { index: at + 1, label: null, mass: null, logged: null, ion: null, place: {} };
    const { index, label, mass, logged, ion } = sources;
    const given = elements?.get(index);
    const element = at < declared.length || given ? elementOf(sources, given, diagnostics) : null;
    const radii = ion?.ion.shells.map(({ radius }) => radius) ?? [];
    return new Species({
      label: label ?? element ?? `X${index}`,
      element,
      mass: mass ? Math.abs(mass) : null,
      isGhost: mass !== null && mass < 0,
      valenceCharge: logged?.valenceCharge ?? ion?.ion.valenceCharge,
      orbitalCount: orbitalCountOf(sources, settings),
      maxRadius: radii.length > 0 ? Math.max(...radii) : logged?.radius,
      shells: ion?.ion.shells,
      ionFile: ion && { name: ion.file.name, digest: ion.ion.digest },
    });
  });
}

import { badInput, requirePositive } from '../errors.js';
import { foldKey } from '../run/parameters.js';
import { requireElement } from '../structure/elements.js';
import { MOMENT_TOLERANCE } from '../structure/operations/site-table.js';
import type { Species } from '../structure/species.js';
import type { Structure } from '../structure/structure.js';
import { speciesKeys } from './blocks.js';
import { isSpeciesKey, knownKey } from './keys.js';
import type { Precedent, Setting, SpeciesOptions } from './options.js';
import { given, repeatedKeyNotes } from './overrides.js';
import { checkedValue, Settings } from './settings.js';
import { inputLabels, isFreeFileName, requireIonName } from './names.js';

export interface PlannedSpecies {
  readonly species: Species;
  /** As the input has it. */
  readonly label: string;
  /** In u; negative for a ghost. */
  readonly mass: number;
  readonly ionFile: string;
  /** Whether the user named an ion file other than the species' own. */
  readonly hasNewIonFile: boolean;
  readonly block: Settings;
}

function appliesTo({ label, element }: SpeciesOptions, species: Species): boolean {
  return (
    (label == null || foldKey(label) === foldKey(species.label)) &&
    (element == null || requireElement(element).symbol === species.element)
  );
}

/** Blocks go by label, so they follow a species that is renumbered, but not one that became another element. */
function inheritedBlock({ label, element }: Species, precedent: Precedent | null): Settings {
  const isSame = precedent?.structure?.composition.species.some(
    (each) => each.label === label && (each.element === element || each.element === null),
  );
  return isSame ? speciesKeys(precedent!.parameters, label) : new Settings();
}

export function hasSpin(block: Settings): boolean {
  return block.number('Atom.SpinNeUp') !== block.number('Atom.SpinNeDn');
}

/** A species with no ion file of its own gets the run's for its element, and so that file's valence charge. */
function withValence(species: Species, precedent: Precedent | null): Species {
  const kin = precedent?.structure?.composition.species.filter(
    ({ element, isGhost }) => element === species.element && !isGhost,
  );
  const [valenceCharge, ...others] = new Set(kin?.map((each) => each.valenceCharge));
  return species.valenceCharge === null && others.length === 0 ? species.with({ valenceCharge }) : species;
}

function setMoment(block: Settings, { label, valenceCharge }: Species, moment: number): void {
  const valence = valenceCharge ?? (block.number('Atom.SpinNeUp') ?? 0) + (block.number('Atom.SpinNeDn') ?? 0);
  if (!valence) {
    throw badInput(
      `The valence charge of ${label} is not known. Set Atom.SpinNeUp and Atom.SpinNeDn instead of a moment.`,
    );
  }
  if (!(Math.abs(moment) <= valence))
    throw badInput(`${label} has ${valence} electrons, too few for a moment of ${moment}.`);
  block.set('Atom.SpinNeUp', (valence + moment) / 2);
  block.set('Atom.SpinNeDn', (valence - moment) / 2);
}

function applyOptions(block: Settings, species: Species, options: SpeciesOptions): void {
  const { moment, supportCount: count, multisiteRangeBohr: range } = options;
  if (moment != null) setMoment(block, species, moment);
  const named = given({
    'Atom.NumberOfSupports': count == null ? null : requirePositive(count, '`supportCount`'),
    'Atom.MultisiteRange': range == null ? null : requirePositive(range, '`multisiteRangeBohr`'),
    'Atom.LFDRange': range,
  });
  for (const setting of [...named, ...(options.settings ?? [])]) {
    const value = checkedValue(setting);
    // CONQUEST's search for a global key runs through the blocks too, so it would take effect from here.
    if (knownKey(setting.key) && !isSpeciesKey(setting.key))
      throw badInput(`${setting.key} is not a key of a species.`);
    if (value === null) block.remove(setting.key);
    else block.set(setting.key, value);
  }
}

/** Starts each species that has no spin yet from its atoms' mean moment. */
function startFromMoments(structure: Structure, blocks: readonly Settings[], notes: string[]): void {
  const { moments } = structure;
  for (const [at, rows] of (moments ? structure.rowsBySpecies() : []).entries()) {
    const species = structure.species[at];
    const values = Float64Array.from(rows, (row) => moments![row]).filter(Number.isFinite);
    const [isUp, isDown] = [1, -1].map((sign) => values.some((value) => sign * value > MOMENT_TOLERANCE));
    if (blocks[at].text('Atom.SpinNeUp') !== null || !(isUp || isDown)) continue;
    const mean = Number((values.reduce((sum, value) => sum + value) / values.length).toFixed(2));
    if (isUp && isDown) {
      notes.push(
        `The moments of ${species.label} point both ways, but CONQUEST starts a species with one spin. Split it in two.`,
      );
    } else if (Math.abs(mean) <= (species.valenceCharge ?? 0)) setMoment(blocks[at], species, mean);
    else {
      notes.push(
        `To start ${species.label} with its moment of ${mean}, set Atom.SpinNeUp and Atom.SpinNeDn to add up to its ion file's valence charge.`,
      );
    }
  }
}

export function hasMoments({ moments }: Structure): boolean {
  return moments?.some((moment) => Math.abs(moment) > MOMENT_TOLERANCE) ?? false;
}

export interface SpeciesRequest {
  readonly precedent: Precedent | null;
  readonly options: readonly SpeciesOptions[];
  /** Of these, the keys of species go into every block. */
  readonly overrides: readonly Setting[];
  readonly startsFromMoments: boolean;
}

export function planSpecies(source: Structure, request: SpeciesRequest, notes: string[]): PlannedSpecies[] {
  const { precedent, options, overrides } = request;
  const structure = source.with({ species: source.species.map((each) => withValence(each, precedent)) });
  const blocks = structure.species.map((each) => inheritedBlock(each, precedent));
  const inheritsSpins = blocks.some(hasSpin);
  const unmatched = options.find((each) => !structure.species.some((species) => appliesTo(each, species)));
  if (unmatched) {
    const labels = structure.species.map(({ label }) => label).join(', ');
    throw badInput(`No atom is of the species ${unmatched.label ?? unmatched.element}. There are ${labels}.`);
  }
  const labels = inputLabels(structure.species, notes);
  const shared = { settings: overrides.filter(({ key }) => isSpeciesKey(key)) };
  const planned = structure.species.map((species, at) => {
    if (species.mass === null) {
      throw badInput(`The element of ${species.label} is not known. Give it with --species or \`replaceSpecies\`.`);
    }
    const own = options.filter((each) => appliesTo(each, species));
    const block = blocks[at];
    for (const each of [...own, shared]) applyOptions(block, species, each);
    const repeated = repeatedKeyNotes([...own, shared].flatMap(({ settings }) => settings ?? []));
    notes.push(...repeated.map((note) => `${species.label}: ${note}`));
    const stored = species.ionFile?.name.split('/').at(-1);
    const named = own.findLast(({ ionFile }) => ionFile != null)?.ionFile;
    const usual = stored && isFreeFileName(stored) ? stored : `${labels[at]}.ion`;
    const ionFile = named == null ? usual : requireIonName(named);
    const mass = species.isGhost ? -species.mass : species.mass;
    return { species, label: labels[at], mass, ionFile, hasNewIonFile: ionFile !== usual, block };
  });
  if (request.startsFromMoments && !inheritsSpins) startFromMoments(structure, blocks, notes);
  return withDistinctIonFiles(planned);
}

/** Species from two runs may bring different files of one name. */
function withDistinctIonFiles(planned: readonly PlannedSpecies[]): PlannedSpecies[] {
  return planned.map((each, at) => {
    const isClash = planned
      .slice(0, at)
      .some(
        ({ ionFile, species }) =>
          ionFile.toLowerCase() === each.ionFile.toLowerCase() &&
          (species.element !== each.species.element ||
            (!each.hasNewIonFile && species.ionFile?.digest !== each.species.ionFile?.digest)),
      );
    if (isClash && each.hasNewIonFile) throw badInput(`${each.ionFile} cannot be the ion file of two elements.`);
    return isClash ? { ...each, ionFile: `${each.label}.${at + 1}.ion` } : each;
  });
}

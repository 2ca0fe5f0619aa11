import { badInput } from '../errors.js';
import { Cell } from '../structure/cell.js';
import type { Structure } from '../structure/structure.js';
import { bandPathSettings, prepareForPath } from './band-path.js';
import { keepForces } from './force-output.js';
import { copiesOf, defaultSettings, inheritedSettings } from './inherit.js';
import type { CalculationOptions, Precedent } from './options.js';
import { applyOverrides, overridesOf, repeatedKeyNotes } from './overrides.js';
import { applyRestart, hasContractedBasis, restartFiles } from './restart.js';
import { unknownKeyNotes, type Settings } from './settings.js';
import { hasMoments, hasSpin, planSpecies, type PlannedSpecies } from './species-plan.js';
import { reconcileTotalSpin } from './total-spin.js';

/** All that goes into one folder for CONQUEST to run. */
export interface PlannedCalculation {
  readonly structure: Structure;
  /** All but those that name the folder's files and species. */
  readonly settings: Settings;
  readonly species: readonly PlannedSpecies[];
  /** Files of an earlier run that have to be copied in, as shell patterns. */
  readonly restartFiles: readonly string[];
  /** What was left out, changed or assumed. */
  readonly notes: readonly string[];
}

/** With no unused species, since CONQUEST wants an ion file for each, and with a rectangular cell along the axes. */
function runnable(given: Structure, notes: string[]): Structure {
  if (!given.cell)
    throw badInput('CONQUEST needs a cell, and this structure has none. Put it in one with `boxed` or --vacuum.');
  if (given.atomCount === 0) throw badInput('The structure has no atoms.');
  const structure = given.edit([{ reduce: true }]);
  if (structure !== given) notes.push('Species with no atoms are left out, and the rest renumbered.');
  if (given.cell.isOrthorhombic) return structure;
  if (given.cell.angles.some((angle) => Math.abs(angle - Math.PI / 2) > 1e-7)) {
    notes.push('The cell is not orthorhombic, which CONQUEST 1.4 cannot run. Use `transform` to reach one that is.');
    return structure;
  }
  notes.push('The structure is rotated so that its cell lies along x, y and z.');
  const aligned = structure.aligned();
  return aligned.with({ cell: new Cell(Cell.orthorhombic(...given.cell.lengths).vectors, given.cell.periodic) });
}

/** From the precedent's settings, or without one from defaults; the options override either. */
export function planCalculation(
  given: Structure,
  options: CalculationOptions = {},
  precedent: Precedent | null = null,
): PlannedCalculation {
  const notes: string[] = [];
  const structure = runnable(given, notes);
  const asked = overridesOf(options);
  const overrides = [...bandPathSettings(structure, options, notes), ...asked];
  const settings = precedent ? inheritedSettings(precedent, structure, overrides, notes) : defaultSettings(structure);
  const speciesOptions = options.species ?? [];
  if ((!precedent && hasMoments(structure)) || speciesOptions.some(({ moment }) => moment)) {
    settings.set('Spin.SpinPolarised', true);
  }
  if (speciesOptions.some(({ multisiteRangeBohr }) => multisiteRangeBohr)) settings.set('Basis.MultisiteSF', true);
  if (options.restart != null) applyRestart(settings, options.restart);
  if (options.bandPath != null) prepareForPath(settings, options, notes);
  applyOverrides(settings, overrides);
  notes.push(...repeatedKeyNotes(asked));
  keepForces(settings, structure, overrides, notes);
  if (settings.isOn('General.LoadDM') && hasContractedBasis(settings)) settings.set('Basis.LoadCoeffs', true);

  // The species' spins would override a total that is given.
  const startsFromMoments = settings.isOn('Spin.SpinPolarised') && !hasTotalSpin(settings);
  const species = planSpecies(structure, { precedent, options: speciesOptions, overrides, startsFromMoments }, notes);
  const plan = { structure, settings, species, restartFiles: restartFiles(settings) };
  reconcileTotalSpin(plan, options, notes);
  return { ...plan, notes: [...notes, ...warningsOf(plan, options, precedent)] };
}

function hasTotalSpin(settings: Settings): boolean {
  return ['Spin.Magn', 'Spin.NeUP'].some((key) => settings.number(key));
}

function labelsOf(species: readonly PlannedSpecies[]): string {
  return species.map(({ label }) => label).join(', ');
}

function* warningsOf(
  { structure, settings, species, restartFiles: files }: Omit<PlannedCalculation, 'notes'>,
  options: CalculationOptions,
  precedent: Precedent | null,
): Generator<string> {
  for (const each of [settings, ...species.map(({ block }) => block)]) yield* unknownKeyNotes(each);
  if (files.length > 0) {
    yield `Copy in ${files.join(', ')} from the folder of a run with these atoms, in this order.`;
    if (precedent?.structure && copiesOf(precedent, structure) !== 1) {
      yield "The run's own files are for other atoms, and do not fit this structure.";
    }
  }
  if (settings.isOn('EXX.GTO')) yield "With EXX.GTO, CONQUEST needs each species' .gto file. Copy those in.";
  if (settings.isOn('AtomMove.RestartRun'))
    yield 'With AtomMove.RestartRun, CONQUEST takes the atoms from md.position.';
  if (options.functional && !settings.isOn('General.DifferentFunctional')) {
    yield `CONQUEST stops unless the ion files were made for ${options.functional}, or General.DifferentFunctional is set.`;
  }
  const hasSpins = species.some(({ block }) => hasSpin(block));
  if (!settings.isOn('Spin.SpinPolarised')) {
    if (hasSpins || hasMoments(structure)) yield 'The atoms have moments, but the calculation is not spin-polarised.';
  } else if (!hasSpins && !hasTotalSpin(settings)) {
    yield 'No species starts with a moment, so the result will be non-magnetic.';
  } else if (hasSpins) {
    const spinless = species.filter(({ block }) => block.text('Atom.SpinNeUp') === null);
    if (spinless.length > 0) yield `No moment is set for ${labelsOf(spinless)}, which CONQUEST starts with none.`;
  }
  const unset = species.filter(({ block }) => block.text('Atom.NumberOfSupports') === null);
  if (hasContractedBasis(settings) && unset.length > 0) {
    yield `Multi-site functions and blips need Atom.NumberOfSupports and a range for ${labelsOf(unset)}.`;
  }
}

import { atomGroupsOf } from '../input/atom-groups.js';
import { rowsOfBlock, speciesKeys } from '../input/blocks.js';
import { isSpeciesKey, knownKey } from '../input/keys.js';
import { canonicalValue, foldKey, numericValue, Parameters } from '../run/parameters.js';
import type { Species } from '../structure/species.js';
import { formulaOf, hasSettings, speciesInUse, type ComparedRun } from './compared-run.js';
import { ATOM_GROUP_RULE, onlySetsOutput, ruleOf, type KeyRule } from './energy-keys.js';
import { disagreement, groupRuns, type ComparisonWarning } from './warning.js';

const HUBBARD = 'DFTplusU';

interface ComparedKey extends KeyRule {
  readonly key: string;
}

/** Every key that some run has, inside the blocks of species too. A default that a run recorded fills in a missing one. */
function comparedKeys(runs: readonly ComparedRun[]): ComparedKey[] {
  const keys = new Map<string, ComparedKey | null>();
  const add = (key: string, recorded?: string): void => {
    const folded = foldKey(key);
    const rule = keys.has(folded) ? keys.get(folded) : ruleOf(key);
    if (keys.has(folded) && (recorded === undefined || rule?.byDefault !== undefined)) return;
    keys.set(folded, rule ? { ...rule, key: knownKey(key)?.name ?? key, byDefault: rule.byDefault ?? recorded } : null);
  };
  const read = Parameters.reader();
  for (const { parameters, final } of new Map(runs.map((run) => [run.parameters, run])).values()) {
    const labels = new Set(final?.composition.species.map(({ label }) => foldKey(label)));
    for (const { name } of atomGroupsOf(parameters)) keys.set(foldKey(name), { ...ATOM_GROUP_RULE, key: name });
    for (const { key, value, isDefault } of read(parameters)) {
      const isSpeciesBlock = !isDefault && !knownKey(key) && (labels.has(foldKey(key)) || isSpeciesKey(value));
      if (isSpeciesBlock) for (const line of speciesKeys(parameters, key).lines) add(line.key);
      else add(key, isDefault ? value : undefined);
    }
  }
  return [...keys.values()].filter((key) => key !== null);
}

/** With a block's rows kept apart. */
function spelling(given: string | null, { byDefault, isTolerance, letters }: KeyRule): string {
  const value = given?.slice(0, letters) ?? byDefault;
  if (!value) return 'not set';
  if (isTolerance && (numericValue(value) ?? Infinity) <= Number(byDefault)) return `${Number(byDefault)} or less`;
  return value.split('\n').map(canonicalValue).join(' / ');
}

/** Species are numbered anew in each run, so a row of the DFT+U block is compared without its number. */
function valueForSpecies({ parameters, final }: ComparedRun, species: Species, key: string): string | null {
  if (key === HUBBARD) {
    const number = final!.composition.species.indexOf(species) + 1;
    const rows = rowsOfBlock(parameters.text(key)).filter(([first]) => Number(first) === number);
    return rows
      .map((words) => words.slice(1).join(' '))
      .sort()
      .join('\n');
  }
  const keys = parameters.get('ChemicalSpeciesLabel') ? speciesKeys(parameters, species.label) : parameters;
  return keys.text(key) ?? (key === 'Atom.LFDRange' ? keys.text('Atom.MultisiteRange') : null);
}

function keyWarnings(runs: readonly ComparedRun[], rule: ComparedKey, suffix: string): ComparisonWarning[] {
  const { key } = rule;
  const code = 'DIFFERENT_SETTING';
  if (!isSpeciesKey(key) && !(key === HUBBARD && runs.every(({ final }) => final)))
    return disagreement(runs, { code, what: key + suffix, valueOf: (run) => spelling(run.parameters.text(key), rule) });
  const elements = new Set(runs.flatMap((run) => speciesInUse(run).map(({ symbol }) => symbol)));
  return [...elements].flatMap((element) =>
    disagreement(runs, {
      code,
      what: `${key} of ${element}${suffix}`,
      valueOf(run) {
        const species = speciesInUse(run).filter(({ symbol }) => symbol === element);
        const values = species.map((each) => spelling(valueForSpecies(run, each, key), rule));
        return [...new Set(values)].sort().join(' and ') || null;
      },
    }),
  );
}

/** The first of each group of runs that have the same species and, apart from their output, the same settings. */
function distinctSetUps(runs: readonly ComparedRun[]): ComparedRun[] {
  const seen = new Map<unknown, number>();
  const numberOf = (shared: unknown): number => seen.get(shared) ?? seen.set(shared, seen.size).size - 1;
  const groups = groupRuns(runs, ({ parameters: { own, fallback }, final }) => {
    const numbers = [numberOf(fallback), numberOf(final?.composition)];
    for (const { key, value, isDefault } of own)
      if (!onlySetsOutput(key)) numbers.push(numberOf(key), numberOf(value), Number(isDefault));
    return numbers.join();
  });
  return [...groups.values()].map(([first]) => first);
}

function ruleWarnings(known: readonly ComparedRun[], rule: ComparedKey): ComparisonWarning[] {
  const runs = known.filter(({ parameters }) => rule.applies?.(parameters) ?? true);
  if (!rule.isOfSystem) return keyWarnings(runs, rule, '');
  return [...groupRuns(runs, formulaOf)].flatMap(([formula, same]) => keyWarnings(same, rule, ` for ${formula}`));
}

/** One for each key that differs and is not known to be harmless. `varied` is a folded key that is meant to differ. */
export function settingWarnings(all: readonly ComparedRun[], varied: string): ComparisonWarning[] {
  const known = all.filter(hasSettings);
  // Only the few keys that do differ are looked up in every run.
  const distinct = distinctSetUps(known);
  return comparedKeys(distinct)
    .filter((rule) => foldKey(rule.key) !== varied && ruleWarnings(distinct, rule).length > 0)
    .flatMap((rule) => ruleWarnings(known, rule));
}

import type { ResultFilter } from '../../domain/run/result-filter.js';
import type { ParameterFilter, RunFilter } from '../../store/runs/run-filter.js';
import { builder } from '../builder.js';
import { rangeFromUnit, RangeInput } from '../common.js';
import { RunKind, RunStatus } from './run.js';

const ParameterFilterInput = builder.inputRef<ParameterFilter>('ParameterFilter').implement({
  description: 'A condition on one setting, defaults included. With only a key: the run has that setting.',
  fields: (t) => ({
    key: t.string({ required: true, description: 'Matched as CONQUEST matches it.' }),
    equals: t.string({ description: '`60` equals `60.0`, `T` equals `.true.`, and case is ignored.' }),
    range: t.field({ type: RangeInput, description: 'For a number, in the units of the input.' }),
  }),
});

const ResultFilterInput = builder.inputRef<ResultFilter>('ResultFilter').implement({
  description:
    'A condition on a named result, in the unit that `resultDefinitions` gives. With only a name: the run has it.',
  fields: (t) => ({
    name: t.string({ required: true, description: 'A name from `resultDefinitions`.' }),
    equals: t.string({ description: 'A text, whatever its case, or a number.' }),
    range: t.field({ type: RangeInput, description: 'For a number.' }),
    above: t.float({ description: 'Greater than this, and not equal to it.' }),
    below: t.float({ description: 'Less than this, and not equal to it.' }),
  }),
});

export const RunFilterInput = builder.inputType('RunFilter', {
  description: 'A run has to meet every condition that is given.',
  fields: (t) => ({
    ids: t.idList({ description: 'Is one of these.' }),
    project: t.string({ description: 'Is in this project.' }),
    name: t.string({ description: 'Has exactly this name.' }),
    nameEnding: t.string({ description: 'Its name ends with exactly this.' }),
    namePrefix: t.string({ description: 'Its name starts with exactly this.' }),
    search: t.string({ description: 'Every word is in its name, title, formula or note, whatever the case.' }),
    kinds: t.field({ type: [RunKind], description: 'Is of one of these kinds.' }),
    statuses: t.field({ type: [RunStatus], description: 'Has one of these statuses.' }),
    elements: t.stringList({ description: 'Has all of these elements.' }),
    formula: t.string({ description: 'In any element order; matches the full or the reduced formula.' }),
    tags: t.stringList({ description: 'Has all of these tags.' }),
    atomCount: t.field({ type: RangeInput, description: 'Ghosts included.' }),
    energy: t.field({ type: RangeInput, description: 'Of the whole cell, in eV.' }),
    bandGap: t.field({ type: RangeInput, description: 'In eV.' }),
    parameters: t.field({ type: [ParameterFilterInput], description: 'Meets all of these.' }),
    results: t.field({ type: [ResultFilterInput], description: 'Meets all of these.' }),
  }),
});

/** The filter in internal units. */
export function runFilterOf(input: typeof RunFilterInput.$inferInput | null | undefined): RunFilter {
  return { ...input, energy: rangeFromUnit(input?.energy, 'EV'), bandGap: rangeFromUnit(input?.bandGap, 'EV') };
}

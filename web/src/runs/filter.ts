import { parseResultFilter } from '../../../src/domain/run/result-filter.js';
import type { Input } from '../api/graphql.js';
import type { Params } from '../state/location.js';
import { KIND_NAMES, STATUS_NAMES } from '../text/format.js';

/** The settings that narrow the table. */
export const FILTER_NAMES = [
  'search',
  'folder',
  'formula',
  'project',
  'status',
  'kind',
  'element',
  'tag',
  'parameter',
  'result',
];

export const RELATIONS = { '=': '=', '>=': '≥', '<=': '≤' };

/** Reads `Grid.GridCutoff>=60`, `Spin.SpinPolarised=T`, or a key alone. */
function parameterFilterOf(text: string): Input<'ParameterFilter'> {
  const [, key = text, relation, value] = /^(.+?)(>=|<=|=)(.+)$/s.exec(text) ?? [];
  const bound = Number(value?.replace(/d/i, 'e'));
  if (relation === '>=' && Number.isFinite(bound)) return { key, range: { min: bound } };
  if (relation === '<=' && Number.isFinite(bound)) return { key, range: { max: bound } };
  return { key, equals: value };
}

export function resultFiltersOf(params: Params): Input<'ResultFilter'>[] {
  return params.texts('result').flatMap((text) => parseResultFilter(text) ?? []);
}

export function parameterFiltersOf(params: Params): Input<'ParameterFilter'>[] {
  return params.texts('parameter').map(parameterFilterOf);
}

function unlessEmpty<T>(list: T[]): T[] | undefined {
  return list.length > 0 ? list : undefined;
}

export function filterOf(params: Params): Input<'RunFilter'> {
  const among = <Key extends string>(name: string, names: Record<Key, string>) =>
    unlessEmpty(params.texts(name).filter((each): each is Key => Object.hasOwn(names, each)));
  return {
    search: params.text('search'),
    namePrefix: params.text('folder'),
    formula: params.text('formula'),
    project: params.text('project'),
    statuses: among('status', STATUS_NAMES),
    kinds: among('kind', KIND_NAMES),
    elements: unlessEmpty(params.texts('element')),
    tags: unlessEmpty(params.texts('tag')),
    parameters: unlessEmpty(parameterFiltersOf(params)),
    results: unlessEmpty(resultFiltersOf(params)),
  };
}

import { graphql, type ResultOf } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import type { Params } from '../state/location.js';
import { resultText } from '../text/results.js';
import { resultFiltersOf } from './filter.js';
import type { Row, RunColumn } from './runs-query.js';

const DEFINITIONS = graphql(`
  query ResultDefinitions {
    resultDefinitions {
      name
      label
      description
      type
      unit
    }
  }
`);

export type Definition = ResultOf<typeof DEFINITIONS>['resultDefinitions'][number];

/** These are among the table's usual columns. */
export const USUAL_RESULTS = ['energyPerAtom', 'bandGap'];

export function useResultDefinitions(): readonly Definition[] {
  return useQuery(DEFINITIONS, {}).data?.resultDefinitions ?? [];
}

/** The names of the results that get a column: those asked for, and those filtered by. */
export function shownResults(params: Params): string[] {
  const names = [...params.texts('show'), ...resultFiltersOf(params).map(({ name }) => name)];
  return [...new Set(names)].filter((name) => !USUAL_RESULTS.includes(name));
}

export function resultColumn({ name, label, type, unit }: Definition): RunColumn {
  const find = ({ results }: Row) => results.find((each) => each.name === name);
  return {
    order: name,
    name: name === 'energy' ? 'Total energy' : label,
    unit: unit ?? undefined,
    decimals: type === 'TEXT' ? undefined : 3,
    value: (row) => find(row)?.number ?? find(row)?.text ?? null,
    show: (row) => resultText({ name, number: null, text: null, ...find(row), unit }),
  };
}

import { graphql, type ResultOf } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import type { Params } from '../state/location.js';
import type { Column } from '../ui/table.js';
import { resultFiltersOf } from './filter.js';
import type { Row } from './runs-query.js';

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

/** The table always has columns for these. */
const ALWAYS_SHOWN = ['energyPerAtom', 'bandGap'];

export function useResultDefinitions(): readonly Definition[] {
  return useQuery(DEFINITIONS, {}).data?.resultDefinitions ?? [];
}

/** The names of the results that get a column: those asked for, and those filtered by. */
export function shownResults(params: Params): string[] {
  const names = [...params.texts('show'), ...resultFiltersOf(params).map(({ name }) => name)];
  return [...new Set(names)].filter((name) => !ALWAYS_SHOWN.includes(name));
}

export function resultColumn({ name, label, type, unit }: Definition): Column<Row> & { order: string } {
  return {
    order: name,
    name: name === 'energy' ? 'Total energy' : label,
    unit: unit ?? undefined,
    decimals: type === 'TEXT' ? undefined : unit ? 3 : 0,
    value({ results }) {
      const result = results.find((each) => each.name === name);
      return result?.number ?? result?.text ?? null;
    },
  };
}

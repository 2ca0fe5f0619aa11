import { foldKey, numericValue } from '../../../src/domain/run/parameters.js';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import type { Params } from '../state/location.js';
import { MISSING } from '../text/format.js';
import { filterOf, parameterFiltersOf } from './filter.js';
import type { Row, RunColumn } from './runs-query.js';

const KEYS = graphql(`
  query ParameterKeys($where: RunFilter) {
    runCounts(where: $where) {
      parameterKeys {
        key
        givenCount
        valueCount
      }
    }
  }
`);

/** The parameters that the listed runs have. */
export function useParameterKeys(params: Params) {
  const { data, isLoading } = useQuery(KEYS, { where: filterOf(params) });
  return { keys: data?.runCounts.parameterKeys ?? [], isLoading };
}

/** The keys of the parameters that get a column: those asked for, and those filtered by. */
export function shownParameters(params: Params): string[] {
  const keys = [...params.texts('column'), ...parameterFiltersOf(params).map(({ key }) => key)];
  return [...new Map(keys.map((key) => [foldKey(key), key])).values()];
}

export const parameterOrder = (key: string): string => `parameter:${key}`;

/** Only numbers sort, so the column does if none of the `rows` has a text. */
export function parameterColumn(key: string, rows: readonly Row[]): RunColumn {
  const find = ({ parameters }: Row) => parameters.find((each) => foldKey(each.key) === foldKey(key));
  const value = (row: Row) => {
    const text = find(row)?.value;
    return text === undefined ? null : (numericValue(text) ?? text);
  };
  const isText = rows.some((row) => typeof value(row) === 'string');
  return {
    order: isText ? undefined : parameterOrder(key),
    name: key,
    decimals: isText ? undefined : 0,
    value,
    show: (row) =>
      find(row)?.isDefault ? (
        <span class="muted" title="By default">
          {value(row)}
        </span>
      ) : (
        (value(row) ?? MISSING)
      ),
  };
}

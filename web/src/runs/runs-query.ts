import { ask, type Answer } from '../api/client.js';
import { graphql, type ResultOf, type VariablesOf } from '../api/graphql.js';
import type { Column } from '../ui/table.js';

export const RUNS = graphql(`
  query Runs(
    $where: RunFilter
    $orderBy: RunOrder
    $first: Int
    $skip: Int
    $after: String
    $results: [String!]
    $parameters: [String!]
  ) {
    runs(where: $where, orderBy: $orderBy, first: $first, skip: $skip, after: $after) {
      totalCount
      pageInfo {
        hasNextPage
        endCursor
      }
      nodes {
        id
        name
        title
        project
        tags
        formula
        kind
        status
        statusReason
        errorCount
        atomCount
        energyPerAtom
        bandGap
        bandGapKPoints
        date
        results(names: $results) {
          name
          number
          text
        }
        parameters(keys: $parameters) {
          key
          value
          isDefault
        }
      }
    }
  }
`);

export type Row = ResultOf<typeof RUNS>['runs']['nodes'][number];

/** `order` is the setting `sort` that its heading gives. */
export type RunColumn = Column<Row> & { readonly order?: string };

/** Every page of a list of runs. */
export async function allRuns(
  list: Pick<VariablesOf<typeof RUNS>, 'where' | 'orderBy' | 'results' | 'parameters'>,
): Promise<Row[]> {
  const rows: Row[] = [];
  for (let after: string | null = null; ;) {
    const { data, error }: Answer<ResultOf<typeof RUNS>> = await ask({ document: RUNS, variables: { ...list, after } });
    if (error || !data) throw error;
    rows.push(...data.runs.nodes);
    if (!data.runs.pageInfo.hasNextPage) return rows;
    after = data.runs.pageInfo.endCursor;
  }
}

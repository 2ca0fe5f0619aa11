import { ask, type Answer } from '../api/client.js';
import { graphql, type ResultOf, type VariablesOf } from '../api/graphql.js';

export const RUNS = graphql(`
  query Runs($where: RunFilter, $orderBy: RunOrder, $first: Int, $skip: Int, $after: String, $results: [String!]) {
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
      }
    }
  }
`);

export type Row = ResultOf<typeof RUNS>['runs']['nodes'][number];

/** Every page of a list of runs. */
export async function allRuns(list: Pick<VariablesOf<typeof RUNS>, 'where' | 'orderBy' | 'results'>): Promise<Row[]> {
  const rows: Row[] = [];
  for (let after: string | null = null; ;) {
    const { data, error }: Answer<ResultOf<typeof RUNS>> = await ask({ document: RUNS, variables: { ...list, after } });
    if (error || !data) throw error;
    rows.push(...data.runs.nodes);
    if (!data.runs.pageInfo.hasNextPage) return rows;
    after = data.runs.pageInfo.endCursor;
  }
}

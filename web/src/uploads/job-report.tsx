import { DIAGNOSTIC } from '../api/fragments.js';
import { graphql, type ResultOf } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { runHref } from '../state/location.js';
import { Diagnostics } from '../run/diagnostics.js';
import { counted } from '../text/format.js';
import { Link } from '../ui/link.js';
import { Formula, Status } from '../ui/run-labels.js';
import { Loaded } from '../ui/states.js';
import { SaveTable, Table, type Column } from '../ui/table.js';

const REPORT = graphql(
  `
    query JobReport($id: ID!) {
      job(id: $id) {
        report {
          problems {
            file: path
            line
            message
          }
          runs {
            id
            name
            outcome
            status
            formula
            diagnostics {
              ...Finding
            }
          }
        }
      }
    }
  `,
  [DIAGNOSTIC],
);

type Row = NonNullable<NonNullable<ResultOf<typeof REPORT>['job']>['report']>['runs'][number];

const LISTED_AT_MOST = 200;

const errorsOf = (run: Row) => run.diagnostics.filter(({ severity }) => severity === 'ERROR');

const COLUMNS: readonly Column<Row>[] = [
  {
    name: 'Run',
    value: (run) => run.name,
    show: (run) => (
      <>
        <Link href={runHref(run.id)}>{run.name}</Link>
        <Diagnostics diagnostics={errorsOf(run)} />
      </>
    ),
  },
  { name: 'Outcome', value: (run) => run.outcome.toLowerCase() },
  { name: 'Status', value: (run) => run.status, show: (run) => <Status status={run.status} /> },
  { name: 'Formula', value: (run) => run.formula, show: (run) => <Formula formula={run.formula} /> },
];

const ERRORS: Column<Row> = {
  name: 'Errors',
  value: (run) =>
    errorsOf(run)
      .map(({ message }) => message)
      .join(' '),
};

export function JobReport({ id }: { id: string }) {
  return (
    <Loaded query={useQuery(REPORT, { id })}>
      {({ job }) => {
        const { problems = [], runs = [] } = job?.report ?? {};
        const worstFirst = runs.toSorted((a, b) => errorsOf(b).length - errorsOf(a).length);
        return (
          <>
            <Diagnostics diagnostics={problems.map((problem) => ({ ...problem, severity: 'ERROR' }))} />
            {runs.length > 0 && (
              <Table label="Runs of the upload" columns={COLUMNS} rows={worstFirst.slice(0, LISTED_AT_MOST)} />
            )}
            {runs.length > 0 && (
              <p class="caption row">
                <span class="grows">
                  {runs.length > LISTED_AT_MOST && `And ${counted(runs.length - LISTED_AT_MOST, 'more run')}.`}
                </span>
                <SaveTable name="upload" columns={[...COLUMNS, ERRORS]} rows={worstFirst} />
              </p>
            )}
          </>
        );
      }}
    </Loaded>
  );
}

import { FILE } from '../api/fragments.js';
import { graphql, type Input, type ResultOf } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { runHref, useParams } from '../state/location.js';
import { Card, Download } from '../ui/card.js';
import { Check } from '../ui/fields.js';
import { Link } from '../ui/link.js';
import { Notes } from '../ui/notes.js';
import { Formula, Status } from '../ui/run-labels.js';
import { Empty, Loaded } from '../ui/states.js';
import { SaveTable, Table, type Column } from '../ui/table.js';

const RESULTS = graphql(
  `
    query Results($runs: [ID!]) {
      compare(runs: $runs) {
        warnings {
          severity
          message
        }
        rows {
          run {
            id
            name
            status
            formula
          }
          energy
          energyPerAtom
          relativeEnergyPerAtom
          volumePerAtom
          bandGap
          bandGapKPoints
          totalMoment
          maxForce
        }
        csv {
          ...Download
        }
      }
    }
  `,
  [FILE],
);

type Row = ResultOf<typeof RESULTS>['compare']['rows'][number];

const RUN: Column<{ run: { id: string; name: string } }> = {
  name: 'Run',
  value: ({ run }) => run.name,
  show: ({ run }) => <Link href={runHref(run.id)}>{run.name}</Link>,
};

const COLUMNS: readonly Column<Row>[] = [
  RUN,
  { name: 'Status', value: ({ run }) => run.status, show: ({ run }) => <Status status={run.status} /> },
  { name: 'Formula', value: ({ run }) => run.formula, show: ({ run }) => <Formula formula={run.formula} /> },
  { name: 'Energy', unit: 'eV', decimals: 5, value: (row) => row.energy },
  { name: 'Energy', unit: 'eV/atom', decimals: 5, value: (row) => row.energyPerAtom },
  { name: 'Relative', unit: 'eV/atom', decimals: 5, value: (row) => row.relativeEnergyPerAtom },
  { name: 'Volume', unit: 'Å³/atom', decimals: 3, value: (row) => row.volumePerAtom },
  { name: 'Gap', unit: 'eV', decimals: 3, value: (row) => row.bandGap },
  { name: 'On k-points', decimals: 0, value: (row) => row.bandGapKPoints },
  { name: 'Moment', unit: 'μB', decimals: 3, value: (row) => row.totalMoment },
  { name: 'Largest force', unit: 'eV/Å', decimals: 4, value: (row) => row.maxForce },
];

export function ResultsView({ runs }: { runs: string[] }) {
  const query = useQuery(RESULTS, { runs });
  return (
    <Card title="Results" request={query.request} actions={<Download label="CSV" file={query.data?.compare.csv} />}>
      <Loaded query={query}>
        {({ compare: { warnings, rows } }) => (
          <>
            <Notes notes={warnings} />
            <Table
              label="Results"
              columns={COLUMNS.filter(({ value }) => rows.some((row) => value(row) !== null))}
              rows={rows}
            />
            <p class="caption">
              A relative energy is measured from the lowest among the runs of the same reduced formula.
            </p>
          </>
        )}
      </Loaded>
    </Card>
  );
}

const DIFFERENCES = graphql(`
  query Differences($runs: [ID!], $outputKeys: Boolean!) {
    compare(runs: $runs) {
      runs {
        id
        name
      }
      differingParameters(outputKeys: $outputKeys) {
        key
        values
        origins
        certain
      }
    }
  }
`);

type Compared = ResultOf<typeof DIFFERENCES>['compare'];
type Difference = Compared['differingParameters'][number];

const ORIGINS: Record<Input<'ParameterOrigin'>, string> = {
  GIVEN: '',
  DEFAULT: 'default',
  ABSENT: 'absent',
  UNRECORDED: 'not recorded',
};

function Value({ difference: { values, origins }, at }: { difference: Difference; at: number }) {
  return (
    <>
      <code>{values[at]}</code> <span class="muted">{ORIGINS[origins[at]]}</span>
    </>
  );
}

const keyOf = ({ key, certain }: Difference) => (certain ? key : `${key} (may differ)`);

/** Whichever there are more of, runs or parameters, go down the page. */
function Differences({ runs, differingParameters: differences }: Compared) {
  if (differences.length === 0) return <Empty title="No parameter differs between these runs" />;
  if (differences.length > runs.length) {
    const columns = runs.map(({ name }, at): Column<Difference> => ({
      name,
      value: ({ values }) => values[at],
      show: (difference) => <Value difference={difference} at={at} />,
    }));
    return (
      <Table
        label="Parameters that differ"
        columns={[{ name: 'Parameter', value: keyOf }, ...columns]}
        rows={differences}
      />
    );
  }
  const rows = runs.map((run, at) => ({ run, at }));
  const columns = differences.map((difference): Column<(typeof rows)[number]> => ({
    name: keyOf(difference),
    value: ({ at }) => difference.values[at],
    show: ({ at }) => <Value difference={difference} at={at} />,
  }));
  return <Table label="Parameters that differ" columns={[RUN, ...columns]} rows={rows} />;
}

function SaveDifferences({ runs, differingParameters: differences }: Compared) {
  const columns = differences.map((difference): Column<number> => ({
    name: keyOf(difference),
    value: (at) => difference.values[at],
  }));
  const names: Column<number> = { name: 'Run', value: (at) => runs[at].name };
  return <SaveTable name="parameters" columns={[names, ...columns]} rows={[...runs.keys()]} />;
}

export function DifferencesView({ runs }: { runs: string[] }) {
  const query = useQuery(DIFFERENCES, { runs, outputKeys: useParams().flag('outputKeys') });
  return (
    <Card
      title="Parameters that differ"
      request={query.request}
      controls={<Check name="outputKeys" label="With keys that only change the output" />}
      actions={query.data && <SaveDifferences {...query.data.compare} />}
    >
      <Loaded query={query}>{({ compare }) => <Differences {...compare} />}</Loaded>
    </Card>
  );
}

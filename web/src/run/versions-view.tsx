import { mutate, reloadAll } from '../api/client.js';
import { graphql, type ResultOf } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { mayWrite, useViewer } from '../api/viewer.js';
import { compareHref } from '../runs/selection.js';
import { runHref } from '../state/location.js';
import { utcTime } from '../text/format.js';
import { Card } from '../ui/card.js';
import { DialogButton, type Entries } from '../ui/form.js';
import { Link } from '../ui/link.js';
import { Formula, Status, Tags } from '../ui/run-labels.js';
import { Loaded } from '../ui/states.js';
import { SaveTable, Table, type Column } from '../ui/table.js';
import type { RunProps } from './run.js';

const VERSION = graphql(`
  fragment Version on Run {
    id
    name
    status
    formula
    date
    energy
    tags
  }
`);
const VERSIONS = graphql(
  `
    query Versions($id: ID!) {
      run(id: $id) {
        ...Version
        earlierVersions {
          ...Version
        }
      }
    }
  `,
  [VERSION],
);
const DROP_VERSIONS = graphql(`
  mutation DropVersions($ids: [ID!]!) {
    dropVersions(ids: $ids)
  }
`);
const DROP_RESULTS = graphql(`
  mutation DropResults($id: ID!, $results: [String!]!) {
    dropResults(id: $id, results: $results) {
      id
    }
  }
`);

type Version = ResultOf<typeof VERSION>;

const COLUMNS: Column<Version>[] = [
  { name: 'Version', value: ({ name }) => name, show: ({ id, name }) => <Link href={runHref(id)}>{name}</Link> },
  { name: 'Status', value: ({ status }) => status, show: ({ status }) => <Status status={status} /> },
  { name: 'Formula', value: ({ formula }) => formula, show: ({ formula }) => <Formula formula={formula} /> },
  { name: 'Started', value: ({ date }) => date && utcTime(date) },
  { name: 'Energy', unit: 'eV', value: ({ energy }) => energy, decimals: 6 },
  { name: 'Tags', value: ({ tags }) => tags.join(', '), show: ({ tags }) => <Tags tags={tags} /> },
];

function DropVersion({ version: { id, name } }: { version: Version }) {
  const drop = () => mutate(DROP_VERSIONS, { ids: [id] }).then(reloadAll);
  return (
    <DialogButton label="Drop" title={`Drop ${name}?`} verb="Drop" isDangerous submit={drop}>
      <p class="muted">It goes to the trash, where it stays for at least 30 days.</p>
    </DialogButton>
  );
}

export function VersionsView({ run }: RunProps) {
  const id = run.currentVersion?.id ?? run.id;
  const query = useQuery(VERSIONS, { id });
  const canDrop = mayWrite(useViewer(), run.project);
  const current = query.data?.run;
  const rows = current ? [current, ...current.earlierVersions] : [];
  const actions: Column<Version> = {
    name: 'Actions',
    value: () => null,
    show: (version) =>
      version.id === id ? (
        <span class="muted">Current</span>
      ) : (
        <span key={version.id}>
          <Link class="button" href={compareHref([version.id, id])}>
            Compare with current
          </Link>{' '}
          {canDrop && <DropVersion version={version} />}
        </span>
      ),
  };
  return (
    <Card
      title="Versions"
      request={query.request}
      actions={<SaveTable name="versions" columns={COLUMNS} rows={rows} />}
    >
      <Loaded query={query}>{() => <Table label="Versions" columns={[...COLUMNS, actions]} rows={rows} />}</Loaded>
    </Card>
  );
}

export function DropResults({ run: { id, project, storedResults } }: RunProps) {
  if (!mayWrite(useViewer(), project) || storedResults.length === 0) return null;
  const drop = (entries: Entries) =>
    mutate(DROP_RESULTS, { id, results: storedResults.filter((result) => entries(result)) }).then(reloadAll);
  return (
    <DialogButton label="Drop results" title="Drop results of this run" verb="Drop" isDangerous submit={drop}>
      {storedResults.map((result) => (
        <label class="check" key={result}>
          <input type="checkbox" name={result} />
          {result}
        </label>
      ))}
      <p class="muted">They go to the trash, where they stay for at least 30 days.</p>
    </DialogButton>
  );
}

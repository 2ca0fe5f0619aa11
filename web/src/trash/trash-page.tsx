import { useState } from 'preact/hooks';
import { ask, reloadAll } from '../api/client.js';
import { graphql, type ResultOf } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { runHref, useTitle } from '../state/location.js';
import { utcTime } from '../text/format.js';
import { Card } from '../ui/card.js';
import { Link } from '../ui/link.js';
import { Note } from '../ui/notes.js';
import { Pager, usePage } from '../ui/pager.js';
import { Formula } from '../ui/run-labels.js';
import { Empty, Loaded } from '../ui/states.js';
import { SaveTable, Table, type Column } from '../ui/table.js';

const TRASH = graphql(`
  query Trash($first: Int, $skip: Int) {
    trash(first: $first, skip: $skip) {
      totalCount
      nodes {
        id
        kind
        name
        project
        formula
        energy
        deletedAt
        expiresAt
      }
    }
  }
`);
const RESTORE = graphql(`
  mutation Restore($ids: [ID!]!) {
    restoreRuns(ids: $ids) {
      id
      name
    }
  }
`);

type Entry = ResultOf<typeof TRASH>['trash']['nodes'][number];

const PAGE = 50;
const KINDS = { RUN: 'Run', VERSION: 'Earlier version', RESULTS: 'Dropped results' };

const COLUMNS: Column<Entry>[] = [
  { name: 'Name', value: ({ name }) => name },
  { name: 'Project', value: ({ project }) => project },
  { name: 'What', value: ({ kind }) => KINDS[kind] },
  { name: 'Formula', value: ({ formula }) => formula, show: ({ formula }) => <Formula formula={formula} /> },
  { name: 'Energy', unit: 'eV', value: ({ energy }) => energy, decimals: 6 },
  { name: 'Deleted', value: ({ deletedAt }) => utcTime(deletedAt) },
  { name: 'Kept until', value: ({ expiresAt }) => expiresAt.slice(0, 10) },
];

async function allEntries(): Promise<Entry[]> {
  for (const entries: Entry[] = []; ;) {
    const { data, error } = await ask<ResultOf<typeof TRASH>>({ document: TRASH, variables: { skip: entries.length } });
    if (error || !data) throw error;
    entries.push(...data.trash.nodes);
    if (data.trash.nodes.length === 0 || entries.length >= data.trash.totalCount) return entries;
  }
}

export function TrashPage() {
  useTitle('Trash');
  const query = useQuery(TRASH, { first: PAGE, skip: (usePage() - 1) * PAGE });
  const [outcome, setOutcome] = useState<{ id: string; name: string } | Error>();
  const restore = async (id: string) => {
    const { data, error } = await ask<ResultOf<typeof RESTORE>>({ document: RESTORE, variables: { ids: [id] } });
    setOutcome(error ?? data?.restoreRuns[0]);
    reloadAll();
  };
  const actions: Column<Entry> = {
    name: 'Actions',
    value: () => null,
    show: ({ id, name }) => (
      <button aria-label={`Restore ${name}`} onClick={() => void restore(id)}>
        Restore
      </button>
    ),
  };
  return (
    <div class="stack">
      <header class="page-head">
        <h1>Trash</h1>
      </header>
      {outcome instanceof Error && <Note severity="ERROR">{outcome.message}</Note>}
      {outcome && 'id' in outcome && (
        <Note severity="INFO">
          <Link href={runHref(outcome.id)}>{outcome.name}</Link> is back.
        </Note>
      )}
      <Card
        title="Deleted and dropped"
        request={query.request}
        actions={<SaveTable name="trash" columns={COLUMNS} rows={allEntries} />}
      >
        <Loaded query={query}>
          {({ trash: { totalCount, nodes } }) =>
            totalCount === 0 ? (
              <Empty title="The trash is empty">
                <p>What you delete or drop stays here for at least 30 days.</p>
              </Empty>
            ) : (
              <>
                <Table label="Trash" columns={[...COLUMNS, actions]} rows={nodes} />
                <Pager total={totalCount} size={PAGE} />
              </>
            )
          }
        </Loaded>
      </Card>
    </div>
  );
}

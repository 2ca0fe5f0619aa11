import type { Input } from '../api/graphql.js';
import { runHref, useParams, type Params } from '../state/location.js';
import { useStore } from '../state/store.js';
import { counted, fixed, KIND_NAMES, MISSING, whole } from '../text/format.js';
import { Link } from '../ui/link.js';
import { Formula, Status, STATUS_TONES, Tags } from '../ui/run-labels.js';
import { alignmentOf, cellOf, type Column } from '../ui/table.js';
import { resultColumn, shownResults, useResultDefinitions } from './result-columns.js';
import type { Row } from './runs-query.js';
import { setTicked, ticked } from './selection.js';

function Name({ run }: { run: Row }) {
  return (
    <>
      <div class="run-name">
        <Link href={runHref(run.id)}>{run.name}</Link>
        <Tags tags={run.tags} />
        {run.title && (
          <span class="muted title one-line" title={run.title}>
            {run.title}
          </span>
        )}
      </div>
      {run.statusReason && <div class="reason">{run.statusReason}</div>}
      {run.errorCount > 0 && <div class="reason error">{counted(run.errorCount, 'error')} in reading its files</div>}
    </>
  );
}

function Gap({ run: { bandGap, bandGapKPoints } }: { run: Row }) {
  if (bandGap === null) return <>{MISSING}</>;
  return (
    <>
      {fixed(bandGap, 3)}
      {bandGapKPoints !== null && <div class="muted one-line">{counted(bandGapKPoints, 'k-point')}</div>}
    </>
  );
}

const RUN_COLUMNS: readonly (Column<Row> & { order: Input<'RunOrderField'> })[] = [
  { order: 'NAME', name: 'Run', value: (run) => run.name, show: (run) => <Name run={run} /> },
  { order: 'STATUS', name: 'Status', value: (run) => run.status, show: (run) => <Status status={run.status} /> },
  { order: 'FORMULA', name: 'Formula', value: (run) => run.formula, show: (run) => <Formula formula={run.formula} /> },
  { order: 'KIND', name: 'Kind', value: (run) => KIND_NAMES[run.kind] },
  {
    order: 'ATOM_COUNT',
    name: 'Atoms',
    decimals: 0,
    value: (run) => run.atomCount,
    show: (run) => whole(run.atomCount),
  },
  { order: 'ENERGY_PER_ATOM', name: 'Energy', unit: 'eV/atom', decimals: 4, value: (run) => run.energyPerAtom },
  {
    order: 'BAND_GAP',
    name: 'Gap',
    unit: 'eV',
    decimals: 3,
    value: (run) => run.bandGap,
    show: (run) => <Gap run={run} />,
  },
  { order: 'PROJECT', name: 'Project', value: (run) => run.project },
  { order: 'DATE', name: 'Date', value: (run) => run.date, show: (run) => run.date?.slice(0, 10) ?? MISSING },
];

/** A file has a column for what the table shows under the gap. */
export const SAVED_COLUMNS: readonly Column<Row>[] = [
  ...RUN_COLUMNS,
  { name: 'k-points of the gap', decimals: 0, value: (run) => run.bandGapKPoints },
];

export function orderOf(params: Params): Input<'RunOrder'> {
  const [sort, descending] = [params.text('sort'), params.flag('descending')];
  if (sort && shownResults(params).includes(sort)) return { result: sort, descending };
  return { field: RUN_COLUMNS.find(({ order }) => order === sort)?.order ?? 'NAME', descending };
}

/** The columns that the settings add for results. */
export function useResultColumns() {
  const definitions = useResultDefinitions();
  return shownResults(useParams()).flatMap((name) =>
    definitions.filter((each) => each.name === name).map(resultColumn),
  );
}

export function RunTable({ runs }: { runs: readonly Row[] }) {
  const params = useParams();
  const columns = [...RUN_COLUMNS, ...useResultColumns()];
  const { field, result, descending } = orderOf(params);
  const sorted = field ?? result;
  const tickedIds = new Set(useStore(ticked).map(({ id }) => id));
  const tickedHere = runs.filter(({ id }) => tickedIds.has(id)).length;
  return (
    <table class="runs" aria-label="Runs">
      <thead>
        <tr>
          <th class="tick">
            <input
              type="checkbox"
              aria-label="Tick all on this page"
              checked={tickedHere === runs.length}
              indeterminate={tickedHere > 0 && tickedHere < runs.length}
              onChange={() => setTicked(runs, tickedHere < runs.length)}
            />
          </th>
          {columns.map((column) => (
            <th
              scope="col"
              class={alignmentOf(column)}
              data-column={column.order}
              aria-sort={column.order === sorted ? (descending ? 'descending' : 'ascending') : undefined}
            >
              <button
                onClick={() =>
                  params.set({ page: null, sort: column.order, descending: column.order === sorted && !descending })
                }
              >
                {column.name}
                {column.unit && <span class="unit"> {column.unit}</span>}
              </button>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {runs.map((run) => (
          <tr key={run.id} data-tone={STATUS_TONES[run.status]}>
            <td class="tick">
              <input
                type="checkbox"
                aria-label={`Tick ${run.name}`}
                checked={tickedIds.has(run.id)}
                onChange={() => setTicked([run], !tickedIds.has(run.id))}
              />
            </td>
            {columns.map((column) => (
              <td class={alignmentOf(column)} data-column={column.order}>
                {cellOf(column, run)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

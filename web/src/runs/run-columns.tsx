import type { Input } from '../api/graphql.js';
import { runHref, useParams, type Params } from '../state/location.js';
import { counted, fixed, KIND_NAMES, MISSING, whole } from '../text/format.js';
import { Link } from '../ui/link.js';
import { Formula, Status, Tags } from '../ui/run-labels.js';
import type { Column } from '../ui/table.js';
import { parameterColumn, parameterOrder, shownParameters } from './parameter-columns.js';
import { resultColumn, shownResults, useResultDefinitions } from './result-columns.js';
import type { Row, RunColumn } from './runs-query.js';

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

export const USUAL_COLUMNS: readonly (Column<Row> & { order: Input<'RunOrderField'> })[] = [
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
const GAP_K_POINTS: Column<Row> = { name: 'k-points of the gap', decimals: 0, value: (run) => run.bandGapKPoints };

/** The setting `sort` where it names a column, and else that of the names. */
export function sortOf(params: Params): string {
  const orders = [
    ...USUAL_COLUMNS.map(({ order }) => order),
    ...shownResults(params),
    ...shownParameters(params).map(parameterOrder),
  ];
  return orders.find((order) => order === params.text('sort')) ?? 'NAME';
}

export function orderOf(params: Params): Input<'RunOrder'> {
  const [sort, descending] = [sortOf(params), params.flag('descending')];
  const field = USUAL_COLUMNS.find(({ order }) => order === sort)?.order;
  const parameter = shownParameters(params).find((key) => parameterOrder(key) === sort);
  return { ...(field ? { field } : parameter ? { parameter } : { result: sort }), descending };
}

/** The columns of the table, and those of its file. The chosen ones follow the name, where a narrow window shows them. */
export function useRunColumns(rows: readonly Row[]): { shown: RunColumn[]; saved: Column<Row>[]; addedCount: number } {
  const params = useParams();
  const definitions = useResultDefinitions();
  const [name, ...usual] = USUAL_COLUMNS.filter(({ order }, at) => at === 0 || !params.texts('hide').includes(order));
  const added = [
    ...shownParameters(params).map((key) => parameterColumn(key, rows)),
    ...shownResults(params).flatMap((result) => definitions.filter((each) => each.name === result).map(resultColumn)),
  ];
  const hasGap = usual.some(({ order }) => order === 'BAND_GAP');
  return {
    shown: [name, ...added, ...usual],
    saved: [name, ...usual, ...(hasGap ? [GAP_K_POINTS] : []), ...added],
    addedCount: added.length,
  };
}

import { InvalidArgumentError, type Command } from 'commander';
import type { RequestContext } from '../../resolvers/context.js';
import { RUN_ORDER_FIELDS, type RunOrder, type RunOrderField } from '../../store/runs/find-runs.js';
import { findResult, requireResult, RESULTS, type ResultDefinition } from '../../store/summaries/results.js';
import { ask } from '../ask.js';
import { databaseCommand, emptinessOf, withContext, type DatabaseOptions } from '../database.js';
import { collect, oneOf, spelt, wholeNumber, words } from '../options.js';
import { addRunFilterOptions, runFilterOfFlags, type RunFilterFlags } from '../run-filter-options.js';
import { formatTable, type TableCell } from '../terminal/table.js';

type Sort = Omit<RunOrder, 'descending'>;

interface ListFlags extends DatabaseOptions, RunFilterFlags {
  readonly sort?: Sort;
  readonly show?: string[];
  readonly descending?: boolean;
  readonly limit?: number;
  readonly json?: boolean;
}

interface ListedRun {
  readonly project: string;
  readonly name: string;
  readonly formula: string | null;
  readonly kind: string;
  readonly status: string;
  readonly energy: number | null;
  readonly maxForce: number | null;
  readonly energyPerAtom: number | null;
  readonly atomCount: number | null;
  readonly volume: number | null;
  readonly bandGap: number | null;
  readonly bandGapKPoints: number | null;
  readonly date: string | null;
  readonly ingestedAt: string;
  readonly results: readonly { name: string; number: number | null; text: string | null }[];
}

interface Page {
  readonly runs: { nodes: ListedRun[]; pageInfo: { hasNextPage: boolean; endCursor: string | null } };
}

const PAGE_SIZE = 2000;
const QUERY = `query ($where: RunFilter, $orderBy: RunOrder, $first: Int, $after: String, $results: [String!]) {
  runs(where: $where, orderBy: $orderBy, first: $first, after: $after) {
    nodes { id project name title formula atomCount kind status date ingestedAt energy energyPerAtom maxForce volume bandGap bandGapKPoints tags
      results(names: $results) { name number text unit } }
    pageInfo { hasNextPage endCursor }
  }
}`;

const RESULT_NAMES = RESULTS.map(({ name }) => name.replace(/[A-Z]/g, '-$&').toLowerCase()).join(', ');

/** A field may be given by its first letters, and goes before a result. */
function parseSort(text: string): Sort {
  try {
    return { field: oneOf(RUN_ORDER_FIELDS)(text) };
  } catch {
    const result = findResult(text);
    if (!result)
      throw new InvalidArgumentError(`Choose from ${spelt(RUN_ORDER_FIELDS)}, or a result: ${RESULT_NAMES}.`);
    return { result: result.name };
  }
}

/** Those that are asked for, sorted by or filtered by. */
function resultsToShow({ show = [], sort, result = [] }: ListFlags): ResultDefinition[] {
  const names = [...show.flatMap(words), ...(sort?.result ? [sort.result] : []), ...result.map(({ name }) => name)];
  return [...new Set(names.map(requireResult))];
}

async function listRuns(context: RequestContext, flags: ListFlags): Promise<ListedRun[]> {
  const { limit = Infinity, sort = { field: 'NAME' }, descending = false } = flags;
  const search = {
    where: runFilterOfFlags(flags),
    orderBy: { ...sort, descending },
    results: flags.json ? null : resultsToShow(flags).map(({ name }) => name),
  };
  const runs: ListedRun[] = [];
  for (let after: string | null = null; runs.length < limit;) {
    const page: Page = await ask(context, QUERY, { ...search, first: Math.min(PAGE_SIZE, limit - runs.length), after });
    runs.push(...page.runs.nodes);
    if (!page.runs.pageInfo.hasNextPage) break;
    after = page.runs.pageInfo.endCursor;
  }
  return runs;
}

type Column = readonly [heading: string, cell: (run: ListedRun) => TableCell];

const PROJECT: Column = ['Project', (run) => run.project];
const COLUMNS: readonly Column[] = [
  ['Run', (run) => run.name],
  ['Formula', (run) => run.formula],
  ['Kind', (run) => run.kind],
  ['Status', (run) => run.status],
  ['Energy (eV)', (run) => run.energy?.toFixed(6)],
  ['Max force (eV/Å)', (run) => run.maxForce?.toFixed(4)],
];

const GAP: Column = ['Band gap (eV)', (run) => run.bandGap?.toFixed(4)];

/** Each is shown only when the runs are sorted by it. */
const SORTED_COLUMNS: Partial<Record<RunOrderField, Column>> = {
  DATE: ['Started', (run) => run.date],
  ENERGY_PER_ATOM: ['Per atom (eV)', (run) => run.energyPerAtom?.toFixed(6)],
  ATOM_COUNT: ['Atoms', (run) => run.atomCount],
  VOLUME: ['Volume (Å³)', (run) => run.volume?.toFixed(4)],
  BAND_GAP: GAP,
  INGESTED_AT: ['Ingested', (run) => run.ingestedAt],
};

const GAP_K_POINTS: Column = ['On k-points', (run) => run.bandGapKPoints];

function resultColumn({ name, label, unit }: ResultDefinition): Column {
  const cell = ({ results }: ListedRun): TableCell => {
    const { number = null, text = null } = results.find((each) => each.name === name) ?? {};
    return unit ? number?.toFixed(4) : (number ?? text);
  };
  return [unit ? `${label} (${unit.shown})` : label, cell];
}

function formatRuns(runs: readonly ListedRun[], flags: ListFlags): string {
  const sorted = SORTED_COLUMNS[flags.sort?.field ?? 'NAME'];
  const hasProjects = runs.some(({ project }) => project !== 'default');
  const wanted = [
    ...(hasProjects ? [PROJECT] : []),
    ...COLUMNS,
    ...(sorted ? [sorted] : []),
    ...resultsToShow(flags).map(resultColumn),
  ];
  const columns = wanted
    .filter(([heading], at) => wanted.findIndex(([other]) => other === heading) === at)
    .flatMap((column) => (column[0] === GAP[0] ? [column, GAP_K_POINTS] : [column]));
  return formatTable(
    columns.map(([heading]) => heading),
    runs.map((run) => columns.map(([, cell]) => cell(run))),
  );
}

export function registerList(program: Command): void {
  addRunFilterOptions(databaseCommand(program, 'list'))
    .description('list the stored runs')
    .option('--sort <field>', `${spelt(RUN_ORDER_FIELDS)}, or any result (default: name)`, parseSort)
    .option('--show <results>', `more columns, from the results ${RESULT_NAMES}`, collect)
    .option('--descending', 'the highest first')
    .option('--limit <count>', 'at most this many', wholeNumber(1, 1e9))
    .option('--json', 'print JSON, in eV and Å')
    .action((flags: ListFlags) =>
      withContext(flags, async (context) => {
        const runs = await listRuns(context, flags);
        if (flags.json) console.log(JSON.stringify(runs, null, 2));
        else if (runs.length > 0) console.log(formatRuns(runs, flags));
        else console.error((await emptinessOf(context)) ?? 'No run matches.');
      }),
    );
}

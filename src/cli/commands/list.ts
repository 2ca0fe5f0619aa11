import { extname } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { badInput } from '../../domain/errors.js';
import type { RequestContext } from '../../resolvers/context.js';
import { RUN_ORDER_FIELDS, type RunOrder } from '../../store/runs/find-runs.js';
import { findResult, RESULTS } from '../../store/summaries/results.js';
import { ask } from '../ask.js';
import { databaseCommand, emptinessOf, withContext, type DatabaseOptions } from '../database.js';
import { COLUMN_NAMES, requireColumn, RUN_FIELDS, type ListColumn, type ListedRun } from '../list-columns.js';
import { collect, oneOf, spelt, wholeNumber, words } from '../options.js';
import { addRunFilterOptions, runFilterOfFlags, type RunFilterFlags } from '../run-filter-options.js';
import { formatTable, type TableCell } from '../terminal/table.js';

type Sort = Omit<RunOrder, 'descending'>;

interface ListFlags extends DatabaseOptions, RunFilterFlags {
  readonly sort?: Sort;
  readonly columns?: string[];
  readonly output?: string;
  readonly show?: string[];
  readonly descending?: boolean;
  readonly limit?: number;
  readonly json?: boolean;
}

interface Page {
  readonly runs: { nodes: ListedRun[]; pageInfo: { hasNextPage: boolean; endCursor: string | null } };
}

const PAGE_SIZE = 2000;
const QUERY = `query ($where: RunFilter, $orderBy: RunOrder, $first: Int, $after: String, $results: [String!]) {
  runs(where: $where, orderBy: $orderBy, first: $first, after: $after) {
    nodes { ${Object.keys(RUN_FIELDS).join(' ')} energy energyPerAtom maxForce volume bandGap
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

const USUAL_COLUMNS = ['name', 'formula', 'kind', 'status', 'energy', 'maxForce'];

/** Without `--columns`: the usual ones, and those that the runs are sorted or filtered by. */
function columnsOf({ columns, show = [], sort, result = [] }: ListFlags): ListColumn[] {
  if (columns) return [...new Set([...columns, ...show].flatMap(words).map(requireColumn))];
  const sorted = sort?.result ?? sort?.field ?? 'name';
  const names = [...USUAL_COLUMNS, ...show.flatMap(words), sorted, ...result.map(({ name }) => name)];
  const withKPoints = (column: ListColumn): ListColumn[] =>
    column.name === 'bandGap' ? [column, requireColumn('bandGapKPoints')] : [column];
  return [...new Set(names.map(requireColumn).flatMap(withKPoints))];
}

async function listRuns(context: RequestContext, flags: ListFlags, results: string[] | null): Promise<ListedRun[]> {
  const { limit = Infinity, sort = { field: 'NAME' }, descending = false } = flags;
  const search = {
    where: runFilterOfFlags(flags),
    orderBy: { ...sort, descending },
    results,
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

function formatRuns(runs: readonly ListedRun[], columns: readonly ListColumn[]): string {
  const cell = (column: ListColumn, run: ListedRun): TableCell => {
    const value = column.value(run);
    return typeof value === 'number' && column.decimals ? value.toFixed(column.decimals) : value;
  };
  return formatTable(
    columns.map(({ heading }) => heading),
    runs.map((run) => columns.map((column) => cell(column, run))),
  );
}

async function list(context: RequestContext, flags: ListFlags): Promise<void> {
  const { output, json = extname(output ?? '').toLowerCase() === '.json' } = flags;
  if (!json && !/^(?:\.csv|\.txt)?$/i.test(extname(output ?? '')))
    throw badInput(`A list is written as .csv or .json, not "${extname(output!)}".`);
  const isWhole = json && !flags.columns;
  const chosen = columnsOf(flags);
  const results = isWhole ? null : chosen.filter(({ isResult }) => isResult).map(({ name }) => name);
  const runs = await listRuns(context, flags, results);
  const hasProjects = !flags.columns && runs.some(({ project }) => project !== 'default');
  const columns = [...new Set([...(hasProjects ? [requireColumn('project')] : []), ...chosen])];
  const [{ writeOutput }, { csvOf }] = await Promise.all([
    import('../write-output.js'),
    import('../../figures/csv.js'),
  ]);

  if (json) {
    const rowOf = (run: ListedRun): object => Object.fromEntries(columns.map((each) => [each.name, each.value(run)]));
    return writeOutput(() => [`${JSON.stringify(isWhole ? runs : runs.map(rowOf), null, 2)}\n`], output ?? '-');
  }
  if (runs.length === 0) console.error((await emptinessOf(context)) ?? 'No run matches.');
  if (output !== undefined) {
    const lists = columns.map((column) => ({ name: column.heading, values: runs.map((run) => column.value(run)) }));
    await writeOutput(() => csvOf({ columns: lists }), output);
  } else if (runs.length > 0) console.log(formatRuns(runs, columns));
}

export function registerList(program: Command): void {
  addRunFilterOptions(databaseCommand(program, 'list'))
    .description('list the stored runs')
    .option('--sort <field>', `${spelt(RUN_ORDER_FIELDS)}, or any result (default: name)`, parseSort)
    .option('--columns <names>', `only these columns, in this order; choose from ${COLUMN_NAMES}`, collect)
    .option('--show <names>', 'more columns after the usual ones', collect)
    .option('--descending', 'put the highest value first')
    .option('--limit <count>', 'list at most this many runs', wholeNumber(1, 1e9))
    .option('--json', 'print JSON, in eV and Å')
    .option('-o, --output <file>', 'write a .csv or .json file, or CSV to standard output for -')
    .action((flags: ListFlags) => withContext(flags, (context) => list(context, flags)));
}

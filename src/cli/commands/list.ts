import type { Command } from 'commander';
import type { RequestContext } from '../../resolvers/context.js';
import { ask } from '../ask.js';
import { databaseCommand, withContext, type DatabaseOptions } from '../database.js';
import { wholeNumber } from '../options.js';
import { addRunFilterOptions, runFilterOfFlags, type RunFilterFlags } from '../run-filter-options.js';
import { formatTable } from '../terminal/table.js';

interface ListFlags extends DatabaseOptions, RunFilterFlags {
  readonly sort: string;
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
}

interface Page {
  readonly runs: { nodes: ListedRun[]; pageInfo: { hasNextPage: boolean; endCursor: string | null } };
}

const PAGE_SIZE = 2000;
const QUERY = `query ($where: RunFilter, $orderBy: RunOrder, $first: Int, $after: String) {
  runs(where: $where, orderBy: $orderBy, first: $first, after: $after) {
    nodes { id project name title formula atomCount kind status date energy energyPerAtom maxForce tags }
    pageInfo { hasNextPage endCursor }
  }
}`;

async function listRuns(context: RequestContext, flags: ListFlags): Promise<ListedRun[]> {
  const { limit = Infinity, descending = false } = flags;
  const search = {
    where: runFilterOfFlags(flags),
    orderBy: { field: flags.sort.toUpperCase().replaceAll('-', '_'), descending },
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

function formatRuns(runs: readonly ListedRun[]): string {
  const header = ['Project', 'Run', 'Formula', 'Kind', 'Status', 'Energy (eV)', 'Max force (eV/Å)'];
  return formatTable(
    header,
    runs.map((run) => [
      run.project,
      run.name,
      run.formula,
      run.kind,
      run.status,
      run.energy?.toFixed(6),
      run.maxForce?.toFixed(4),
    ]),
  );
}

export function registerList(program: Command): void {
  addRunFilterOptions(databaseCommand(program, 'list'))
    .description('list the stored runs')
    .option('--sort <field>', 'name, date, energy, energy-per-atom, atom-count, formula, status …', 'name')
    .option('--descending', 'the highest first')
    .option('--limit <count>', 'at most this many', wholeNumber(1, 1e9))
    .option('--json', 'print JSON, in eV and Å')
    .action(async (flags: ListFlags) => {
      const runs = await withContext(flags, (context) => listRuns(context, flags));
      if (flags.json) console.log(JSON.stringify(runs, null, 2));
      else if (runs.length > 0) console.log(formatRuns(runs));
      else console.error('No runs found. `conquestdb ingest FOLDER` stores some.');
    });
}

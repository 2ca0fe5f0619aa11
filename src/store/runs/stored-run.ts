import { RUN_KINDS, RUN_STATUSES, type RunFacts } from '../../domain/run/run.js';
import type { Database, Prisma } from '../database/database.js';
import { selectRows, wordAmong } from '../database/select-rows.js';
import { sql, type Sql } from '../database/sql.js';
import type { FactsRecord } from './records.js';

export const STORED_RUN_COLUMNS = {
  id: true,
  project: true,
  name: true,
  note: true,
  version: true,
  currentId: true,
  revision: true,
  ingestedAt: true,
  facts: true,
  kind: true,
  status: true,
  startedAt: true,
  formula: true,
  reducedFormula: true,
  elements: true,
  atomCount: true,
  volume: true,
  energyPerAtom: true,
  bandGap: true,
  errorCount: true,
  warningCount: true,
  givenSetId: true,
  defaultSetId: true,
} as const satisfies Prisma.RunSelect;

type RunRow = Prisma.RunGetPayload<{ select: typeof STORED_RUN_COLUMNS }>;

/** A run's row: its identity and single values, in internal units. Plain data, so it can go to a worker. */
export type StoredRun = Readonly<Omit<RunRow, 'facts' | 'kind' | 'status' | 'elements'>> &
  RunFacts &
  FactsRecord & { readonly elements: readonly string[] };

export const STORED_RUN_NAMES = Object.keys(STORED_RUN_COLUMNS) as (keyof RunRow)[];

/** `rest` is a condition, and whatever follows it in a SELECT. */
export async function readRunsWhere(database: Database, rest: Sql): Promise<StoredRun[]> {
  return (await selectRows(database, 'Run', STORED_RUN_NAMES, sql`WHERE ${rest}`)).map(storedRunOf);
}

/** Field by field: spreading this many takes longer than reading the row does. */
export function storedRunOf(row: RunRow): StoredRun {
  const facts = JSON.parse(row.facts) as FactsRecord;
  return {
    id: row.id,
    project: row.project,
    name: row.name,
    note: row.note,
    version: row.version,
    currentId: row.currentId,
    revision: row.revision,
    ingestedAt: row.ingestedAt,
    startedAt: row.startedAt,
    formula: row.formula,
    reducedFormula: row.reducedFormula,
    atomCount: row.atomCount,
    volume: row.volume,
    energyPerAtom: row.energyPerAtom,
    bandGap: row.bandGap,
    errorCount: row.errorCount,
    warningCount: row.warningCount,
    givenSetId: row.givenSetId,
    defaultSetId: row.defaultSetId,
    kind: wordAmong(RUN_KINDS, row.kind),
    status: wordAmong(RUN_STATUSES, row.status),
    elements: row.elements.split(' ').filter(Boolean),
    statusReason: facts.statusReason,
    title: facts.title,
    conquestVersion: facts.conquestVersion,
    wallTime: facts.wallTime,
    processes: facts.processes,
    functional: facts.functional,
    kMesh: facts.kMesh,
    spinPolarised: facts.spinPolarised,
    energy: facts.energy,
    energies: facts.energies,
    maxForce: facts.maxForce,
    stress: facts.stress,
    totalMoment: facts.totalMoment,
    structureKeys: facts.structureKeys,
    datasetKinds: facts.datasetKinds,
    hasLogDetails: facts.hasLogDetails,
  };
}

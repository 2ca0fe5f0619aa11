import type { RunFacts, RunKind, RunStatus } from '../../domain/run/run.js';
import type { Prisma } from '../database/database.js';
import type { FactsRecord } from './records.js';

export const STORED_RUN_COLUMNS = {
  id: true,
  project: true,
  name: true,
  note: true,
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

export function storedRunOf({ facts, kind, status, elements, ...row }: RunRow): StoredRun {
  const parsed = JSON.parse(facts) as FactsRecord;
  return {
    ...row,
    ...parsed,
    kind: kind as RunKind,
    status: status as RunStatus,
    elements: elements.split(' ').filter(Boolean),
  };
}

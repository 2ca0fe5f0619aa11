import { foldKey, numericValue } from '../../domain/run/parameters.js';
import { missingChunks } from '../arrays/map-chunks.js';
import type { Transaction } from '../database/database.js';
import { insertRows, storable } from '../database/insert-rows.js';
import type { ParameterEntries } from '../runs/records.js';
import { searchedValue } from '../runs/run-filter.js';
import { searchTextOf } from '../runs/search-text.js';
import type { ContentColumns, PackedSet } from './pack-run.js';
import { placeRuns, type IncomingRun, type Placement } from './place-runs.js';
import type { Provenance } from './provenance.js';
import type { Store } from '../store.js';

export interface Destination {
  readonly project: string;
  readonly tags: readonly string[];
  /** Whether nothing is left at a run's earlier source. */
  readonly isGone: (source: string) => boolean;
  /** Writes the rows of a run even if they are the same, which mends damaged ones. */
  readonly force?: boolean;
  /** Tells what would happen, and writes nothing. */
  readonly dryRun?: boolean;
  /** The projects whose runs may be updated; all if null or left out. */
  readonly writable?: readonly string[] | null;
}

/** PostgreSQL indexes only so much, and no key of CONQUEST's comes near it. */
const LONGEST_KEY = 300;

/** Commits prepared runs in one transaction, so each is stored whole or not at all. One that misses a chunk is left out. */
export async function saveRuns(
  { database, chunks }: Store,
  runs: readonly IncomingRun[],
  destination: Destination,
): Promise<Placement[]> {
  const { project, tags, isGone, force, dryRun, writable } = destination;
  if (dryRun) return placeRuns(await database.client(), project, runs, isGone);
  return database.write(async (transaction) => {
    const missing = await missingChunks(
      chunks.store,
      runs.flatMap(({ packed }) => packed.chunks),
    );
    const whole = runs.filter(({ packed }) => !packed.chunks.some((name) => missing.has(name)));
    if (writable) await releaseSources(transaction, project, whole, writable);
    const placements = await placeRuns(transaction, project, whole, isGone);
    const added = placements.filter(({ outcome }) => outcome === 'added');
    const known = placements.filter(({ outcome }) => outcome !== 'added');
    const replaced = known.filter(({ outcome }) => force || outcome === 'updated');
    const written = [...added, ...replaced];
    await saveParameterSets(
      transaction,
      written.flatMap(({ run }) => run.packed.parameterSets),
    );
    await insertRows(
      transaction,
      'Run',
      added.map((placement) => ({
        id: placement.id,
        project,
        name: placement.name,
        sourceProject: project,
        ...changingColumns(placement),
      })),
    );
    for (const placement of known) {
      const { source, provenance } = placement.run;
      const data = replaced.includes(placement) ? changingColumns(placement) : { source, ...provenance };
      await transaction.run.updateMany({ where: { id: placement.id }, data });
    }
    await deleteParts(
      transaction,
      replaced.map(({ id }) => id),
    );
    await insertParts(transaction, written);
    await addTags(
      transaction,
      placements.map(({ id }) => id),
      tags,
    );
    return placements;
  });
}

/** A run that was moved out of the sender's reach stays as it is, and no longer answers to its source. */
async function releaseSources(
  transaction: Transaction,
  project: string,
  runs: readonly IncomingRun[],
  writable: readonly string[],
): Promise<void> {
  const where = {
    sourceProject: project,
    source: { in: runs.map(({ source }) => source) },
    project: { notIn: [...writable] },
  };
  for (const { id, source } of await transaction.run.findMany({ where, select: { id: true, source: true } })) {
    await transaction.run.updateMany({ where: { id }, data: { source: `${id}:${source}` } });
  }
}

export function addTags(transaction: Transaction, runIds: readonly string[], tags: readonly string[]): Promise<void> {
  return insertRows(
    transaction,
    'Tag',
    runIds.flatMap((runId) => tags.map((name) => ({ runId, name }))),
    'skip',
  );
}

type ChangingColumns = ContentColumns &
  Provenance & { source: string; revision: string; ingestedAt: Date; searchText: string };

function changingColumns({ run: { source, provenance, packed }, name, note }: Placement): ChangingColumns {
  const { columns, revision, title } = packed;
  const searchText = storable(searchTextOf({ name, note, title, formula: columns.formula }));
  return { source, ...provenance, ...columns, revision, ingestedAt: new Date(), searchText };
}

async function saveParameterSets(transaction: Transaction, sets: readonly PackedSet[]): Promise<void> {
  if (sets.length === 0) return;
  const missing = new Map(sets.map((set) => [set.id, set]));
  const present = await transaction.parameterSet.findMany({
    where: { id: { in: [...missing.keys()] } },
    select: { id: true },
  });
  for (const { id } of present) missing.delete(id);
  await insertRows(
    transaction,
    'ParameterSet',
    [...missing.values()].map(({ id, entries }) => ({ id, entries })),
  );
  const rows = [...missing.values()].flatMap(({ id, entries }) =>
    (JSON.parse(entries) as ParameterEntries).map(([key, value]) => ({
      setId: id,
      foldedKey: foldKey(key).slice(0, LONGEST_KEY),
      canonical: searchedValue(value),
      number: numericValue(value),
    })),
  );
  await insertRows(transaction, 'Parameter', rows, 'skip');
}

async function deleteParts(transaction: Transaction, runIds: string[]): Promise<void> {
  if (runIds.length === 0) return;
  const where = { runId: { in: runIds } };
  await transaction.diagnostic.deleteMany({ where });
  await transaction.structure.deleteMany({ where });
  await transaction.dataset.deleteMany({ where });
}

async function insertParts(transaction: Transaction, placements: readonly Placement[]): Promise<void> {
  const runs = placements.map(({ id, run }) => ({ runId: id, ...run.packed }));
  const diagnostics = runs.flatMap(({ runId, diagnostics }) =>
    diagnostics.map((row, position) => ({ runId, position, ...row })),
  );
  const structures = runs.flatMap(({ runId, revision, structures }) =>
    structures.map((row) => ({ runId, revision, ...row })),
  );
  const datasets = runs.flatMap(({ runId, revision, datasets }) =>
    datasets.map((row) => ({ runId, revision, ...row })),
  );
  await insertRows(transaction, 'Diagnostic', diagnostics);
  await insertRows(transaction, 'Structure', structures);
  await insertRows(transaction, 'Dataset', datasets);
}

import type { Diagnostic } from '../../domain/run/diagnostic.js';
import { foldKey, numericValue } from '../../domain/run/parameters.js';
import { missingChunks } from '../arrays/map-chunks.js';
import type { Transaction } from '../database/database.js';
import { insertRows } from '../database/insert-rows.js';
import { writeFileLists } from '../history/file-list.js';
import { writeFileNotes, writeLabelNotes } from '../history/notes.js';
import { keepAsVersion, type EarlierVersion } from '../history/versions.js';
import type { ParameterEntries } from '../runs/records.js';
import { searchedValue } from '../runs/run-filter.js';
import { nameColumns, setName, versionName, type NameColumns } from '../runs/naming.js';
import { deleteContent, insertSummarised } from '../runs/run-rows.js';
import { addTags } from '../runs/tags.js';
import { SUMMARY_VERSION } from '../summaries/results.js';
import type { ContentColumns, PackedRun, PackedSet } from './pack-run.js';
import { placeRuns, type IncomingRun, type Placement } from './place-runs.js';
import type { Provenance } from './provenance.js';
import type { Store } from '../store.js';

export interface Destination {
  readonly project: string;
  readonly tags: readonly string[];
  /** Writes the rows of a run even if they are the same, which mends damaged ones. */
  readonly force?: boolean;
  /** Tells what would happen, and writes nothing. */
  readonly dryRun?: boolean;
  /** The projects whose runs may be updated; all if null or left out. */
  readonly writable?: readonly string[] | null;
}

/** PostgreSQL indexes only so much, and no key of CONQUEST's comes near it. */
const LONGEST_KEY = 300;

export interface SavedRun extends Placement {
  readonly earlierVersion?: EarlierVersion;
  /** The warning that its tags or note were written for that version. */
  readonly labelsNote?: Diagnostic;
}

type Written = Placement & { readonly run: { readonly packed: PackedRun } };

const makesVersion = ({ run, outcome }: Placement): boolean => run.needsVersion && outcome === 'updated';

/** What `saveRuns` would do. `moved` holds the ids of the runs that have left their folders, and is added to. */
export async function previewRuns(
  { database }: Store,
  runs: readonly IncomingRun[],
  { project }: Destination,
  moved: Set<string>,
): Promise<SavedRun[]> {
  const placements = await placeRuns(await database.client(), project, runs, null, moved);
  for (const { id, run } of placements) if (run.stored && run.stored.known.source !== run.source) moved.add(id);
  return placements.map((placement) => {
    if (!makesVersion(placement)) return placement;
    const { version, energy } = placement.run.stored!.run;
    return { ...placement, earlierVersion: { id: '', name: versionName(placement.name, version), energy } };
  });
}

/**
 * Commits prepared runs in one transaction, so each is stored whole or not at all. One that misses a chunk, or whose
 * stored run has changed meanwhile, is left out.
 */
export function saveRuns(
  { database, chunks }: Store,
  runs: readonly IncomingRun[],
  destination: Destination,
): Promise<SavedRun[]> {
  const { project, tags, force, writable } = destination;
  return database.write(async (transaction) => {
    const missing = await missingChunks(
      chunks.store,
      runs.flatMap(({ packed }) => packed?.chunks ?? []),
    );
    const whole = runs.filter(({ packed }) => !packed?.chunks.some((name) => missing.has(name)));
    if (writable) await releaseSources(transaction, project, whole, writable);
    const placements = await placeRuns(transaction, project, whole, writable);
    const written = placements.filter(
      (each): each is Written => each.run.packed !== null && (force || each.outcome !== 'unchanged'),
    );
    const replaced = written.filter(({ outcome }) => outcome !== 'added');
    await saveParameterSets(
      transaction,
      written.flatMap(({ run }) => run.packed.parameterSets),
    );

    const versions = new Map<string, EarlierVersion>();
    for (const placement of placements.filter(({ outcome }) => outcome !== 'added')) {
      const { id, name, isRenamed, run } = placement;
      if (isRenamed) await setName(transaction, id, name);
      if (makesVersion(placement)) versions.set(id, await keepAsVersion(transaction, id));
      const data = replaced.includes(placement as Written)
        ? changingColumns(placement as Written)
        : { source: run.source, ...run.provenance };
      await transaction.run.updateMany({ where: { id }, data });
    }
    await insertRows(
      transaction,
      'Run',
      written
        .filter(({ outcome }) => outcome === 'added')
        .map((each) => ({ id: each.id, project, sourceProject: project, ...changingColumns(each) })),
    );
    await deleteContent(
      transaction,
      replaced.map(({ id }) => id),
    );
    await insertParts(transaction, written);
    const fileLists = new Map(placements.map(({ id, run }) => [id, run.fileList]));
    await writeFileLists(transaction, fileLists);
    await writeFileNotes(transaction, fileLists);
    await addTags(transaction, [...fileLists.keys()], tags);
    const notes = await writeLabelNotes(
      transaction,
      placements.filter(({ run }) => run.stored).map(({ id }) => id),
    );
    return placements.map((each) =>
      versions.has(each.id) ? { ...each, earlierVersion: versions.get(each.id), labelsNote: notes.get(each.id) } : each,
    );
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
    isListed: true,
    sourceProject: project,
    source: { in: runs.map(({ source }) => source) },
    project: { notIn: [...writable] },
  };
  for (const { id, source } of await transaction.run.findMany({ where, select: { id: true, source: true } })) {
    await transaction.run.updateMany({ where: { id }, data: { source: `${id}:${source}` } });
  }
}

type ChangingColumns = ContentColumns &
  Provenance &
  NameColumns & { source: string; revision: string; summaryVersion: number; ingestedAt: Date };

function changingColumns({ run: { source, provenance, packed }, name, note }: Written): ChangingColumns {
  const { columns, revision, title } = packed;
  const names = nameColumns({ name, note, title, formula: columns.formula });
  return {
    source,
    ...provenance,
    ...columns,
    ...names,
    revision,
    summaryVersion: SUMMARY_VERSION,
    ingestedAt: new Date(),
  };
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

async function insertParts(transaction: Transaction, placements: readonly Written[]): Promise<void> {
  const runs = placements.map(({ id, run }) => ({ runId: id, ...run.packed }));
  const diagnostics = runs.flatMap(({ runId, diagnostics }) =>
    diagnostics.map((row, position) => ({ runId, position, ...row })),
  );
  const structures = runs.flatMap(({ runId, revision, structures }) =>
    structures.map((row) => ({ runId, revision, ...row })),
  );
  await insertRows(transaction, 'Diagnostic', diagnostics);
  await insertRows(transaction, 'Structure', structures);
  await insertSummarised(transaction, runs);
}

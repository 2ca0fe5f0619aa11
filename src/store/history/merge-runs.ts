// Two runs of one folder meet when one comes back from the trash or from a backup.

import type { Transaction } from '../database/database.js';
import { insertRows } from '../database/insert-rows.js';
import { setName } from '../runs/naming.js';
import type { FactsRecord } from '../runs/records.js';
import { writeLabelNotes } from './notes.js';
import { addVersion, copyRun, keepAsVersion, rowOf, takeResults, type RunRow } from './versions.js';

const datasetKindsOf = ({ facts }: RunRow): readonly string[] => (JSON.parse(facts) as FactsRecord).datasetKinds;

function isSameCalculation(a: RunRow, b: RunRow): boolean {
  const hasSameStart = a.startedAt !== null && a.startedAt.getTime() === b.startedAt?.getTime();
  return a.revision === b.revision || (hasSameStart && a.energy === b.energy);
}

/** The newer, unless it is the same calculation read after a purge. */
function currentOf(older: RunRow, newer: RunRow): RunRow {
  const kinds = datasetKindsOf(newer);
  const isPoorer = datasetKindsOf(older).some((kind) => !kinds.includes(kind));
  return isPoorer && isSameCalculation(older, newer) ? older : newer;
}

/** `numbers` leads from the other run's version numbers to those that they have now; null stands for the current one. */
async function takeLabels(
  transaction: Transaction,
  runId: string,
  other: RunRow,
  tags: readonly { name: string; writtenFor: number | null }[],
  numbers: ReadonlyMap<number, number | null>,
): Promise<void> {
  const numberOf = (writtenFor: number | null): number | null => {
    const number = writtenFor ?? other.version;
    return numbers.has(number) ? numbers.get(number)! : number;
  };
  const rows = tags.map(({ name, writtenFor }) => ({ runId, name, writtenFor: numberOf(writtenFor) }));
  await insertRows(transaction, 'Tag', rows, 'skip');
  const run = await rowOf(transaction, runId);
  if (other.note === null || run.note?.includes(other.note)) return;
  const note = run.note === null ? other.note : `${run.note}\n\n${other.note}`;
  const noteWrittenFor = run.noteWrittenFor ?? numberOf(other.noteWrittenFor);
  await transaction.run.updateMany({ where: { id: runId }, data: { note, noteWrittenFor } });
}

/**
 * Makes one run of two. `kept` keeps its id and name, and gets the other's tags and note. Every result of either is
 * then its current one or an earlier version, and is there once.
 */
export async function mergeRuns(
  transaction: Transaction,
  kept: RunRow,
  other: RunRow,
  newer: 'kept' | 'other',
): Promise<void> {
  const tags = await transaction.tag.findMany({ where: { runId: other.id } });
  const own = await transaction.run.findMany({ where: { currentId: kept.id, deletedAt: null } });
  const held = new Map(own.map(({ revision, version }) => [revision, version]));
  const numbers = new Map<number, number | null>();
  const isSame = isSameCalculation(kept, other);
  const isReplaced =
    kept.revision !== other.revision && (newer === 'kept' ? currentOf(other, kept) : currentOf(kept, other)) === other;

  if (isReplaced) {
    if (isSame) await addVersion(transaction, kept.id, (await copyRun(transaction, kept)).id);
    else await keepAsVersion(transaction, kept.id);
    held.set(kept.revision, kept.version);
  }
  const place = async ({ id, revision, version }: RunRow): Promise<void> => {
    const isHeld = held.has(revision) || (revision === kept.revision && !isReplaced);
    if (isHeld) await transaction.run.deleteMany({ where: { id } });
    else held.set(revision, await addVersion(transaction, kept.id, id, newer === 'kept' ? version : 0));
    numbers.set(version, held.get(revision) ?? null);
  };
  const where = { currentId: other.id, deletedAt: null };
  for (const version of await transaction.run.findMany({ where, orderBy: { version: 'asc' } })) await place(version);
  // What is left of them is in the trash, and stays there.
  await transaction.run.updateMany({
    where: { currentId: other.id },
    data: { currentId: kept.id, project: kept.project },
  });
  await (isReplaced ? takeResults(transaction, kept.id, other.id) : place(other));
  if (isReplaced || isSame) numbers.set(other.version, null);
  await takeLabels(transaction, kept.id, other, tags, numbers);
  await setName(transaction, kept.id, kept.name);
  await writeLabelNotes(transaction, [kept.id]);
}

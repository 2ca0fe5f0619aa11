// Diagnostics about a run's history. They are rows like the others, so that every front end shows them, but they lie
// at positions below 0 and are no part of the run's revision.

import type { Diagnostic } from '../../domain/run/diagnostic.js';
import type { Database, Transaction } from '../database/database.js';
import { insertRows } from '../database/insert-rows.js';
import { isAmong, sql } from '../database/sql.js';
import { goneFiles, type FileList } from './file-list.js';

const MAX_NAMED = 8;
const GONE_FILES_POSITION = -1;
const LEFTOVERS_POSITION = -2;
const LABELS_POSITION = -3;

function listOf(names: readonly string[]): string {
  const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '';
  return names.slice(0, MAX_NAMED).join(', ') + more;
}

export function goneFilesNote(names: readonly string[], orphans: readonly string[] = []): Diagnostic | null {
  const all = [...names, ...orphans.map((result) => `the files of its ${result}`)];
  if (all.length === 0) return null;
  const message = `These files are gone from its folder, cut short or excluded: ${listOf(all)}. Their results stay in the database.`;
  return { severity: 'INFO', code: 'FILES_GONE', message, file: null, line: null };
}

function leftoversNote({ files }: FileList): Diagnostic | null {
  const names = files.filter(({ state }) => state === 'leftover').map(({ name }) => name);
  if (names.length === 0) return null;
  const message = `An earlier calculation in this folder wrote these files, so they belong to an earlier version: ${listOf(names)}.`;
  return { severity: 'INFO', code: 'FILES_OF_EARLIER_VERSION', message, file: null, line: null };
}

export async function writeFileNotes(transaction: Transaction, lists: ReadonlyMap<string, FileList>): Promise<void> {
  const positions = [GONE_FILES_POSITION, LEFTOVERS_POSITION];
  await transaction.diagnostic.deleteMany({ where: { runId: { in: [...lists.keys()] }, position: { in: positions } } });
  const rows = [...lists].flatMap(([runId, list]) =>
    [goneFilesNote(goneFiles(list), list.orphans), leftoversNote(list)].flatMap((note, at) =>
      note ? [{ runId, position: positions[at], ...note }] : [],
    ),
  );
  await insertRows(transaction, 'Diagnostic', rows);
}

function labelsNote(
  name: string,
  tags: readonly { name: string; writtenFor: number | null }[],
  noteWrittenFor: number | null,
): Diagnostic | null {
  const labels = [
    ...tags.map((tag) => `the tag "${tag.name}" (${name}@${tag.writtenFor})`),
    ...(noteWrittenFor === null ? [] : [`the note (${name}@${noteWrittenFor})`]),
  ];
  if (labels.length === 0) return null;
  const message = `These labels were written for an earlier version, and may not describe this result: ${listOf(labels)}. Set each again to confirm it, or remove it.`;
  return { severity: 'WARNING', code: 'LABELS_OF_EARLIER_VERSION', message, file: null, line: null };
}

/** Those of the runs' tags with these names that were given to an earlier version. */
export function readOutdatedTags(
  database: Database,
  runIds: readonly string[],
  names: readonly string[],
): Promise<{ runId: string; name: string; writtenFor: number }[]> {
  return database.rows(sql`SELECT "runId", "name", "writtenFor" FROM "Tag"
    WHERE "writtenFor" IS NOT NULL AND "name" ${isAmong(names)} AND "runId" ${isAmong(runIds)} ORDER BY "runId"`);
}

/** Warns on each of the runs whose tags or note were written for an earlier version, and on no other. */
export async function writeLabelNotes(
  transaction: Transaction,
  runIds: readonly string[],
): Promise<Map<string, Diagnostic>> {
  const written = new Map<string, Diagnostic>();
  if (runIds.length === 0) return written;
  const runs = await transaction.run.findMany({
    where: { id: { in: [...runIds] }, version: { gt: 1 }, currentId: null },
    select: {
      id: true,
      name: true,
      noteWrittenFor: true,
      tags: { where: { writtenFor: { not: null } }, orderBy: { name: 'asc' } },
    },
  });
  for (const { id: runId, name, tags, noteWrittenFor } of runs) {
    const note = labelsNote(name, tags, noteWrittenFor);
    await transaction.diagnostic.deleteMany({ where: { runId, position: LABELS_POSITION } });
    if (note) await insertRows(transaction, 'Diagnostic', [{ runId, position: LABELS_POSITION, ...note }]);
    if (note) written.set(runId, note);
    const warningCount = await transaction.diagnostic.count({ where: { runId, severity: 'WARNING' } });
    await transaction.run.updateMany({ where: { id: runId }, data: { warningCount } });
  }
  return written;
}

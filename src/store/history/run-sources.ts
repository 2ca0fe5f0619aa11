// Stored runs by where they were ingested from, and what has become of their files there.

import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { looksLikeLog } from '../../formats/conquest/log/recognise.js';
import { INPUT_NAME, isKnownAs } from '../../ingest/calculation/run-files.js';
import { UnpackQuota } from '../../ingest/finding/unpack-quota.js';
import { folderOf, type Candidate } from '../../ingest/finding/candidate.js';
import { withPlainFiles } from '../../ingest/finding/compressed-files.js';
import { isResultFile } from '../../ingest/result-files.js';
import type { Database } from '../database/database.js';
import { isAmong, sql, type Sql } from '../database/sql.js';
import type { KnownRun } from '../ingestion/known-runs.js';
import { hasSameFiles } from '../ingestion/provenance.js';
import { readFileLists } from './file-list.js';
import { isLost, isNew, type ComparedFile } from './folder-changes.js';
import { planReading } from './plan-reading.js';
import { readStoredStates } from './stored-state.js';

function readKnown(database: Database, condition: Sql): Promise<KnownRun[]> {
  return database.rows<KnownRun>(sql`
    SELECT "id", "project", "name", "source", "kind", "status", "formula",
      "fingerprint", "externalFiles", "readOptions", "readerVersion"
    FROM "Run" WHERE "isListed" IS NOT NULL AND (${condition}) ORDER BY "source", "project"`);
}

/** Earlier versions are left out. */
export function knownRunsWithIds(database: Database, ids: readonly string[]): Promise<KnownRun[]> {
  return readKnown(database, sql`"id" ${isAmong(ids)}`);
}

/** Those that came from a real path, or from below it. */
export function knownRunsUnder(database: Database, path: string): Promise<KnownRun[]> {
  const starts = [join(path, sep), `${path}!/`].map((start) => sql`substr("source", 1, length(${start})) = ${start}`);
  return readKnown(database, sql`"source" = ${path} OR ${starts[0]} OR ${starts[1]}`);
}

/** How the files of a stored run differ from what was ingested. */
export interface SourceChange {
  /** The files that matter and are new or have other content. */
  readonly changed: readonly string[];
  /** Whether the database has results of this same calculation that the files no longer give. */
  readonly hasLosses: boolean;
  /** The files as they are now, without those that an earlier calculation left. */
  readonly candidate: Candidate;
}

function candidateAt({ source, name, kind }: KnownRun): Candidate | null {
  try {
    if (!isAbsolute(source)) return null;
    if (kind === 'IMPORTED' && statSync(source).isFile())
      return { source, name, folder: dirname(source), entries: [basename(source)], isFile: true };
    return { source, name, folder: source, entries: readdirSync(source).filter((each) => !each.startsWith('._')) };
  } catch {
    return null;
  }
}

/** A quick test, which reads no file and nothing stored. */
export function mayHaveChanged(known: KnownRun): boolean {
  const candidate = candidateAt(known);
  return candidate !== null && !hasSameFiles(known, candidate, folderOf(candidate));
}

/** Null where the source is gone, or lies in an archive or on another machine. */
export async function changeOfSource(database: Database, known: KnownRun): Promise<SourceChange | null> {
  const candidate = candidateAt(known);
  if (!candidate) return null;
  const folder = folderOf(candidate);
  const without = (names: Iterable<string>): Candidate => {
    const excluded = new Set(names);
    return { ...candidate, entries: candidate.entries.filter((name) => !excluded.has(name)), excluded };
  };
  if (hasSameFiles(known, candidate, folder)) {
    const [fileList] = await readFileLists(database, [known.id]);
    const marked = (wanted: string): string[] =>
      fileList?.files.filter(({ state }) => state === wanted).map(({ name }) => name) ?? [];
    return { changed: [], hasLosses: marked('gone').length > 0, candidate: without(marked('leftover')) };
  }

  const [stored] = await readStoredStates(database, [known]);
  if (!stored) return null;
  const missed = JSON.parse(known.externalFiles) as string[];
  const matters = ({ name, change, file }: ComparedFile): boolean =>
    change !== 'added' ||
    name === INPUT_NAME ||
    isResultFile(name) ||
    missed.includes(name) ||
    isKnownAs(file, looksLikeLog);
  return withPlainFiles(folder, false, new UnpackQuota(), async (plain) => {
    const { files, isSameCalculation, leftovers } = planReading(plain, stored);
    const changed = files.filter((file) => isNew(file) && matters(file)).map(({ name }) => name);
    const hasLosses = (isSameCalculation || changed.length === 0) && files.some(isLost);
    return { changed, hasLosses, candidate: without(leftovers) };
  });
}

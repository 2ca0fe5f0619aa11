import { createHash } from 'node:crypto';
import { basename, dirname } from 'node:path';
import { DiskFolder } from '../../ingest/disk-folder.js';
import { INSIDE_ARCHIVE, withArchive } from '../../ingest/finding/archive-runs.js';
import type { SearchOptions } from '../../ingest/finding/find-folders.js';
import { READER_VERSION } from '../../ingest/read-run.js';
import type { Database } from '../database/database.js';
import { readSetting, writeSetting } from '../settings.js';
import type { Ingestion } from './ingestion.js';
import type { Destination } from './save-runs.js';

/** What the last complete ingest of an archive found, so that an unchanged one need not be unpacked. */
interface ArchiveMemo {
  readonly state: string;
  readonly sources: readonly string[];
}

export async function ingestArchive(
  database: Database,
  ingestion: Ingestion,
  path: string,
  options: Destination & SearchOptions,
): Promise<void> {
  const key = `archive ${createHash('sha256').update(`${options.project}\0${path}`).digest('hex')}`;
  const state = JSON.stringify([
    new DiskFolder(dirname(path), [basename(path)]).fingerprint([]),
    options.exclude ?? [],
    READER_VERSION,
  ]);
  const memo = await readSetting<ArchiveMemo>(database, key);
  const known = memo?.sources.map((source) => ingestion.known.get(source));
  if (memo?.state === state && known?.every((run) => ingestion.isCurrent(run))) {
    for (const run of known) ingestion.skip(run);
    return;
  }

  const problemsBefore = ingestion.problems.length;
  // Until this ingest is complete, the runs stored are not those that the memo speaks of.
  if (memo && !options.dryRun)
    await database.write((transaction) => transaction.setting.deleteMany({ where: { key } }));
  await withArchive(path, options, async ({ candidates, problems }) => {
    ingestion.problems.push(...problems);
    await ingestion.take(candidates);
  });
  if (ingestion.problems.length > problemsBefore || options.dryRun) return;
  const sources = ingestion.sources.filter((source) => source.startsWith(path + INSIDE_ARCHIVE));
  await database.write((transaction) => writeSetting(transaction, key, { state, sources } satisfies ArchiveMemo));
}

import { createWriteStream, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { UserError } from '../../domain/errors.js';
import { ARCHIVE_ENDING } from '../../formats/archive/entries.js';
import { UnpackQuota } from '../../ingest/finding/unpack-quota.js';
import { findInArchive } from '../../ingest/finding/archive-runs.js';
import { folderOf, type Candidate, type Findings } from '../../ingest/finding/candidate.js';
import { plainName } from '../../ingest/finding/compressed-files.js';
import { sentRuns, type SentRuns } from '../../ingest/finding/manifest.js';
import { withScratch } from '../../ingest/finding/scratch.js';
import { unpackArchive } from '../../ingest/finding/unpack-archive.js';
import { Ingestion } from '../ingestion/ingestion.js';
import { withNothingFound } from '../ingestion/report.js';
import type { Store } from '../store.js';
import { finishJob, touchJob, type Attempt, type JobRequest } from './jobs.js';
import { uploadContent } from './uploads.js';

const PROGRESS_MS = 300;

/** Ingests a claimed job's upload and ends the job. It throws only where another try might do better. */
export async function ingestUpload(store: Store, attempt: Attempt): Promise<void> {
  const client = await store.database.client();
  const job = await client.job.findUniqueOrThrow({ where: { id: attempt.id } });
  const { tags, species, force, writable, limits } = JSON.parse(job.request) as JobRequest;
  const quota = new UnpackQuota(limits);
  let reportedAt = 0;
  let reporting: Promise<unknown> = Promise.resolve();
  const onProgress = (done: number, total: number): void => {
    if (done < total && Date.now() - reportedAt < PROGRESS_MS) return;
    reportedAt = Date.now();
    reporting = reporting.then(() => touchJob(store.database, attempt, { done, total })).catch(() => {});
  };

  try {
    const report = await withScratch(async (scratch) => {
      const path = join(scratch, 'upload');
      await pipeline(uploadContent(store.chunks.store, job), createWriteStream(path));
      const { candidates, problems, gone = [], roots = [] } = await findInUpload(path, job.name, scratch, quota);
      // One thread, since the quota is counted on it.
      const options = {
        project: job.project,
        tags,
        species: species && new Map(species),
        force,
        writable,
        quota,
        threads: 1,
      };
      const goneSources = new Set(gone);
      const ingestion = await Ingestion.begin(store, {
        ...options,
        onProgress,
        isGone: (source) => goneSources.has(source),
      });
      ingestion.problems.push(...problems);
      await ingestion.take(candidates);
      return withNothingFound(await ingestion.finish(roots), [job.name]);
    });
    await reporting;
    await finishJob(store, attempt, { report });
  } catch (error) {
    if (!(error instanceof UserError) || error.code === 'STORE_UNAVAILABLE') throw error;
    await finishJob(store, attempt, { error: `${job.name}: ${error.message}` });
  }
}

async function findInUpload(
  path: string,
  fileName: string,
  scratch: string,
  quota: UnpackQuota,
): Promise<Findings & Partial<SentRuns>> {
  if (!ARCHIVE_ENDING.test(fileName)) {
    const sent = { paths: new Map([[fileName, path]]), fingerprint: '' };
    const file = {
      source: fileName,
      name: plainName(fileName),
      folder: scratch,
      entries: [fileName],
      isFile: true,
      sent,
    };
    return { candidates: [byContent(file)], problems: [] };
  }
  const root = join(scratch, 'files');
  mkdirSync(root);
  const skipped = await unpackArchive(path, root, quota);
  const sent = sentRuns(root);
  if (sent) return { ...sent, problems: [] };
  const { candidates, problems } = findInArchive({ source: fileName, fileName, root, skipped });
  return { candidates: candidates.map(byContent), problems };
}

/** Anyone may call an archive `results.zip`, so a run in one is the same as a stored one only if its files are. */
function byContent(candidate: Candidate): Candidate {
  return { ...candidate, source: `${candidate.name}#${folderOf(candidate).contentDigest([]).slice(0, 16)}` };
}

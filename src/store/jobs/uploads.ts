import { randomBytes } from 'node:crypto';
import { UserError } from '../../domain/errors.js';
import { chunkName, encodeChunk } from '../arrays/chunk-format.js';
import { checkedChunk } from '../arrays/chunk-reader.js';
import type { ChunkStore } from '../arrays/chunk-store.js';
import { missingChunks } from '../arrays/map-chunks.js';
import type { Store } from '../store.js';
import { JOB_COLUMNS, type Job, type JobRequest } from './jobs.js';

// An upload waits in the array store, which every server and worker shares. Each of its chunks starts with the job's
// id, so that no run and no other job has the same one and it can be deleted as soon as the job ends.

const PIECE_BYTES = 4 << 20;

export interface Upload {
  readonly project: string;
  readonly name: string;
  readonly request: JobRequest;
  readonly content: AsyncIterable<Uint8Array>;
}

export async function createJob(
  { database, chunks }: Store,
  { project, name, request, content }: Upload,
): Promise<Job> {
  database.requireWritable();
  const id = randomBytes(12).toString('hex');
  const names: string[] = [];
  try {
    for await (const piece of inPieces(content)) {
      const marked = Buffer.concat([Buffer.from(id), ...piece]);
      names.push(chunkName(marked));
      await chunks.store.put(names.at(-1)!, encodeChunk(marked, false));
    }
    if (names.length === 0)
      throw new UserError('BAD_INPUT', "The upload is empty. Send the file as the request's body.");
    return await database.write(async (transaction) => {
      if ((await missingChunks(chunks.store, names)).size > 0)
        throw new UserError('STORE_UNAVAILABLE', 'Part of the upload was deleted by `conquestdb gc`. Send it again.');
      const now = new Date();
      const data = {
        id,
        project,
        name,
        status: 'QUEUED',
        request: JSON.stringify(request),
        upload: JSON.stringify(names),
      };
      return transaction.job.create({
        data: { ...data, attempts: 0, done: 0, createdAt: now, heartbeatAt: now },
        select: JOB_COLUMNS,
      });
    });
  } catch (error) {
    await Promise.allSettled(names.map((each) => chunks.store.delete(each)));
    throw error;
  }
}

async function* inPieces(content: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array[]> {
  let [piece, size]: [Uint8Array[], number] = [[], 0];
  for await (const bytes of content) {
    piece.push(bytes);
    if ((size += bytes.length) < PIECE_BYTES) continue;
    yield piece;
    [piece, size] = [[], 0];
  }
  if (size > 0) yield piece;
}

export async function* uploadContent(
  chunks: ChunkStore,
  job: { id: string; upload: string },
): AsyncGenerator<Uint8Array> {
  for (const name of JSON.parse(job.upload) as string[])
    yield (await checkedChunk(chunks, name)).content.subarray(job.id.length);
}

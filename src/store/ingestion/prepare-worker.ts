import { workerData } from 'piscina';
import { UnpackQuota } from '../../ingest/finding/unpack-quota.js';
import { settle, type Settled } from '../../threads.js';
import { ChunkReader } from '../arrays/chunk-reader.js';
import { openChunkStore } from '../arrays/open-chunk-store.js';
import type { ArraysLocations } from './prepare-in-parallel.js';
import { prepareRun, type Preparation, type ReadTask } from './prepare-run.js';

const locations = workerData as ArraysLocations;
const written = new ChunkReader(await openChunkStore(locations.written));
const stored =
  locations.stored === locations.written ? written : new ChunkReader(await openChunkStore(locations.stored));

export default function prepareAll(tasks: readonly ReadTask[]): Promise<Settled<Preparation[]>> {
  return settle(async () => {
    const results = [];
    for (const task of tasks) results.push(await prepareRun(task, { written, stored }, new UnpackQuota()));
    return results;
  });
}

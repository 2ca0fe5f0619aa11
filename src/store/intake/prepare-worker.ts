import { workerData } from 'piscina';
import { Allowance } from '../../ingest/finding/allowance.js';
import { settle, type Settled } from '../../threads.js';
import { ChunkReader } from '../arrays/chunk-reader.js';
import { openChunkStore } from '../arrays/open-chunk-store.js';
import { prepareRun, type Preparation, type ReadTask } from './prepare-run.js';

const chunks = new ChunkReader(await openChunkStore(workerData as string));

export default function prepareAll(tasks: readonly ReadTask[]): Promise<Settled<Preparation[]>> {
  return settle(async () => {
    const results = [];
    for (const task of tasks) results.push(await prepareRun(task, chunks, new Allowance()));
    return results;
  });
}

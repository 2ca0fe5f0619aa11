import { threadId } from 'node:worker_threads';
import { workerData } from 'piscina';
import { useThreads } from '../../parallel/use-threads.js';
import { ChunkReader } from '../../store/arrays/chunk-reader.js';
import { openChunkStore } from '../../store/arrays/open-chunk-store.js';
import type { Content } from '../files/content.js';
import { writeContent } from '../files/write-content.js';
import { Meter } from '../meter.js';
import '../analyses.js';
import { Evaluator, type ThreadResources } from '../recipes/evaluator.js';
import { ValueCache } from '../recipes/value-cache.js';
import { settle } from '../../threads.js';
import type { Reply, Task, WorkerSettings } from './protocol.js';
import { remoteCatalogue } from './remote-catalogue.js';

const { arraysLocation, limits } = workerData as WorkerSettings;
const resources: ThreadResources = {
  chunks: new ChunkReader(await openChunkStore(arraysLocation)),
  cache: new ValueCache(limits.cacheBytes),
  limits,
};

export default async function perform({ recipe, catalogue, meter, threads, spoolPath }: Task): Promise<Reply> {
  useThreads(threads);
  const settled = await settle(async () => {
    const value = await new Evaluator(remoteCatalogue(catalogue), resources, new Meter(limits, meter)).evaluate(recipe);
    return spoolPath === undefined ? value : writeContent(value as Content, spoolPath);
  });
  return { ...settled, threadId };
}

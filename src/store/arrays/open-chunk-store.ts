import { badInput } from '../../domain/errors.js';
import { isPostgresUrl, isUrl, withoutPassword } from '../locations.js';
import type { ChunkStore } from './chunk-store.js';
import { FileChunkStore } from './file-chunk-store.js';

/** `location` is a plain string so that worker threads can open the same store. */
export async function openChunkStore(location: string): Promise<ChunkStore> {
  if (!isUrl(location)) return new FileChunkStore(location);
  if (isPostgresUrl(location)) return (await import('./postgres-chunk-store.js')).PostgresChunkStore.open(location);
  if (/^s3:/i.test(location)) return new (await import('./s3-chunk-store.js')).S3ChunkStore(location);
  throw badInput(`The array store is a folder or an s3:// address, not ${withoutPassword(location)}.`);
}

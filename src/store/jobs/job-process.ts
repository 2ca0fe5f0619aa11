// Runs one attempt at a job in a process of its own, so that neither its memory nor a crash is its parent's.

import { once } from 'node:events';
import { getPriority, setPriority } from 'node:os';
import { messageOf, UserError } from '../../domain/errors.js';
import { isDisconnection } from '../database/faults.js';
import { Store } from '../store.js';
import { ingestUpload } from './ingest-upload.js';
import type { JobOrder } from './job-runner.js';

// With its parent gone nobody renews the job, and another worker will take it up.
process.on('disconnect', () => process.exit(1));

// Queries on the same machine come first.
setPriority(Math.max(10, getPriority()));

const order = once(process, 'message');
process.send!({ isReady: true });
const [{ location, arrays, attempt }] = (await order) as [JobOrder];
try {
  const store = await Store.open(location, { arrays });
  await ingestUpload(store, attempt);
  await store.close();
  process.exit(0);
} catch (error) {
  const isOutage = isDisconnection(error);
  const fault =
    error instanceof UserError || isOutage ? messageOf(error) : ((error as Error).stack ?? messageOf(error));
  process.send!({ fault, isOutage }, () => process.exit(1));
}

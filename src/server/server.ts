import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { availableParallelism } from 'node:os';
import type { Logger } from 'pino';
import { messageOf, UserError } from '../domain/errors.js';
import { Services, type ServiceOptions } from '../resolvers/services.js';
import { openJobQueue } from '../store/jobs/open-job-queue.js';
import type { Store } from '../store/store.js';
import { Gate, type AccessPolicy } from './access/gate.js';
import { requestListener } from './routes.js';

export interface ServerOptions extends ServiceOptions, Partial<AccessPolicy> {
  /** 0 takes any free port. */
  readonly port?: number;
  /** Whether it runs upload jobs itself. Left out, it does on an embedded database and leaves them to workers on PostgreSQL. */
  readonly runsJobs?: boolean;
  readonly log: Logger;
}

export interface RunningServer {
  readonly url: string;
  /** Lets the requests under way finish, for a few seconds at most. It leaves the store open. */
  close(): Promise<void>;
}

const GRACE_MS = 5000;
const MAX_THREADS = 4;
/** The id of a much-edited structure makes for a long download address, and an upload may take hours. */
const HTTP_OPTIONS = { maxHeaderSize: 1 << 20, requestTimeout: 12 * 3_600_000, keepAliveTimeout: 65_000 };

export async function startServer(store: Store, options: ServerOptions): Promise<RunningServer> {
  const { port = 4000, host = '127.0.0.1', runsJobs = store.database.provider === 'sqlite', log } = options;
  const policy = { ...options, host };
  const gate = new Gate(store.database, policy);
  await gate.checkMayListen();
  const queue = await openJobQueue(store, { log, works: runsJobs });
  const services = new Services(store, {
    ...options,
    threads: options.threads ?? Math.min(availableParallelism(), MAX_THREADS),
  });
  const limitsOwner = options.limits?.requestsPerSecond !== undefined;
  const server = createServer(HTTP_OPTIONS, requestListener({ services, queue, gate, policy, limitsOwner, log }));
  const close = async (): Promise<void> => {
    await drain(server);
    await Promise.all([services.close(), queue.close()]);
  };
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    await close();
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new UserError(
      'CONFLICT',
      isTaken ? `Port ${port} is in use. Choose another with --port.` : `Cannot listen on ${host}: ${messageOf(error)}`,
    );
  }
  return { url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`, close };
}

async function drain(server: Server): Promise<void> {
  const idle = setInterval(() => server.closeIdleConnections(), 50);
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS);
  await new Promise((closed) => server.close(closed));
  clearInterval(idle);
  clearTimeout(deadline);
}

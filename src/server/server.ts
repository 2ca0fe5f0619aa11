import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { availableParallelism } from 'node:os';
import { destination, pino, type Logger } from 'pino';
import { messageOf, UserError } from '../domain/errors.js';
import { Services, type ServiceOptions } from '../resolvers/services.js';
import type { Store } from '../store/store.js';
import { requestListener } from './routes.js';

export interface ServerOptions extends ServiceOptions {
  /** 0 takes any free port. */
  readonly port?: number;
  readonly host?: string;
  readonly log?: Logger;
}

export interface RunningServer {
  readonly url: string;
  /** Lets the requests under way finish, for a few seconds at most. It leaves the store open. */
  close(): Promise<void>;
}

const GRACE_MS = 5000;
const MOST_THREADS = 4;
/** The id of a much-edited structure makes for a long download address. */
const LONGEST_HEADERS = 1 << 20;

export async function startServer(store: Store, options: ServerOptions = {}): Promise<RunningServer> {
  const { port = 4000, host = '127.0.0.1', log = pino(destination(2)) } = options;
  const services = new Services(store, {
    ...options,
    threads: options.threads ?? Math.min(availableParallelism(), MOST_THREADS),
  });
  const server = createServer({ maxHeaderSize: LONGEST_HEADERS }, requestListener(services, log));
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    await services.close();
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new UserError(
      'CONFLICT',
      isTaken ? `Port ${port} is in use. Choose another with --port.` : `Cannot listen on ${host}: ${messageOf(error)}`,
    );
  }
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async close() {
      await drain(server);
      await services.close();
    },
  };
}

async function drain(server: Server): Promise<void> {
  const idle = setInterval(() => server.closeIdleConnections(), 50);
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS);
  await new Promise((closed) => server.close(closed));
  clearInterval(idle);
  clearTimeout(deadline);
}

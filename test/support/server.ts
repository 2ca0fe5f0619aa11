import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { pino } from 'pino';
import { vi } from 'vitest';
import { startServer, type ServerOptions } from '../../src/server/server.js';
import type { Store } from '../../src/store/store.js';
import { afterFile } from './clean-up.js';
import { post } from './cli.js';

export async function testServer(store: Store, options: Partial<ServerOptions> = {}) {
  const logged: string[] = [];
  const log = pino({}, { write: (line: string) => void logged.push(line) });
  const server = await startServer(store, { port: 0, runsJobs: true, log, ...options });
  afterFile(() => server.close());
  return { url: server.url, logged };
}

/** A request with any headers, `Host` and `Origin` too. */
export function send(
  url: string,
  headers: Record<string, string> = {},
  body?: string | Buffer,
  method = body ? 'POST' : 'GET',
) {
  return new Promise<{ status: number; headers: Record<string, any>; body: string }>((resolve, reject) => {
    const sent = request(url, { method, headers }, (reply) => {
      text(reply).then(
        (content) => resolve({ status: reply.statusCode!, headers: reply.headers, body: content }),
        reject,
      );
    });
    sent.on('error', reject).end(body);
  });
}

export async function upload(url: string, query: string, content: string | Buffer, token?: string): Promise<string> {
  const { status, body } = await send(
    `${url}/uploads?${query}`,
    token ? { authorization: `Bearer ${token}` } : {},
    content,
  );
  if (status !== 202) throw new Error(`${status} ${body}`);
  return JSON.parse(body).id;
}

export function finishedJob(url: string, id: string, token?: string) {
  const query = `query ($id: ID!) { job(id: $id) { status error attempts finishedAt
    report { ok added updated unchanged problems { path message } runs { id name formula diagnostics { severity message } } } } }`;
  return vi.waitUntil(
    async () => {
      const { job } = (await post(url, query, { id }, token)).data;
      return job.finishedAt && job;
    },
    { timeout: 100_000, interval: 100 },
  );
}

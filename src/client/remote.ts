import { createReadStream, statSync } from 'node:fs';
import * as http from 'node:http';
import * as https from 'node:https';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { badInput, messageOf, UserError, type ErrorCode } from '../domain/errors.js';

export interface RemoteOptions {
  readonly server: string;
  readonly token?: string;
  /** How often to try again after a failure of the network or the server. */
  readonly retries?: number;
  readonly onRetry?: (fault: string, seconds: number) => void;
}

type Body = { readonly json: unknown } | { readonly file: string };

interface Reply {
  readonly status: number;
  readonly retryAfter: number;
  readonly text: string;
}

const LONGEST_WAIT_SECONDS = 60;
const SILENCE_MS = 300_000;

/** A conquestdb server, reached with patience: every call that is made through it is safe to repeat. */
export class Remote {
  readonly #base: string;

  constructor(private readonly options: RemoteOptions) {
    if (!/^https?:\/\//i.test(options.server) || !URL.canParse(options.server))
      throw badInput(`--server takes an http:// or https:// address, not "${options.server}".`);
    this.#base = options.server.replace(/(\/graphql)?\/*$/, '');
  }

  async call<T>(path: string, body?: Body): Promise<T> {
    const { retries = 6, onRetry } = this.options;
    for (let tries = 0; ; tries++) {
      const reply = await this.#send(path, body).catch((error: unknown): Reply => ({
        status: 0,
        retryAfter: 0,
        text: messageOf(error),
      }));
      const parsed = parseJson(reply.text);
      if (reply.status >= 200 && reply.status < 300 && parsed) return parsed as T;
      const [error] = parsed?.errors ?? [];
      const fault =
        error?.message ??
        (reply.status === 0
          ? reply.text || 'there is no connection'
          : `it answers ${reply.status}, and not as conquestdb does`);
      const mayPass = reply.status === 0 || reply.status === 429 || reply.status >= 500;
      if (!mayPass || tries === retries)
        throw new UserError(error?.extensions?.code ?? 'STORE_UNAVAILABLE', `${this.#base}: ${fault}`);
      const seconds = Math.min(LONGEST_WAIT_SECONDS, Math.max(reply.retryAfter, 0.5 * 2 ** tries));
      onRetry?.(fault, seconds);
      await sleep(1000 * seconds);
    }
  }

  async query<T>(query: string, variables: object): Promise<T> {
    const { data, errors } = await this.call<{ data: T } & Failure>('/graphql', { json: { query, variables } });
    if (errors)
      throw new UserError(errors[0].extensions?.code ?? 'STORE_UNAVAILABLE', `${this.#base}: ${errors[0].message}`);
    return data;
  }

  /** Not `fetch`, which keeps a streamed body in memory. */
  #send(path: string, body?: Body): Promise<Reply> {
    const { token } = this.options;
    const url = new URL(this.#base + path);
    const headers = {
      ...(token && { authorization: `Bearer ${token.trim()}` }),
      ...(body &&
        ('file' in body
          ? { 'content-type': 'application/octet-stream', 'content-length': statSync(body.file).size }
          : { 'content-type': 'application/json' })),
    };
    return new Promise((resolve, reject) => {
      const request = (url.protocol === 'https:' ? https : http).request(url, {
        method: body ? 'POST' : 'GET',
        headers,
        timeout: SILENCE_MS,
      });
      request.on('error', reject).on('timeout', () => request.destroy(new Error('it has stopped answering')));
      request.on('response', (response) => {
        const head = { status: response.statusCode!, retryAfter: Number(response.headers['retry-after']) || 0 };
        void text(response)
          .then((content) => resolve({ ...head, text: content }), reject)
          .finally(() => request.writableFinished || request.destroy());
      });
      if (body && 'file' in body) {
        const source = createReadStream(body.file).on('error', (error) => request.destroy(error));
        source.pipe(request.on('close', () => source.destroy()));
      } else request.end(body && JSON.stringify(body.json));
    });
  }
}

interface Failure {
  readonly errors?: readonly { readonly message: string; readonly extensions?: { readonly code?: ErrorCode } }[];
}

function parseJson(content: string): Failure | null {
  try {
    return JSON.parse(content) as Failure;
  } catch {
    return null;
  }
}

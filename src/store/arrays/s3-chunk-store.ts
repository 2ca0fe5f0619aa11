import { setTimeout as sleep } from 'node:timers/promises';
import { AwsClient } from 'aws4fetch';
import { badInput, messageOf, UserError } from '../../domain/errors.js';
import { relativePathOf, type ChunkEntry, type ChunkStore } from './chunk-store.js';
import { readListing, readRefusal, type Listing, type Refusal } from './s3-replies.js';

const TRIES = 4;
/** S3 takes about a minute to make room for a higher rate of requests. */
const THROTTLED_MS = 75_000;
const LONGEST_PAUSE_MS = 8000;
const TIMEOUT_MS = 120_000;

/** One object for each chunk, under `s3://BUCKET/PREFIX`. Keys, region and endpoint come from the usual `AWS_…` variables. */
export class S3ChunkStore implements ChunkStore {
  readonly #client: AwsClient;
  readonly #bucket: string;
  readonly #prefix: string;

  constructor(
    private readonly location: string,
    env = process.env,
    private readonly pause: (milliseconds: number) => Promise<unknown> = sleep,
  ) {
    const [, bucket, prefix = ''] = /^s3:\/\/([a-z\d][\w.-]*)(?:\/([\w./-]*))?$/i.exec(location) ?? [];
    if (!bucket) throw badInput(`"${location}" is not of the form s3://BUCKET/PREFIX.`);
    const {
      AWS_ACCESS_KEY_ID: accessKeyId,
      AWS_SECRET_ACCESS_KEY: secretAccessKey,
      AWS_SESSION_TOKEN: sessionToken,
    } = env;
    if (!accessKeyId || !secretAccessKey) throw this.#unavailable('set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.');
    const region = env.AWS_REGION || env.AWS_DEFAULT_REGION || 'us-east-1';
    const endpoint = env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL || `https://s3.${region}.amazonaws.com`;
    this.#client = new AwsClient({ accessKeyId, secretAccessKey, sessionToken, region, service: 's3' });
    this.#bucket = `${endpoint.replace(/\/+$/, '')}/${bucket}`;
    this.#prefix = prefix && prefix.replace(/\/*$/, '/');
  }

  get(name: string): Promise<Buffer | null> {
    return this.#send('GET', this.#pathOf(name));
  }

  async has(name: string): Promise<boolean> {
    return (await this.#send('HEAD', this.#pathOf(name))) !== null;
  }

  async put(name: string, chunk: Buffer): Promise<void> {
    await this.#send('PUT', this.#pathOf(name), chunk);
  }

  async delete(name: string): Promise<void> {
    await this.#send('DELETE', this.#pathOf(name));
  }

  async *list(): AsyncGenerator<ChunkEntry> {
    for (let marker: string | undefined = ''; marker !== undefined;) {
      const body = await this.#send('GET', `?${new URLSearchParams({ prefix: this.#prefix, marker }).toString()}`);
      const page: Listing | null = body && readListing(body);
      if (!page) throw this.#unavailable('it does not list the bucket as S3 does. Check AWS_ENDPOINT_URL.');
      for (const { key, size, writtenAt } of page.objects) {
        const [, name] = /^[^/]+\/([\da-f]{64})$/.exec(key.slice(this.#prefix.length)) ?? [];
        if (name) yield { name, size, writtenAt };
      }
      marker = page.isTruncated ? page.objects.at(-1)?.key : undefined;
    }
  }

  #pathOf(name: string): string {
    return `/${this.#prefix}${relativePathOf(name)}`;
  }

  /** The reply's body, or null for a key that is not there. */
  async #send(method: string, path: string, body?: Buffer): Promise<Buffer | null> {
    for (let [tries, failures, waited] = [1, 0, 0]; ; tries++) {
      const outcome = await this.#sendOnce(method, path, body);
      if (outcome === null || Buffer.isBuffer(outcome)) return outcome;
      const { kind, fault } = outcome;
      if (kind === 'lasting' || (kind === 'passing' && ++failures === TRIES)) throw this.#unavailable(fault);
      if (waited >= THROTTLED_MS) throw this.#unavailable(`${fault} That has lasted over a minute. Try again later.`);
      // At random, so that the requests that were refused together do not come back together.
      const wait = Math.min(LONGEST_PAUSE_MS, 75 * 3 ** tries) * (0.5 + Math.random() / 2);
      waited += wait;
      await this.pause(wait);
    }
  }

  async #sendOnce(method: string, path: string, body?: Buffer): Promise<Buffer | Refusal | null> {
    try {
      const request = await this.#client.sign(this.#bucket + path, { method, body: body as BodyInit | undefined });
      // A signature holds for one address, so following a redirect would only hide its cause.
      const reply = await fetch(request, { redirect: 'manual', signal: AbortSignal.timeout(TIMEOUT_MS) });
      const content = Buffer.from(await reply.arrayBuffer());
      if (reply.ok) return content;
      const refusal = readRefusal(reply, content, method);
      return reply.status === 404 && refusal.code !== 'NoSuchBucket' && method !== 'PUT' ? null : refusal;
    } catch (error) {
      return { code: '', kind: 'passing', fault: messageOf((error as Error).cause ?? error) };
    }
  }

  #unavailable(fault: string): UserError {
    return new UserError('STORE_UNAVAILABLE', `Cannot use the array store ${this.location}: ${fault}`);
  }
}

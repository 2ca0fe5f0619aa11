import { setTimeout as sleep } from 'node:timers/promises';
import { AwsClient } from 'aws4fetch';
import { badInput, messageOf, UserError } from '../../domain/errors.js';
import { relativePathOf, type ChunkEntry, type ChunkStore } from './chunk-store.js';

const TRIES = 4;
const TIMEOUT_MS = 120_000;

/** One object for each chunk, under `s3://BUCKET/PREFIX`. Keys, region and endpoint come from the usual `AWS_…` variables. */
export class S3ChunkStore implements ChunkStore {
  readonly #client: AwsClient;
  readonly #bucket: string;
  readonly #prefix: string;

  constructor(
    private readonly location: string,
    env = process.env,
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
      const page: string = String(
        await this.#send('GET', `?${new URLSearchParams({ prefix: this.#prefix, marker }).toString()}`),
      );
      const objects = page.split('<Contents>').slice(1);
      for (const object of objects) {
        const name = field(object, 'Key').slice(this.#prefix.length).split('/');
        if (name.length !== 2 || !/^[\da-f]{64}$/.test(name[1])) continue;
        yield {
          name: name[1],
          size: Number(field(object, 'Size')),
          writtenAt: new Date(field(object, 'LastModified')),
        };
      }
      marker = field(page, 'IsTruncated') === 'true' ? field(objects.at(-1)!, 'Key') : undefined;
    }
  }

  #pathOf(name: string): string {
    return `/${this.#prefix}${relativePathOf(name)}`;
  }

  /** The reply's body, or null for a key that is not there. */
  async #send(method: string, path: string, body?: Buffer): Promise<Buffer | null> {
    let fault = '';
    for (let tries = 0; tries < TRIES; tries++) {
      if (tries > 0) await sleep(50 * 3 ** tries);
      try {
        const request = await this.#client.sign(this.#bucket + path, { method, body: body as BodyInit | undefined });
        const reply = await fetch(request, { signal: AbortSignal.timeout(TIMEOUT_MS) });
        const content = Buffer.from(await reply.arrayBuffer());
        if (reply.ok) return content;
        const code = field(content.toString(), 'Code');
        if (reply.status === 404 && code !== 'NoSuchBucket' && method !== 'PUT') return null;
        fault = `it answers ${reply.status} ${code}.`;
        if (reply.status < 500 && reply.status !== 429) break;
      } catch (error) {
        fault = messageOf((error as Error).cause ?? error);
      }
    }
    throw this.#unavailable(fault);
  }

  #unavailable(fault: string): UserError {
    return new UserError('STORE_UNAVAILABLE', `Cannot use the array store ${this.location}: ${fault}`);
  }
}

function field(xml: string, tag: string): string {
  return new RegExp(`<${tag}>([^<]*)<`).exec(xml)?.[1] ?? '';
}

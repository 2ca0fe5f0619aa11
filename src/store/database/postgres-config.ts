import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import { Client, type ClientConfig } from 'pg';
import { parseIntoClientConfig } from 'pg-connection-string';
import { badInput, messageOf } from '../../domain/errors.js';

const CONNECT_TIMEOUT_MS = 15_000;
const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'];

type Ssl = ClientConfig['ssl'];

const configs = new Map<string, ClientConfig>();

/** How to connect to a URL. `sslmode` and the certificates mean what they do to psql, which `pg` reads more strictly. */
export async function postgresConfig(url: string): Promise<ClientConfig> {
  if (!configs.has(url)) {
    const [address, search = ''] = url.split(/\?(.*)/s);
    const parameters = new URLSearchParams(search);
    const choices = sslChoices(parameters);
    for (const name of ['ssl', 'sslmode', 'sslrootcert', 'sslcert', 'sslkey']) parameters.delete(name);
    const base = { ...parseIntoClientConfig(`${address}?${parameters.toString()}`), keepAlive: true };
    const isSocket = (base.host || process.env.PGHOST)?.startsWith('/');
    configs.set(url, { ...base, ssl: isSocket ? false : await firstAccepted(base, choices) });
  }
  return { ...configs.get(url) };
}

/** One connection, outside any pool. */
export async function connect(config: ClientConfig): Promise<Client> {
  // A fault also rejects the statement that it interrupts.
  const client = new Client({ ...config, connectionTimeoutMillis: CONNECT_TIMEOUT_MS }).on('error', () => {});
  try {
    await client.connect();
    return client;
  } catch (error) {
    void client.end();
    throw error;
  }
}

/** The settings to try, in order. */
function sslChoices(parameters: URLSearchParams): Ssl[] {
  const setting = (name: string): string | undefined =>
    parameters.get(name) || process.env[`PG${name.toUpperCase()}`] || undefined;
  const file = (name: string, usual: string): string | undefined => {
    const path = setting(name) ?? join(homedir(), '.postgresql', usual);
    return parameters.get(name) || existsSync(path) ? readFileSync(path, 'utf8') : undefined;
  };
  const usesSystemRoots = setting('sslrootcert') === 'system';
  const mode =
    parameters.get('sslmode') ||
    impliedMode(parameters) ||
    process.env.PGSSLMODE ||
    (usesSystemRoots ? 'verify-full' : 'prefer');
  if (!SSL_MODES.includes(mode) && mode !== 'no-verify')
    throw badInput(`sslmode is one of ${SSL_MODES.join(', ')}, not "${mode}".`);
  if (mode === 'disable') return [false];

  const ca = usesSystemRoots ? undefined : file('sslrootcert', 'root.crt');
  const cert = file('sslcert', 'postgresql.crt');
  const tls: ConnectionOptions = { ca, ...(cert && { cert, key: file('sslkey', 'postgresql.key') }) };
  // Anyone can get a certificate from a public authority, so without a root of the user's own the name has to match.
  if (mode === 'verify-full' || usesSystemRoots || (mode === 'verify-ca' && !ca)) return [tls];
  const lenient = { ...tls, rejectUnauthorized: !!ca && mode !== 'no-verify', checkServerIdentity: () => undefined };
  if (mode === 'prefer') return [lenient, false];
  return mode === 'allow' ? [false, lenient] : [lenient];
}

/** What `pg` makes of a URL that asks for TLS in another way than by `sslmode`. */
function impliedMode(parameters: URLSearchParams): string | undefined {
  const ssl = parameters.get('ssl');
  if (ssl === '0' || ssl === 'false') return 'disable';
  if (ssl === 'no-verify') return ssl;
  return ssl || (parameters.has('sslrootcert') && !process.env.PGSSLMODE) ? 'verify-full' : undefined;
}

async function firstAccepted(base: ClientConfig, choices: readonly Ssl[]): Promise<Ssl> {
  if (choices.length === 1) return choices[0];
  const faults = new Set<string>();
  for (const ssl of choices) {
    try {
      await (await connect({ ...base, ssl })).end();
      return ssl;
    } catch (error) {
      // A server that is down or starting has not refused this choice.
      if (/ECONNREFUSED|ENOTFOUND|timeout|the database system is/.test(messageOf(error))) throw error;
      if (!/does not support SSL/.test(messageOf(error))) faults.add(messageOf(error));
    }
  }
  throw new Error([...faults].join('; '));
}

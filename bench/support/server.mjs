import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { CLI } from './measure.mjs';

/** Serves a database on a free port of loopback: { url, stop }. */
export async function serve(db, cli = CLI) {
  const server = spawn(process.execPath, [cli, 'serve', '--db', db, '--port', '0'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(server, 'exit');
  const [output] = await Promise.race([once(server.stdout, 'data'), ended]);
  const [url] = /http:\/\/[\d.:]+/.exec(String(output)) ?? [];
  if (!url) throw new Error('The server did not start.');
  return { url, stop: () => (server.kill(), ended) };
}

export async function ask(url, query) {
  const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify({ query }) };
  const { data, errors } = await (await fetch(`${url}/graphql`, request)).json();
  if (errors) throw new Error(errors[0].message);
  return data;
}

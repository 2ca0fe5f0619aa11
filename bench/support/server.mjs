import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { CLI } from './measure.mjs';

/** Serves a database on a free port of loopback, for as long as `work(url, pid)` takes. */
export async function withServer(db, work, cli = CLI) {
  const server = spawn(process.execPath, [cli, 'serve', '--db', db, '--port', '0'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(server, 'exit');
  try {
    const url = await new Promise((resolve, reject) => {
      let output = '';
      server.stdout.on('data', (piece) => {
        const found = /http:\/\/[\d.]+:\d+\b(?=\D)/.exec((output += piece));
        if (found) resolve(found[0]);
      });
      void ended.then(() => reject(new Error('The server did not start.')));
    });
    return await work(url, server.pid);
  } finally {
    server.kill();
    await ended;
  }
}

export async function ask(url, query) {
  const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify({ query }) };
  const { data, errors } = await (await fetch(`${url}/graphql`, request)).json();
  if (errors) throw new Error(errors[0].message);
  return data;
}

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { vi } from 'vitest';
import { afterFile } from './clean-up.js';

/** Starts a server of Debian's in the foreground, waits until it listens, and ends it with the test file. */
export async function startDaemon(command: string, args: string[], port: number) {
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
  const child = spawn(command, args, { env, stdio: ['ignore', 'ignore', 'inherit'] });
  await once(child, 'spawn');
  const exited = once(child, 'exit');
  afterFile(() => child.kill('SIGTERM') && exited);
  const knock = async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect').finally(() => socket.destroy());
  };
  await vi.waitFor(knock, { timeout: 30_000 });
}

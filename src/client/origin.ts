import { randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync, linkSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { badInput } from '../domain/errors.js';
import { causeOf } from '../formats/disk-file.js';

/**
 * What tells this user's paths from the same paths on another cluster. It is kept in the home folder and is not the
 * host's name, so that every login and compute node of one cluster gives the same.
 */
export function ownOrigin(): string {
  const path = join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'conquestdb', 'origin');
  const read = (): string => readFileSync(path, 'utf8').trim();
  try {
    return read();
  } catch {
    // It is made below.
  }
  const draft = `${path}.${randomBytes(4).toString('hex')}`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, `${hostname()}-${randomBytes(4).toString('hex')}\n`);
    // A link fails where the file exists, so jobs that end together agree on the first one's.
    linkSync(draft, path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST')
      throw badInput(`Cannot write ${path}: ${causeOf(error)}. Name this machine with --origin.`);
  } finally {
    rmSync(draft, { force: true });
  }
  return read();
}

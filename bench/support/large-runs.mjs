import { rmSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { timeCommand, timeProgram } from './measure.mjs';

const MAKER = fileURLToPath(new URL('../../../shared/large/make.py', import.meta.url));

/** A run of the shared folder's generator: `density` or `dynamics`. */
export function writeLargeRun(kind, folder, size) {
  timeProgram(MAKER, [kind, folder, String(size)]);
  // Otherwise the first ingest would wait for these files to reach the disk.
  timeProgram('sync', []);
}

/** The whole command, into a new database beside the folder. */
export function timeIngest(folder) {
  rmSync(`${folder}.db`, { recursive: true, force: true });
  return timeCommand(['ingest', folder, '--db', `${folder}.db`]);
}

/** Fields of the run that `timeIngest` stored. */
export function storedAnswer(folder, selection) {
  const query = `{ run(name: "${basename(folder)}") { ${selection} } }`;
  return JSON.parse(timeCommand(['query', query, '--db', `${folder}.db`]).stdout).data.run;
}

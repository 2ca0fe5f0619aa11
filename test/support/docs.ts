import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { packagePath } from '../../src/package.js';
import { CLI } from './cli.js';
import { scratchFolder, writeFiles } from './scratch.js';

export const PAGES = [
  'README.md',
  ...readdirSync(packagePath('docs')).flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : [])),
];

/** The fenced examples of a page that are marked with that language. */
export function examplesIn(page: string, language: string) {
  const blocks = readFileSync(packagePath(page), 'utf8').matchAll(/^```(\w+)\n(.*?)^```$/gms);
  return [...blocks].flatMap(([, marked, code]) => (marked === language ? [code] : []));
}

/** A PATH on which `conquestdb` is this build, and each of `commands` is a shell script. */
export function pathWith(commands: Record<string, string> = {}) {
  const scripts = Object.entries({ conquestdb: `exec "${process.execPath}" "${CLI}" "$@"`, ...commands });
  const folder = writeFiles(
    scratchFolder(),
    Object.fromEntries(scripts.map(([name, script]) => [name, `#!/bin/sh\n${script}\n`])),
  );
  for (const [name] of scripts) chmodSync(join(folder, name), 0o755);
  return folder + delimiter + process.env.PATH;
}

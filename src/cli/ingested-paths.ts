import { basename, dirname } from 'node:path';
import { isRunFolder } from '../ingest/calculation/run-files.js';
import { DiskFolder } from '../ingest/disk-folder.js';

/** Those files of a run that are a structure or a grid by themselves. */
const IMPORTABLE = /\.(?:cube|xsf|xyz)$|^(?:coord_next\.dat|UpdatedAtoms\.dat|md\.position)$/;

function standsForFolder(path: string): boolean {
  const name = basename(path);
  return !IMPORTABLE.test(name) && isRunFolder(new DiskFolder(dirname(path), [name]));
}

/** An input, a log or another result means nothing alone, so it stands for its folder. */
export function ingestedPaths(paths: readonly string[]): string[] {
  return paths.map((path) => (standsForFolder(path) ? dirname(path) : path));
}

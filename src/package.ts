import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** This code runs from `src`, from `dist`, or from a bundle at any depth in `dist`. */
const ROOT = /^.*\/(?=(?:src|dist)\/)/.exec(import.meta.url)![0];

/** A path inside the installed package. */
export function packagePath(relative: string): string {
  return fileURLToPath(new URL(relative, ROOT));
}

export const VERSION = (JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }).version;

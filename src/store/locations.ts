import { join } from 'node:path';

export function isPostgresUrl(location: string): boolean {
  return /^postgres(ql)?:\/\//i.test(location);
}

export function isUrl(location: string): boolean {
  return /^[a-z][a-z\d+]+:\/\//i.test(location);
}

export function catalogueFileIn(folder: string): string {
  return join(folder, 'catalogue.sqlite');
}

/** For a message. */
export function withoutPassword(location: string): string {
  return isUrl(location) ? location.replace(/(\/\/[^:/@]*):.*@/, '$1@').replace(/\?.*/, '') : location;
}

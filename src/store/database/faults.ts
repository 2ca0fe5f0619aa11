import { badInput, messageOf, UserError } from '../../domain/errors.js';

/** Faults of the machine, which the user can mend, as either database words them. */
const OUTAGES: readonly (readonly [RegExp, string])[] = [
  [/disk is full|No space left|SQLITE_FULL/i, 'the disk is full'],
  [/disk I\/O error|SQLITE_IOERR/i, 'the disk reports an error, or is full'],
  [/readonly database|read-only transaction/i, 'it is read-only'],
  [/SocketTimeout|SQLITE_BUSY|database is locked|timed out/i, 'another writer has held it for too long'],
  [/ECONNREFUSED|Can't reach database|terminating connection|Connection terminated/i, 'its server does not answer'],
];

export function damagedCatalogue(fault: string): UserError {
  return new UserError('DAMAGED_STORE', `The catalogue ${fault}. Restore a backup into a new folder.`);
}

/** An error of the database as a `UserError`, where a user can mend it; any other as it is. */
export function inPlainWords(error: unknown): unknown {
  if (error instanceof UserError) return error;
  const message = messageOf(error);
  if (/SQLITE_CORRUPT|SQLITE_NOTADB/.test(message)) return damagedCatalogue('is damaged: SQLite cannot read it');
  if (/invalid byte sequence.*0x00/.test(message)) return badInput('Text may not hold the character NUL.');
  if (/pattern too complex/.test(message)) return badInput('The text to search for is too long.');
  const outage = OUTAGES.find(([words]) => words.test(message));
  return outage
    ? new UserError('STORE_UNAVAILABLE', `Cannot use the database: ${outage[1]}. What was stored before is intact.`)
    : error;
}

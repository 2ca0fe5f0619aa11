import { badInput, messageOf, UserError } from '../../domain/errors.js';

const NO_ANSWER = 'its server does not answer';
/** As the system, PostgreSQL, PgBouncer, `pg` and Prisma word a server that is down or restarting. */
const DISCONNECTED =
  /ECONNREFUSED|ECONNRESET|EPIPE|EHOSTUNREACH|Can't reach database|terminating connection|Connection terminated|the database system is|not queryable|closed the connection|ConnectionClosed|server conn crashed|server login has been failing|server shutting down/i;

/** Faults of the machine, which the user can mend, as either database words them. */
const OUTAGES: readonly (readonly [RegExp, string])[] = [
  [/disk is full|No space left|SQLITE_FULL/i, 'the disk is full'],
  [/SQLITE_IOERR_(RD|UN)?LOCK/, 'its file system has no file locks. Lustre needs the mount option flock'],
  [/disk I\/O error|SQLITE_IOERR/i, 'the disk reports an error, or is full'],
  [/readonly database|read-only transaction/i, 'it is read-only'],
  [
    /SocketTimeout|SQLITE_BUSY|database is locked|timed out/i,
    'another writer, or a backup, has locked it for too long',
  ],
  [DISCONNECTED, NO_ANSWER],
];

/** Whether PostgreSQL was out of reach, before or after `inPlainWords`. */
export function isDisconnection(error: unknown): boolean {
  return DISCONNECTED.test(messageOf(error)) || messageOf(error).includes(NO_ANSWER);
}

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

import { createHash, randomBytes } from 'node:crypto';
import { UserError } from '../domain/errors.js';
import type { Database, Prisma } from './database/database.js';
import { sql } from './database/sql.js';
import { checkLabel } from './runs/labels.js';

export interface Grant {
  readonly name: string;
  /** Null for all projects, those made later too. */
  readonly projects: readonly string[] | null;
  readonly canWrite: boolean;
}

export interface Token extends Grant {
  readonly id: string;
  readonly createdAt: Date;
  readonly revokedAt: Date | null;
}

/** A secret is 256 random bits, so a plain hash protects it as well as a slow one would. */
function hashOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

function tokenOf({ id, name, projects, canWrite, createdAt, revokedAt }: Prisma.TokenGetPayload<object>): Token {
  return {
    id,
    name,
    projects: projects === null ? null : (JSON.parse(projects) as string[]),
    canWrite,
    createdAt,
    revokedAt,
  };
}

/** The secret is given this once, and never stored. */
export async function createToken(
  database: Database,
  { name, projects, canWrite }: Grant,
): Promise<Token & { secret: string }> {
  const secret = `cqdb_${randomBytes(32).toString('base64url')}`;
  const data = {
    id: randomBytes(5).toString('hex'),
    name: checkLabel(name, 'name'),
    hash: hashOf(secret),
    projects: projects && JSON.stringify(projects.map((project) => checkLabel(project, 'project'))),
    canWrite,
    createdAt: new Date(),
  };
  return { ...tokenOf(await database.write((transaction) => transaction.token.create({ data }))), secret };
}

export async function listTokens(database: Database): Promise<Token[]> {
  const client = await database.client();
  return (await client.token.findMany({ orderBy: { createdAt: 'asc' } })).map(tokenOf);
}

/** Its row stays, so that revoking the last token does not open the server to all. */
export function revokeToken(database: Database, idOrName: string): Promise<Token> {
  return database.write(async (transaction) => {
    const found = await transaction.token.findMany({
      where: { revokedAt: null, OR: [{ id: idOrName }, { name: idOrName }] },
    });
    if (found.length === 0) throw new UserError('NOT_FOUND', `No token in use has the id or name "${idOrName}".`);
    if (found.length > 1)
      throw new UserError('BAD_INPUT', `${found.length} tokens are named "${idOrName}". Give the id of one.`);
    return tokenOf(await transaction.token.update({ where: { id: found[0].id }, data: { revokedAt: new Date() } }));
  });
}

/** Null for a secret that is unknown or revoked. */
export async function findToken(database: Database, secret: string): Promise<Token | null> {
  const client = await database.client();
  const row = await client.token.findUnique({ where: { hash: hashOf(secret) } });
  return row && !row.revokedAt ? tokenOf(row) : null;
}

/** Revoked ones count. */
export async function hasTokens(database: Database): Promise<boolean> {
  return (await database.rows(sql`SELECT "id" FROM "Token" LIMIT 1`)).length > 0;
}

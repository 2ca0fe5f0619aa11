import type { IncomingMessage } from 'node:http';
import { UserError } from '../../domain/errors.js';
import { Access } from '../../resolvers/access.js';
import type { Database } from '../../store/database/database.js';
import { findToken, hasTokens, type Token } from '../../store/tokens.js';
import { hostNameOf, isLoopback, type OriginPolicy, type Site } from './origins.js';
import { bearerOf, cookieOf } from './session.js';

export interface AccessPolicy extends OriginPolicy {
  /** The address that the server listens on. */
  readonly host: string;
  /** Anyone may read everything; writing takes a token. */
  readonly isPublic?: boolean;
}

export interface Pass {
  readonly access: Access;
  readonly token: Token | null;
  /** Whether this is the user of an open server on their own machine. */
  readonly isOwner: boolean;
}

const READ_ONLY = new Access(null, []);

/** Decides who a request is from, and what they may do. Nothing is remembered, so a revocation holds at once everywhere. */
export class Gate {
  constructor(
    private readonly database: Database,
    private readonly policy: AccessPolicy,
  ) {}

  async checkMayListen(): Promise<void> {
    const { host, isPublic, publicUrl } = this.policy;
    if (isPublic || (isLoopback(host) && !publicUrl) || (await hasTokens(this.database))) return;
    const ways = 'Make a token first with `conquestdb token create NAME`, or give --public to let anyone read.';
    throw new UserError('FORBIDDEN', `Serving on ${publicUrl ?? host} would open the database to the network. ${ways}`);
  }

  /** A site that points its own name at 127.0.0.1 would otherwise count as an open server's own page. */
  async checkHost(request: IncomingMessage): Promise<void> {
    const { host, isPublic } = this.policy;
    if (isLoopback(hostNameOf(request)) || isPublic || !isLoopback(host) || (await hasTokens(this.database))) return;
    throw new UserError('FORBIDDEN', 'With no tokens made, this server answers only as localhost or 127.0.0.1.');
  }

  async admit(request: IncomingMessage, site: Site): Promise<Pass> {
    const bearer = bearerOf(request);
    const secret = bearer ?? (site === 'own' ? cookieOf(request) : null);
    const token = secret === null ? null : await findToken(this.database, secret);
    if (token)
      return { token, isOwner: false, access: new Access(token.projects, token.canWrite ? token.projects : []) };
    const { host, isPublic } = this.policy;
    if (isPublic && bearer === null) return { token, isOwner: false, access: READ_ONLY };
    if (isPublic || !isLoopback(host) || (await hasTokens(this.database))) {
      const fault =
        secret === null
          ? 'This server needs a token: send `Authorization: Bearer TOKEN`.'
          : 'That token is unknown, or has been revoked.';
      throw new UserError('UNAUTHENTICATED', fault);
    }
    return { token, isOwner: true, access: site === 'own' || site === 'listed' ? Access.FULL : READ_ONLY };
  }
}

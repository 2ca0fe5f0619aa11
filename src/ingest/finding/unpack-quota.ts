import { UserError } from '../../domain/errors.js';

export interface UnpackLimits {
  readonly unpackedBytes: number;
  readonly unpackedEntries: number;
}

/** What an upload may still unpack to, its singly compressed files included. */
export class UnpackQuota {
  #bytes = 0;
  #entries = 0;

  /** With no limits, as for a user's own files, anything goes. */
  constructor(private readonly limits?: UnpackLimits) {}

  countBytes(count: number): void {
    const most = this.limits?.unpackedBytes ?? Infinity;
    if ((this.#bytes += count) > most)
      throw new UserError('LIMIT_EXCEEDED', `unpacks to more than the ${most} bytes allowed (unpackedBytes).`);
  }

  countEntry(): void {
    const most = this.limits?.unpackedEntries ?? Infinity;
    if (++this.#entries > most)
      throw new UserError('LIMIT_EXCEEDED', `has more than the ${most} entries allowed (unpackedEntries).`);
  }
}

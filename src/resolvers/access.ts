import { UserError } from '../domain/errors.js';

/** The projects that a caller may read and write; null stands for all of them. */
export class Access {
  static readonly FULL = new Access(null, null);

  constructor(
    readonly readable: readonly string[] | null,
    readonly writable: readonly string[] | null,
  ) {}

  canRead(project: string): boolean {
    return this.readable?.includes(project) ?? true;
  }

  canWrite(project: string): boolean {
    return this.writable?.includes(project) ?? true;
  }

  requireWrite(project: string): void {
    if (!this.canWrite(project)) throw new UserError('FORBIDDEN', `You may not change the project "${project}".`);
  }
}

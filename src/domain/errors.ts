export type ErrorCode =
  | 'BAD_INPUT'
  | 'BAD_FILE'
  | 'NOT_FOUND'
  | 'NOT_AVAILABLE'
  | 'CONFLICT'
  | 'LIMIT_EXCEEDED'
  | 'RATE_LIMITED'
  | 'UNAUTHENTICATED'
  | 'FORBIDDEN'
  | 'DAMAGED_STORE'
  | 'STORE_UNAVAILABLE';

/** A fault that the user can act on, so its message is shown as it is. Any other error is masked and logged. */
export class UserError extends Error {
  override readonly name: string = 'UserError';

  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

export function badInput(message: string): UserError {
  return new UserError('BAD_INPUT', message);
}

export function requirePositive(value: number, name: string): number {
  if (!(value > 0 && Number.isFinite(value))) throw badInput(`${name} must be a positive number.`);
  return value;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

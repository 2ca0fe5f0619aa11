/** A fault with the status that the OPTIMADE specification names for it. */
export class OptimadeError extends Error {
  constructor(
    readonly status: 400 | 403 | 404 | 501 | 553,
    message: string,
  ) {
    super(message);
  }
}

export const badRequest = (message: string): OptimadeError => new OptimadeError(400, message);
export const notImplemented = (message: string): OptimadeError => new OptimadeError(501, message);

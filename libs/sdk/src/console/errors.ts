export class NotFoundError extends Error {
  override name = 'NotFoundError';
}

/** What was confirmed is no longer so. */
export class ConflictError extends Error {
  override name = 'ConflictError';
}

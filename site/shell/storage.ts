/** Uses the browser's storage, if it has any. */
export function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    // A sandboxed frame or a strict browser has no storage.
    return undefined;
  }
}

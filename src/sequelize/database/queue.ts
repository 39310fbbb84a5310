const lastInLine = new WeakMap<object, Promise<unknown>>();

/** Starts the work when all that was asked for earlier under the same key has ended. */
export function inTurn<T>(key: object, work: () => Promise<T>): Promise<T> {
  const result = (lastInLine.get(key) ?? Promise.resolve()).then(work);
  lastInLine.set(key, result.then(ignore, ignore));
  return result;
}

/** Resolves when all that has been asked for under this key has ended. */
export const allEnded = async (key: object): Promise<unknown> => lastInLine.get(key);

export const ignore = (): void => {};

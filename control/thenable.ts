/** Returns whether a value has a `then` method, so that `await` would wait for it. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  // Check `typeof` first, to avoid a slower `then` lookup on the prototypes of primitives.
  return (typeof value === "object" || typeof value === "function") &&
    typeof (value as PromiseLike<unknown> | null)?.then === "function";
}

/** Calls `next(value)`: synchronously for a plain value, or after a promise resolves. */
export function chain(value: unknown, next: (value: unknown) => unknown): unknown {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}

/**
 * Calls `run`, and passes its result to `onValue` or its error to `onThrow`. This is synchronous
 * unless `run` returns a promise.
 */
export function tryChain(
  run: () => unknown,
  onValue: (value: unknown) => unknown,
  onThrow: (thrown: unknown) => unknown,
): unknown {
  let value: unknown;
  try {
    value = run();
    if (isThenable(value)) return Promise.resolve(value).then(onValue, onThrow);
  } catch (thrown) {
    return onThrow(thrown);
  }
  return onValue(value);
}

/** Whether `await` would wait for a value. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  // Ruling primitives out first spares the engine a lookup on each of their prototypes.
  return (typeof value === "object" || typeof value === "function") &&
    typeof (value as PromiseLike<unknown> | null)?.then === "function";
}

/** Calls `next` with the value: at once, unless it is a promise. */
export function chain(value: unknown, next: (value: unknown) => unknown): unknown {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}

/** Calls `run`, then `onValue` or `onThrow`: at once, unless `run` returns a promise. */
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

/** Whether `await` would wait for a value. `instanceof Promise` misses those of another realm. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

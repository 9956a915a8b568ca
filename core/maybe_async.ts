/**
 * Whether a value has a `then` method. Unlike `instanceof Promise`, it works across realms.
 *
 * @example
 * ```ts
 * import { isThenable } from "@hulla/api/adapter";
 *
 * isThenable(Promise.resolve(1)); // true
 * ```
 */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

/**
 * Whether a function was declared `async`. Its callers then expect a rejection, never a throw.
 *
 * @example
 * ```ts
 * import { isAsyncFunction } from "@hulla/api/adapter";
 *
 * isAsyncFunction(() => Promise.resolve(1)); // false
 * ```
 */
export function isAsyncFunction(fn: unknown): boolean {
  return Object.prototype.toString.call(fn) === "[object AsyncFunction]";
}

/** Calls `next` with the value: synchronously, or after it resolves if it is a promise. */
export function chain<T>(value: T | PromiseLike<T>, next: (value: T) => unknown): unknown {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}

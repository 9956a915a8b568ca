import { type AsResult, isResult, toResult } from "./ok_err.ts";
import type { Err } from "./result_types.ts";
import { chain } from "./thenable.ts";

/**
 * Runs a generator function in which `yield* result` evaluates to an `Ok`'s value, or returns an
 * `Err` early, like Rust's `?`. `finally` blocks still run. The return value is wrapped in an `Ok`,
 * unless it is already a Result.
 *
 * @example
 * ```ts
 * import { err, gen, ok } from "@hulla/control";
 *
 * const half = (n: number) => n % 2 ? err(n, "odd") : ok(n / 2);
 * const quarter = (n: number) =>
 *   gen(function* () {
 *     return yield* half(yield* half(n));
 *   });
 * quarter(8).pair(); // [2, undefined]
 * quarter(6).pair(); // [undefined, 3]
 * ```
 */
export function gen<E extends Err<unknown>, T>(
  body: () => Generator<E, T>,
): AsResult<T> | E;
/**
 * Runs an async generator function, in which `yield*` unwraps an `Ok` or returns an `Err` early.
 * For a promise of a Result, write `yield* await`.
 */
export function gen<E extends Err<unknown>, T>(
  body: () => AsyncGenerator<E, T>,
): Promise<AsResult<T> | E>;
export function gen(body: () => Generator | AsyncGenerator): unknown {
  const generator = body();
  // A `finally` block may yield another Err, which suspends the generator again. Repeat `return()`
  // until it is done, so that the outer `finally` blocks run too.
  const close = (): unknown =>
    chain(generator.return(undefined), (step) => {
      const { done } = step as IteratorResult<unknown>;
      return done ? undefined : close();
    });

  return chain(generator.next(), (step) => {
    const { done, value } = step as IteratorResult<unknown>;
    if (done) return toResult(value);
    return chain(close(), () => {
      if (isResult(value) && !value.ok) return value;
      throw new TypeError("Cannot run the generator: it yielded no Err; write yield*, not yield");
    });
  });
}

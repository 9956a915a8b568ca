import { err, ok } from "./ok_err.ts";
import type { Err, Ok } from "./result_types.ts";
import { chain, tryChain } from "./thenable.ts";
import { toError } from "./to_error.ts";

/** Options for {@linkcode tcf}. */
export interface TcfOptions<T, E, F, TagOk extends string, TagError extends string> {
  /** The function to run. Its return value becomes the value of the `Ok`. */
  readonly try: () => T;
  // Method syntax makes the parameter bivariant, so that users can annotate it as an `Error` type.
  /**
   * Converts what `try` threw or rejected with into the error of the `Err`.
   * @default Keeps an `Error`, and wraps any other value in an `Error` as its `cause`.
   */
  catch?(thrown: unknown): E;
  /** Runs once, after `try` and `catch`. If it returns a promise, that promise is awaited. */
  readonly finally?: () => F;
  /**
   * The tag of an `Ok`.
   * @default "ok"
   */
  readonly tagOk?: TagOk;
  /**
   * The tag of an `Err`.
   * @default "error"
   */
  readonly tagError?: TagError;
}

/**
 * `true` if `T` is a promise, `false` if it is not, and `boolean` if it may be either. `any` and
 * `never` count as synchronous.
 * @internal
 */
export type IsAsync<T> = 0 extends 1 & T ? false
  : [T] extends [never] ? false
  : T extends PromiseLike<unknown> ? true
  : false;

/**
 * The return type of `tcf`. It is a promise if `try` or `finally` is async. If only `catch` is
 * async, only the `Err` is wrapped in a promise.
 * @internal
 */
export type TcfResult<OkResult, ErrResult, TryAsync, CatchAsync, FinallyAsync> = TryAsync extends
  true ? Promise<OkResult | ErrResult>
  : FinallyAsync extends true ? Promise<OkResult | ErrResult>
  : OkResult | (CatchAsync extends true ? Promise<ErrResult> : ErrResult);

/**
 * `try`/`catch`/`finally` as an expression. Returns an `Ok` of what `try` returns or, if `try`
 * throws, an `Err` of what `catch` returns. Without `catch`, a thrown value that is not an `Error`
 * is wrapped in one, as its `cause`.
 *
 * If any of the three returns a promise, it is awaited and `tcf` returns a promise. An error thrown
 * by `catch` or `finally` propagates.
 *
 * @example
 * ```ts
 * import { tcf } from "@hulla/control";
 *
 * const parsed = tcf({ try: () => new URL("nonsense"), catch: (error: TypeError) => error.name });
 * parsed.pair(); // [undefined, "TypeError"]
 * ```
 */
export function tcf<
  T,
  E = Error,
  F = void,
  TagOk extends string = "ok",
  TagError extends string = "error",
>(
  options: TcfOptions<T, E, F, TagOk, TagError>,
): TcfResult<Ok<Awaited<T>, TagOk>, Err<Awaited<E>, TagError>, IsAsync<T>, IsAsync<E>, IsAsync<F>>;
export function tcf(options: TcfOptions<unknown, unknown, unknown, string, string>): unknown {
  const { catch: onCatch = toError, finally: onFinally, tagOk, tagError } = options;
  const tryAndCatch = (): unknown =>
    tryChain(
      options.try,
      (value) => ok(value, tagOk!),
      (thrown) => chain(onCatch(thrown), (error) => err(error, tagError!)),
    );
  const finallyThenReturn = (result: unknown): unknown => chain(onFinally?.(), () => result);
  const finallyThenThrow = (thrown: unknown): unknown =>
    chain(onFinally?.(), () => {
      throw thrown;
    });
  return tryChain(tryAndCatch, finallyThenReturn, finallyThenThrow);
}

import { err, ok } from "./ok_err.ts";
import type { Err, Ok } from "./result_types.ts";
import { chain, tryChain } from "./thenable.ts";
import { toError } from "./to_error.ts";

/** What {@linkcode tcf} takes. */
export interface TcfOptions<T, E, F, TagOk extends string, TagError extends string> {
  /** Makes the value. */
  readonly try: () => T;
  // A method, so that its parameter may be annotated as an `Error` type.
  /** Makes the error from what `try` threw or rejected with. */
  catch?(thrown: unknown): E;
  /** Runs once, afterwards, and is awaited. */
  readonly finally?: () => F;
  /** The `Ok`'s tag. */
  readonly tagOk?: TagOk;
  /** The `Err`'s tag. */
  readonly tagError?: TagError;
}

/**
 * Whether `T` is a promise: `boolean` if it may be. `any` and `never` count as none.
 * @internal
 */
export type IsAsync<T> = 0 extends 1 & T ? false
  : [T] extends [never] ? false
  : T extends PromiseLike<unknown> ? true
  : false;

/**
 * A promise if `try` or `finally` gives one. One from `catch` alone can only delay the failure.
 * @internal
 */
export type TcfResult<OkResult, ErrResult, TryAsync, CatchAsync, FinallyAsync> = TryAsync extends
  true ? Promise<OkResult | ErrResult>
  : FinallyAsync extends true ? Promise<OkResult | ErrResult>
  : OkResult | (CatchAsync extends true ? Promise<ErrResult> : ErrResult);

/**
 * `try`, `catch` and `finally` as an expression: an `Ok` of what `try` returns, or an `Err` of what
 * `catch` makes of its throw. With no `catch`, a thrown non-Error is wrapped, as `cause`. A promise
 * from any of the three is awaited, and a throw from `catch` or `finally` propagates.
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

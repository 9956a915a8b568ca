import { err, ok } from "./ok_err.ts";
import type { Err, Ok } from "./result_types.ts";
import type { IsAsync } from "./tcf.ts";
import { tryChain } from "./thenable.ts";
import { isError, toError } from "./to_error.ts";

/** Options that set the tag of the Result that {@linkcode result} returns. */
export interface ResultTags<TagOk extends string, TagError extends string> {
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
 * The return type of `result` for an input of type `T`. If `T` is a promise, the error type also
 * includes `Error`, because the promise may reject.
 * @internal
 */
export type SplitResult<
  T,
  Value,
  E,
  TagOk extends string,
  TagError extends string,
  Async = IsAsync<T>,
> = Async extends true ? Promise<Ok<Value, TagOk> | Err<E | Error, TagError>>
  : Ok<Value, TagOk> | Err<E, TagError>;

/**
 * The `Error` types in the union `T`. Falls back to `Error` if there are none, because a value of a
 * type such as `unknown` or `object` may still be an `Error`.
 * @internal
 */
export type InferErrors<T> = 0 extends 1 & T ? Error
  : [ExtractErrors<T>] extends [never] ? Error
  : ExtractErrors<T>;

/**
 * The members of `T` that are `Error` types. It also requires a `stack` property, because any
 * object type with `name` and `message` is assignable to `Error`.
 * @internal
 */
export type ExtractErrors<T> = T extends Error ? "stack" extends keyof T ? T : never : never;

/**
 * The members of `T` that are not `Error` types.
 * @internal
 */
export type ExcludeErrors<T> = T extends unknown ? [ExtractErrors<T>] extends [never] ? T : never
  : never;

/**
 * Returns an `Err` of the value if the type guard `isError` accepts it, and an `Ok` otherwise. The
 * guard narrows both types.
 */
export function result<
  T,
  E extends Awaited<T>,
  TagOk extends string = "ok",
  TagError extends string = "error",
>(
  valueOrError: T,
  options: ResultTags<TagOk, TagError> & { readonly isError: (value: Awaited<T>) => value is E },
): SplitResult<T, Exclude<Awaited<T>, E>, E, TagOk, TagError>;
/**
 * Returns an `Err` of the value if `isError` returns true, and an `Ok` otherwise. `isError` is not
 * a type guard here, so neither type is narrowed.
 */
export function result<T, TagOk extends string = "ok", TagError extends string = "error">(
  valueOrError: T,
  options: ResultTags<TagOk, TagError> & { readonly isError: (value: Awaited<T>) => boolean },
): SplitResult<T, Awaited<T>, Awaited<T>, TagOk, TagError>;
/**
 * Returns an `Err` of the value if it is an `Error`, and an `Ok` otherwise. Given a promise, it
 * returns a promise of a Result, and a rejection becomes an `Err`.
 *
 * @example
 * ```ts
 * import { result } from "@hulla/control";
 *
 * const half = (n: number) => n % 2 ? new RangeError("Odd") : n / 2;
 * result(half(4)).pair(); // [2, undefined]
 * result(half(3)).ok; // false
 * ```
 */
export function result<T, TagOk extends string = "ok", TagError extends string = "error">(
  valueOrError: T,
  options?: ResultTags<TagOk, TagError>,
): SplitResult<T, ExcludeErrors<Awaited<T>>, InferErrors<Awaited<T>>, TagOk, TagError>;
export function result(
  valueOrError: unknown,
  options: ResultTags<string, string> & { isError?: (value: unknown) => boolean } = {},
): unknown {
  const { isError: isErrorValue = isError, tagOk, tagError } = options;
  return tryChain(
    () => valueOrError,
    (value) => isErrorValue(value) ? err(value, tagError!) : ok(value, tagOk!),
    (thrown) => err(toError(thrown), tagError!),
  );
}

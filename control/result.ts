import { err, ok } from "./ok_err.ts";
import type { Err, Ok } from "./result_types.ts";
import type { IsAsync } from "./tcf.ts";
import { tryChain } from "./thenable.ts";
import { isError, toError } from "./to_error.ts";

/** The tags that {@linkcode result} gives. */
export interface ResultTags<TagOk extends string, TagError extends string> {
  /** The `Ok`'s tag. */
  readonly tagOk?: TagOk;
  /** The `Err`'s tag. */
  readonly tagError?: TagError;
}

/**
 * The Result for an input of type `T`. A promise may also reject, with an `Error`.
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
 * The errors among `T`. A type that names none, such as `unknown` or `object`, may still hold one.
 * @internal
 */
export type InferErrors<T> = 0 extends 1 & T ? Error
  : [ExtractErrors<T>] extends [never] ? Error
  : ExtractErrors<T>;

/**
 * Asks for `stack` too, since any record with a `name` and a `message` is assignable to `Error`.
 * @internal
 */
export type ExtractErrors<T> = T extends Error ? "stack" extends keyof T ? T : never : never;

/** @internal */
export type ExcludeErrors<T> = T extends unknown ? [ExtractErrors<T>] extends [never] ? T : never
  : never;

/** Splits a value by a type guard for its errors. */
export function result<
  T,
  E extends Awaited<T>,
  TagOk extends string = "ok",
  TagError extends string = "error",
>(
  valueOrError: T,
  options: ResultTags<TagOk, TagError> & { readonly isError: (value: Awaited<T>) => value is E },
): SplitResult<T, Exclude<Awaited<T>, E>, E, TagOk, TagError>;
/** Splits a value by a test that says nothing of types. */
export function result<T, TagOk extends string = "ok", TagError extends string = "error">(
  valueOrError: T,
  options: ResultTags<TagOk, TagError> & { readonly isError: (value: Awaited<T>) => boolean },
): SplitResult<T, Awaited<T>, Awaited<T>, TagOk, TagError>;
/**
 * Turns a value into an `Err` if it is an `Error`, and into an `Ok` otherwise. For a promise it gives a
 * promise, and a rejection becomes an `Err`.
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

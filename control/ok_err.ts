import { Failure, Success } from "./result_classes.ts";
import type { AnyResult, Err, Ok } from "./result_types.ts";

/** Creates an `Ok` whose value is `undefined`. */
export function ok(): Ok<undefined, "ok">;
/**
 * Creates an `Ok`: a successful Result. `tag` defaults to `"ok"`.
 *
 * @example
 * ```ts
 * import { ok } from "@hulla/control";
 *
 * ok(2).map((n) => n * 2).value; // 4
 * ```
 */
export function ok<const T, Tag extends string = "ok">(value: T, tag?: Tag): Ok<T, NoInfer<Tag>>;
export function ok(value?: unknown, tag = "ok"): unknown {
  return new Success(value, tag);
}

/**
 * Creates an `Err`: a Result that contains an error. `tag` defaults to `"error"`.
 *
 * @example
 * ```ts
 * import { err } from "@hulla/control";
 *
 * err(new Error("Sold out")).unwrapOr(0); // 0
 * ```
 */
export function err<const E, Tag extends string = "error">(
  error: E,
  tag?: Tag,
): Err<E, NoInfer<Tag>>;
export function err(error: unknown, tag = "error"): unknown {
  return new Failure(error, tag);
}

/** Wraps a value in an `Ok`, unless it is already a Result. */
export function toResult(value: unknown): AnyResult {
  return isResult(value) ? value : ok(value);
}

/**
 * Checks for a Result by shape, so that it also recognizes one from another copy of this package.
 */
export function isResult(value: unknown): value is AnyResult {
  const candidate = value as AnyResult | undefined;
  return typeof candidate?.ok === "boolean" && typeof candidate.pair === "function";
}

/**
 * The return type of {@linkcode toResult}. A value that is not a Result gets the tag `Tag`.
 * @internal
 */
export type AsResult<T, Tag extends string = "ok"> = 0 extends 1 & T ? Ok<T, Tag>
  :
    | Extract<T, AnyResult>
    | ([Exclude<T, AnyResult>] extends [never] ? never : Ok<Exclude<T, AnyResult>, Tag>);

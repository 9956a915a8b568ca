import { Failure, Success } from "./result_classes.ts";
import type { AnyResult, Err, Ok } from "./result_types.ts";

/** Makes a success that holds nothing. */
export function ok(): Ok<undefined, "ok">;
/**
 * Makes a success, whose tag is `"ok"` unless one is given.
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
 * Makes a failure, whose tag is `"error"` unless one is given.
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

/** A Result as it is, and any other value as an `Ok`. */
export function toResult(value: unknown): AnyResult {
  return isResult(value) ? value : ok(value);
}

/** Whether a value is a Result. It goes by shape, to know those of another copy of this package. */
export function isResult(value: unknown): value is AnyResult {
  const candidate = value as AnyResult | undefined;
  return typeof candidate?.ok === "boolean" && typeof candidate.pair === "function";
}

/**
 * The type of {@linkcode toResult}, where a plain value gets the tag `Tag`.
 * @internal
 */
export type AsResult<T, Tag extends string = "ok"> = 0 extends 1 & T ? Ok<T, Tag>
  :
    | Extract<T, AnyResult>
    | ([Exclude<T, AnyResult>] extends [never] ? never : Ok<Exclude<T, AnyResult>, Tag>);

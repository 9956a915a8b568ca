import { err, ok } from "./ok_err.ts";
import type { Err, Ok, Result } from "./result_types.ts";

/**
 * The Result type for the plain object type `Plain`. For `any`, which `JSON.parse` returns, the
 * value and error are `unknown`.
 * @internal
 */
export type Revived<Plain> = 0 extends 1 & Plain ? Result<unknown, unknown>
  : Plain extends { ok: true; tag: infer Tag extends string; value: infer T } ? Ok<T, Tag>
  : Plain extends { ok: false; tag: infer Tag extends string; error: infer E } ? Err<E, Tag>
  : Result<unknown, unknown>;

/**
 * Restores a Result's methods after JSON serialization, `structuredClone` or `plain`. It validates
 * the Result's own fields, but not the value or error inside.
 *
 * @example
 * ```ts
 * import { err, revive } from "@hulla/control";
 *
 * const stored = JSON.stringify(err("tea", "soldOut")); // '{"ok":false,"tag":"soldOut","error":"tea"}'
 * revive(JSON.parse(stored)).isErr(); // true
 * ```
 *
 * @throws {TypeError} If `plain` is not the plain form of a Result.
 */
export function revive<Plain>(plain: Plain): Revived<Plain>;
export function revive(plain: unknown): unknown {
  if (typeof plain !== "object" || !plain) {
    throwCannotRevive(`it is ${plain === null ? null : typeof plain}, not an object`);
  }
  const { ok: isOk, tag, ...rest } = plain as Record<string, unknown>;
  if (typeof isOk !== "boolean") throwCannotRevive('its "ok" is not a boolean');
  if (typeof tag !== "string") throwCannotRevive('its "tag" is not a string');
  // The field may be missing, because JSON omits a property whose value is `undefined`.
  const field = isOk ? "value" : "error";
  const unexpectedKey = Object.keys(rest).find((key) => key !== field);
  if (unexpectedKey !== undefined) {
    throwCannotRevive(`it has "${unexpectedKey}" where "${field}" belongs`);
  }
  return isOk ? ok(rest.value, tag) : err(rest.error, tag);
}

function throwCannotRevive(reason: string): never {
  throw new TypeError(`Cannot revive a Result: ${reason}`);
}

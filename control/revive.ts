import { err, ok } from "./ok_err.ts";
import type { Err, Ok, Result } from "./result_types.ts";

/**
 * The Result for the plain form `Plain`. Nothing is known of what came from `JSON.parse`.
 * @internal
 */
export type Revived<Plain> = 0 extends 1 & Plain ? Result<unknown, unknown>
  : Plain extends { ok: true; tag: infer Tag extends string; value: infer T } ? Ok<T, Tag>
  : Plain extends { ok: false; tag: infer Tag extends string; error: infer E } ? Err<E, Tag>
  : Result<unknown, unknown>;

/**
 * Gives a Result its methods back after JSON or `structuredClone`. It checks the Result's own shape,
 * not what it holds.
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
  // The field may be absent: JSON drops it when it holds `undefined`.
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

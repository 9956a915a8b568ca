import { isResult } from "./ok_err.ts";
import type { AnyResult } from "./result_types.ts";

/** The Result `R` as a plain object: its fields, without its methods. */
export type Plain<R> = R extends { ok: true; tag: infer Tag; value: infer T }
  ? { ok: true; tag: Tag; value: T }
  : R extends { ok: false; tag: infer Tag; error: infer E } ? { ok: false; tag: Tag; error: E }
  : never;

/**
 * Converts a Result to a plain object, for APIs that cannot serialize class instances, such as
 * React server actions. `revive` converts it back.
 *
 * @example
 * ```ts
 * import { err, plain } from "@hulla/control";
 *
 * plain(err("tea", "soldOut")); // { ok: false, tag: "soldOut", error: "tea" }
 * ```
 *
 * @throws {TypeError} If `result` is not a Result.
 */
export function plain<R extends AnyResult>(result: R): Plain<R>;
export function plain(result: AnyResult): object {
  if (!isResult(result)) {
    throw new TypeError("Cannot make a Result plain: it is not one; await a promise first");
  }
  const { tag } = result;
  return result.ok
    ? { ok: true, tag, value: result.value }
    : { ok: false, tag, error: result.error };
}

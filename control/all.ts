import { isResult, ok } from "./ok_err.ts";
import type { AnyResult, Ok, ValueOf } from "./result_types.ts";

/**
 * An `Ok` of every value, in order, or the first `Err`. A tuple stays a tuple.
 *
 * @example
 * ```ts
 * import { all, err, ok } from "@hulla/control";
 *
 * all([ok(1), ok("a")]).value; // [1, "a"]
 * all([ok(1), err("first"), err("second")]).unwrap(); // "first"
 * ```
 *
 * @throws {TypeError} If it meets something other than a Result.
 */
export function all<const Results extends readonly AnyResult[]>(
  results: Results,
):
  | Ok<{ -readonly [I in keyof Results]: ValueOf<Results[I]> }, "ok">
  | Extract<Results[number], { ok: false }>;
export function all(results: readonly unknown[]): AnyResult {
  const values: unknown[] = [];
  for (const each of results) {
    if (!isResult(each)) {
      throw new TypeError(
        `Cannot combine Results: item ${values.length} is not one; await promises first`,
      );
    }
    if (!each.ok) return each;
    values.push(each.value);
  }
  return ok(values);
}

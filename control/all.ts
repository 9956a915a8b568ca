import { isResult, ok } from "./ok_err.ts";
import type { AnyResult, Ok, Result, ValueOf } from "./result_types.ts";
import { isThenable } from "./thenable.ts";

/**
 * An object whose properties are all Results. Unlike `Record`, it also accepts an interface.
 * @internal
 */
export type ResultRecord<Results> = { readonly [K in keyof Results]: AnyResult } & object;

/**
 * The keys of the items in an array or an object. With it, one signature of `all` covers both.
 * Overloads would not do, because `promise.then(all)` uses only the last one.
 * @internal
 */
export type ItemKeys<Results> = Results extends readonly unknown[] ? number & keyof Results
  : keyof Results;

/**
 * Combines an array or an object of Results, like `Promise.all`. Returns an `Ok` of their values in
 * the same shape, or the first `Err`.
 *
 * @example
 * ```ts
 * import { all, err, ok } from "@hulla/control";
 *
 * all([ok(1), ok("a")]).value; // [1, "a"]
 * all({ count: ok(1), name: ok("a") }).value; // { count: 1, name: "a" }
 * all([ok(1), err("first"), err("second")]).unwrap(); // "first"
 * ```
 *
 * @throws {TypeError} If an item is not a Result, such as a promise that was not awaited.
 */
export function all<const Results extends readonly AnyResult[] | ResultRecord<Results>>(
  results: Results,
):
  | Ok<{ -readonly [K in keyof Results]: ValueOf<Results[K]> }, "ok">
  | Extract<Results[ItemKeys<Results>], { ok: false }>;
export function all(results: object): AnyResult {
  if (isThenable(results) || isResult(results)) {
    throwCannotCombine("they are not in a list or a record");
  }
  if (Symbol.iterator in results) return collectValues(results as Iterable<unknown>);
  const names = Object.keys(results);
  const collected = collectValues(Object.values(results), names);
  return collected.map((values) =>
    Object.fromEntries(names.map((name, index) => [name, values[index]]))
  );
}

function collectValues(results: Iterable<unknown>, names?: string[]): Result<unknown[], unknown> {
  const values: unknown[] = [];
  for (const each of results) {
    if (!isResult(each)) {
      const item = names ? `"${names[values.length]}"` : `item ${values.length}`;
      throwCannotCombine(`${item} is not one`);
    }
    if (!each.ok) return each;
    values.push(each.value);
  }
  return ok(values);
}

function throwCannotCombine(reason: string): never {
  throw new TypeError(`Cannot combine Results: ${reason}; await promises first`);
}

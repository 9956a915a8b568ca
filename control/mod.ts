/**
 * A `Result` type, for returning errors as values instead of throwing them.
 *
 * @example
 * ```ts
 * import { err, ok } from "@hulla/control";
 *
 * function divide(x: number, y: number) {
 *   return y === 0 ? err("Cannot divide by zero") : ok(x / y);
 * }
 * divide(6, 3).map((n) => n + 1).match((n) => `Got ${n}`, (why) => why); // "Got 3"
 * ```
 *
 * @module
 */
export { all } from "./all.ts";
export { gen } from "./gen.ts";
export { matchTag } from "./match_tag.ts";
export { err, ok } from "./ok_err.ts";
export { type Plain, plain } from "./plain.ts";
export { result, type ResultTags } from "./result.ts";
export type { Err, ErrorOf, Ok, Result, ResultMethods, Tagged, ValueOf } from "./result_types.ts";
export { revive } from "./revive.ts";
export { tcf, type TcfOptions } from "./tcf.ts";

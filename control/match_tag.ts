import type { AnyResult, ErrorOf, ValueOf } from "./result_types.ts";

/**
 * One handler for each tag of the Result `R`. Each receives the value or error for its tag.
 * @internal
 */
export type TagHandlers<R extends AnyResult> = {
  readonly [Tag in R["tag"]]: (payload: PayloadByTag<R, Tag>) => unknown;
};

/**
 * The value or error types of the members of the Result union `R` that may have the tag `Tag`.
 * @internal
 */
export type PayloadByTag<R extends AnyResult, Tag> = R extends unknown
  ? Tag extends R["tag"] ? ValueOf<R> | ErrorOf<R>
  : string extends Tag ? ValueOf<R> | ErrorOf<R>
  : never
  : never;

/**
 * Calls the handler for a Result's tag with its value or error, and returns what the handler
 * returns. A missing handler is a type error.
 *
 * @example
 * ```ts
 * import { err, matchTag, ok } from "@hulla/control";
 *
 * const take = (left: number) => left > 0 ? ok(left - 1) : err("tea", "soldOut");
 * matchTag(take(0), { ok: (left) => `${left} left`, soldOut: (item) => `No ${item}` }); // "No tea"
 * ```
 *
 * @throws {TypeError} If there is no handler for the tag.
 */
export function matchTag<R extends AnyResult, Handlers extends TagHandlers<R>>(
  result: R,
  handlers: Handlers,
): Handlers[keyof Handlers] extends (payload: never) => infer Out ? Out : never;
export function matchTag(
  result: AnyResult,
  handlers: Record<string, (payload: unknown) => unknown>,
): unknown {
  const handler = Object.hasOwn(handlers, result.tag) ? handlers[result.tag] : undefined;
  if (handler) return handler(result.unwrap());
  throw new TypeError(`Cannot match the tag "${result.tag}": it has no handler`);
}

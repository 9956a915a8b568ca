import { isAsyncFunction, mapMethods } from "@hulla/api/adapter";
import type { AdapterKind, AnyTable, RouterAdapter, TableOwner, Typed } from "@hulla/api/adapter";
import { type AsResult, err, toResult } from "./ok_err.ts";
import type { AnyResult, Err, Result } from "./result_types.ts";
import type { IsAsync } from "./tcf.ts";
import { tryChain } from "./thenable.ts";
import { toError } from "./to_error.ts";

/** What `router.safe` gives for a route that returns `R`: a Result, or a promise of one. */
export type SafeResult<R> = PromiseIf<CaughtResult<Awaited<R>>, IsAsync<R>>;

/** @internal */
export type PromiseIf<T, Async> = Async extends true ? Promise<T> : T;

/**
 * A route's own Results keep their tags, so what it throws needs a literal one to narrow beside them.
 * @internal
 */
export type CaughtResult<T> = 0 extends 1 & T ? Result<T, Error>
  : [Extract<T, AnyResult>] extends [never] ? Result<T, Error>
  : AsResult<T> | Err<Error, "error">;

/** `router.safe` for the method `M`. */
export interface SafeCall<T, M extends string> {
  /** Calls the route, and gives its result or its failure as a Result. */
  <N extends keyof U[M] & string, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: N,
    ...args: U[M][N]["args"] | U[M][N]["otherArgs" & keyof U[M][N]]
  ): SafeResult<U[M][N]["result"]>;
}

/** What {@linkcode safe} adds to a router. */
export type SafeAdapter<T> =
  & Typed<T, SafeKind>
  & { readonly [M in keyof T & string]: SafeCall<T, M> };

/** @internal */
export interface SafeKind extends AdapterKind {
  readonly value: SafeAdapter<this["table"]>;
}

/**
 * An adapter whose calls give a Result, or a promise of one for an async route. They never throw or
 * reject, and a Result that the route returns is not wrapped again.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { safe } from "@hulla/control/adapter";
 *
 * const a = api();
 * const links = a.router({
 *   name: "links",
 *   routes: [a.procedure("host", (url: string) => new URL(url).host)],
 *   adapters: { safe },
 * });
 * links.safe.call("host", "nonsense").unwrapOr("none"); // "none"
 * ```
 */
export function safe<T, RN extends string, CTX>(adapter: RouterAdapter<T, RN, CTX>): SafeAdapter<T>;
/** For any router, which then fits the value to its own routes. */
export function safe(adapter: RouterAdapter): SafeAdapter<unknown>;
export function safe(adapter: RouterAdapter): object {
  const calls = mapMethods(adapter, ({ call, invoke }, args) => {
    try {
      return invoke(args);
    } catch (thrown) {
      // Middleware may throw before an `async` function gets the chance to return its promise.
      if (isAsyncFunction(call.fn) || isAsyncFunction(call.resolver)) return Promise.reject(thrown);
      throw thrown;
    }
  });
  // Around the whole call, so that even an unknown name is an Err.
  for (const [method, call] of Object.entries(calls)) {
    calls[method] = (...args) =>
      tryChain(() => call(...args), toResult, (thrown) => err(toError(thrown)));
  }
  return calls;
}

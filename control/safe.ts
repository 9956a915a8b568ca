import { isAsyncFunction, mapMethods } from "@hulla/api/adapter";
import type { AdapterKind, AnyTable, RouterAdapter, TableOwner, Typed } from "@hulla/api/adapter";
import { type AsResult, err, toResult } from "./ok_err.ts";
import type { AnyResult, Err, Result } from "./result_types.ts";
import type { IsAsync } from "./tcf.ts";
import { tryChain } from "./thenable.ts";
import { toError } from "./to_error.ts";

/**
 * The return type of a `router.safe` call to a route that returns `R`: a Result, or a promise of a
 * Result if the route is async.
 */
export type SafeResult<R> = PromiseIf<CaughtResult<Awaited<R>>, IsAsync<R>>;

/**
 * `Promise<T>` if `Async` is true, and `T` otherwise.
 * @internal
 */
export type PromiseIf<T, Async> = Async extends true ? Promise<T> : T;

/**
 * The Result for a route that resolves to `T` or throws. If the route returns Results itself, a
 * thrown error gets the literal tag `"error"`, so that checking `tag` still narrows the union.
 * @internal
 */
export type CaughtResult<T> = 0 extends 1 & T ? Result<T, Error>
  : [Extract<T, AnyResult>] extends [never] ? Result<T, Error>
  : AsResult<T> | Err<Error, "error">;

/** The type of `router.safe[M]`, such as `orders.safe.get`. `T` is the router's route table. */
export interface SafeCall<T, M extends string> {
  /**
   * Calls the route. Returns an `Ok` of its return value, or an `Err` of the error that it threw.
   */
  <N extends keyof U[M] & string, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: N,
    ...args: U[M][N]["args"] | U[M][N]["otherArgs" & keyof U[M][N]]
  ): SafeResult<U[M][N]["result"]>;
}

/**
 * The type of `router.safe`, which the {@linkcode safe} adapter adds. It has one function per
 * method, such as `get` or `call`.
 */
export type SafeAdapter<T> =
  & Typed<T, SafeKind>
  & { readonly [M in keyof T & string]: SafeCall<T, M> };

/**
 * Type-level only: does not exist at run time. Lets a router compute `SafeAdapter` for its own
 * routes.
 * @internal
 */
export interface SafeKind extends AdapterKind {
  readonly value: SafeAdapter<this["table"]>;
}

/**
 * An adapter whose calls return a Result instead of throwing, or a promise of a Result for an async
 * route. They never throw or reject. A Result that the route returns is not wrapped again.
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
/** The overload that a router's `adapters` option uses. The router fills in its own route types. */
export function safe(adapter: RouterAdapter): SafeAdapter<unknown>;
export function safe(adapter: RouterAdapter): object {
  const calls = mapMethods(adapter, ({ call, invoke }, args) => {
    try {
      return invoke(args);
    } catch (thrown) {
      // Middleware can throw synchronously, before an async route runs. The caller still expects a
      // promise.
      if (isAsyncFunction(call.fn) || isAsyncFunction(call.resolver)) return Promise.reject(thrown);
      throw thrown;
    }
  });
  // Wrap the route lookup too, so that an unknown route name returns an Err instead of throwing.
  for (const [method, call] of Object.entries(calls)) {
    calls[method] = (...args) =>
      tryChain(() => call(...args), toResult, (thrown) => err(toError(thrown)));
  }
  return calls;
}

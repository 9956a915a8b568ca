import type { PrefixOf } from "./argument_lists.ts";
import { createKey, encodeKey, type RouteKey } from "./key.ts";
import { mapMethods } from "./map_methods.ts";
import type { Args } from "../route.ts";
import type { AnyTable, TableOwner, Typed } from "../route_table.ts";
import type { AdapterKind, RouterAdapter } from "../router_adapter.ts";

/** `router.queryKey` for the method `M`. */
export interface QueryKeyCall<T, M extends string, RN extends string> {
  /** The key of a call, or with fewer arguments, the start of many. */
  <N extends keyof U[M] & string, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: N,
    ...prefix: PrefixOf<U[M][N]["args"]>
  ): RouteKey<M, RN, N>;
}

/** What {@linkcode queryKey} adds to a router. Calling it is short for its `call`. */
export type QueryKeyAdapter<T, RN extends string> =
  & Typed<T, QueryKeyKind>
  & { readonly [M in keyof T & string]: QueryKeyCall<T, M, RN> }
  & ("call" extends keyof T ? QueryKeyCall<T, "call", RN>
    : unknown extends T ? unknown
    : { readonly call: never });

/** @internal */
export interface QueryKeyKind extends AdapterKind {
  readonly value: QueryKeyAdapter<this["table"], this["name"]>;
}

/**
 * An adapter that gives a route's key, from any prefix of its arguments.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { queryKey } from "@hulla/api/adapter";
 *
 * const a = api();
 * const math = a.router({ name: "math", routes: [a.procedure("pow", Math.pow)], adapters: { queryKey } });
 * math.queryKey.call("pow", 2); // ["call/math/pow", 2]
 * math.queryKey("pow"); // ["call/math/pow"]
 * ```
 */
export function queryKey<T, RN extends string, CTX>(
  adapter: RouterAdapter<T, RN, CTX>,
): QueryKeyAdapter<T, RN>;
export function queryKey(adapter: RouterAdapter): object {
  const shorthand = (name: string, ...args: Args): unknown =>
    createKey(encodeKey("call", adapter.routerName, adapter.find("call", name).route), args);
  return mapMethods(adapter, ({ id }, args) => createKey(id, args), shorthand);
}

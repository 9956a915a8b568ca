import type { PrefixOf } from "./argument_lists.ts";
import { createKey, encodeKey, type RouteKey } from "./key.ts";
import { mapMethods } from "./map_methods.ts";
import type { Noting } from "./compiler_messages.ts";
import type { Fields, Filterable } from "./partial.ts";
import type { Args } from "../route.ts";
import type { AnyTable, TableOwner, Typed } from "../route_table.ts";
import type { AdapterKind, RouterAdapter } from "../router_adapter.ts";

/**
 * The first arguments of `A`, as many as `Given` has. One passed as a `partial` becomes `unknown`.
 * @internal
 */
export type PrefixArgs<A extends Args, Given extends Args> = {
  [I in keyof Given]: Given[I] extends Fields<unknown, unknown> ? unknown
    : I extends `${infer Index extends number}` ? Exclude<A, []>[Index]
    : A[number];
};

/**
 * `router.queryKey` for the method `M`. `Blank` is the type that may replace `undefined` in a key.
 */
export interface QueryKeyCall<T, M extends string, RN extends string, Blank = never> {
  /**
   * Returns a call's cache key or, with fewer arguments, a key prefix. `Key` is inferred from the
   * expected return type, so that a variable initialized with a longer key also accepts a shorter
   * one.
   */
  <
    N extends keyof U[M] & string,
    U extends AnyTable = T & object,
    Given extends Args = [],
    Key extends RouteKey<M, RN, N, PrefixArgs<U[M][N]["args"], Given>, Blank> = RouteKey<
      M,
      RN,
      N,
      PrefixArgs<U[M][N]["args"], Given>,
      Blank
    >,
  >(
    this: TableOwner<U>,
    route: N,
    ...prefix: Noting<Given, PrefixOf<Filterable<U[M][N]["args"]>>>
  ): Key;
}

/**
 * What {@linkcode queryKey} adds to a router. `queryKey(...)` is short for `queryKey.call(...)`.
 */
export type QueryKeyAdapter<T, RN extends string, Blank = never> =
  & Typed<T, QueryKeyKind<Blank>>
  & { readonly [M in keyof T & string]: QueryKeyCall<T, M, RN, Blank> }
  & ("call" extends keyof T ? QueryKeyCall<T, "call", RN, Blank>
    : unknown extends T ? unknown
    : { readonly call: never });

/** @internal */
export interface QueryKeyKind<Blank> extends AdapterKind {
  readonly value: QueryKeyAdapter<this["table"], this["name"], Blank>;
}

/**
 * An adapter that returns a route's cache key, given any prefix of its arguments.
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
/** The non-generic overload. The router applies its own route table to the result. */
export function queryKey(adapter: RouterAdapter): QueryKeyAdapter<unknown, string>;
export function queryKey(adapter: RouterAdapter): object {
  const shorthand = (name: string, ...args: Args): unknown =>
    createKey(encodeKey("call", adapter.routerName, adapter.find("call", name).route), args);
  return mapMethods(adapter, ({ id }, args) => createKey(id, args), shorthand);
}

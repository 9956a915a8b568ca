import { createKey, isKeyOf, keyStartsWith, mapMethods } from "@hulla/api/adapter";
import type {
  AdapterKind,
  AnyTable,
  Filterable,
  PrefixOf,
  RouterAdapter,
  TableOwner,
  Typed,
} from "@hulla/api/adapter";

/** A filter function for SWR's `mutate`. It is safe to call with any key, not only arrays. */
export type KeyFilter = (key?: unknown) => boolean;

/**
 * The type of `router.keyFilter[M]`, such as `orders.keyFilter.get`. `T` is the router's route
 * table.
 */
export interface KeyFilterCall<T, M extends string> {
  /** Returns a filter matching every call of the route whose arguments start with `prefix`. */
  <N extends keyof U[M] & string, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: N,
    ...prefix: PrefixOf<Filterable<U[M][N]["args"]>>
  ): KeyFilter;
}

/**
 * The type of `router.keyFilter`, which the {@linkcode keyFilter} adapter adds. Call it for a
 * filter matching the whole router, or call one of its methods, such as `get`, to match one route.
 */
export type KeyFilterAdapter<T> =
  & Typed<T, KeyFilterKind>
  & { readonly [M in keyof T & string]: KeyFilterCall<T, M> }
  & ("call" extends keyof T ? unknown : unknown extends T ? unknown : { readonly call: never })
  & (() => KeyFilter);

/**
 * Type-level only: does not exist at run time. Lets a router compute `KeyFilterAdapter` for its own
 * routes.
 * @internal
 */
export interface KeyFilterKind extends AdapterKind {
  readonly value: KeyFilterAdapter<this["table"]>;
}

/**
 * An adapter that returns filter functions for SWR's `mutate`, to revalidate every call of a route
 * or a router. Given a key instead of a filter, `mutate` matches only that exact key.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { keyFilter } from "@hulla/api-swr";
 *
 * const a = api();
 * const math = a.router({
 *   name: "math",
 *   routes: [a.procedure("pow", (base: number, exponent: number) => base ** exponent)],
 *   adapters: { keyFilter },
 * });
 * math.keyFilter()(["call/math/pow", 2, 3]); // true
 * math.keyFilter.call("pow", 10)(["call/math/pow", 2, 3]); // false
 * ```
 */
export function keyFilter<T, RN extends string, CTX>(
  adapter: RouterAdapter<T, RN, CTX>,
): KeyFilterAdapter<T>;
/** The overload that a router's `adapters` option uses. The router fills in its own route types. */
export function keyFilter(adapter: RouterAdapter): KeyFilterAdapter<unknown>;
export function keyFilter(adapter: RouterAdapter): object {
  const matchRouter = (): KeyFilter => (key) => isKeyOf(adapter, key);
  // If the router has no procedures, `keyFilter.call(name)` would reach `Function.prototype.call`
  // and match the whole router. Throw the usual unknown-route error instead.
  matchRouter.call = (name: string): unknown => adapter.find("call", name);
  return mapMethods(adapter, (route, args): KeyFilter => {
    const prefix = createKey(route.id, args);
    return (key) => keyStartsWith(key, prefix);
  }, matchRouter);
}

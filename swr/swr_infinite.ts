import { createKey, mapMethods } from "@hulla/api/adapter";
import type {
  AdapterKind,
  AnyTable,
  ArgsFrom,
  KnownName,
  RouteKey,
  RouterAdapter,
  TableOwner,
  Typed,
  UnlessStream,
} from "@hulla/api/adapter";

/**
 * The type of `router.swrInfinite[M]`, such as `orders.swrInfinite.get`. `T` is the router's route
 * table, and `RN` is its name.
 */
export interface SWRInfiniteCall<T, M extends string, RN extends string> {
  /**
   * Returns `[getKey, fetcher]` for `useSWRInfinite`. `getArgs` returns the route's arguments for
   * each page, or `null` after the last page.
   */
  <N extends string, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: KnownName<N, keyof U[M]>,
    getArgs: ArgsFrom<
      [index: number, previousPage: Awaited<U[M][N]["result"]> | null],
      U[M][N]["args"],
      null
    >,
  ): [
    getKey: (
      index: number,
      previousPage: Awaited<U[M][N]["result"]> | null,
    ) => RouteKey<M, RN, N> | null,
    fetcher: (key: RouteKey<M, RN, N>) => U[M][N]["result"],
  ];
}

/**
 * The type of `router.swrInfinite`, which the {@linkcode swrInfinite} adapter adds. It has one
 * function per method, such as `get` or `call`.
 */
export type SWRInfiniteAdapter<T, RN extends string> =
  & Typed<T, SWRInfiniteKind>
  & {
    readonly [M in keyof T & string]: UnlessStream<
      T & object,
      M,
      SWRInfiniteCall<T, M, RN>,
      "This would cache an iterator: use subscription"
    >;
  };

/**
 * Type-level only: does not exist at run time. Lets a router compute `SWRInfiniteAdapter` for its
 * own routes.
 * @internal
 */
export interface SWRInfiniteKind extends AdapterKind {
  readonly value: SWRInfiniteAdapter<this["table"], this["name"]>;
}

/**
 * An adapter that turns a paginated route into `[getKey, fetcher]` for `useSWRInfinite`.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { swrInfinite } from "@hulla/api-swr";
 *
 * const a = api();
 * const math = a.router({
 *   name: "math",
 *   routes: [a.procedure("pow", (base: number, exponent: number) => base ** exponent)],
 *   adapters: { swrInfinite },
 * });
 * const [getKey, fetcher] = math.swrInfinite.call("pow", (index) => [2, index]);
 * fetcher(getKey(3, 4)!); // 8
 * ```
 */
export function swrInfinite<T, RN extends string, CTX>(
  adapter: RouterAdapter<T, RN, CTX>,
): SWRInfiniteAdapter<T, RN>;
/** The overload that a router's `adapters` option uses. The router fills in its own route types. */
export function swrInfinite(adapter: RouterAdapter): SWRInfiniteAdapter<unknown, string>;
export function swrInfinite(adapter: RouterAdapter): object {
  // SWR passes only the key to the fetcher, and a key contains serialized forms of values such as a
  // Map or a bigint. So keep the original arguments.
  const argsByKey = new WeakMap<object, unknown[]>();
  return mapMethods(adapter, (route, [getArgs]) => [
    (index: number, previousPage: unknown): unknown => {
      const args = (getArgs as (index: number, page: unknown) => unknown)(index, previousPage);
      if (args === null) return null;
      if (!Array.isArray(args)) {
        throw new TypeError(
          `Cannot page through "${route.id}": give an array of arguments, or null`,
        );
      }
      const key = createKey(route.id, args, true);
      argsByKey.set(key, args);
      return key;
    },
    (key: unknown[]): unknown => {
      const args = argsByKey.get(key) ?? key.slice(1);
      // Throws for an argument that cannot be part of a key. SWR would swallow that error in `getKey`.
      createKey(route.id, args);
      return route.invoke(args);
    },
  ]);
}

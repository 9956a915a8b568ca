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

/** `router.swrInfinite` for the method `M`. */
export interface SWRInfiniteCall<T, M extends string, RN extends string> {
  /** `getKey` and the fetcher for a list. `getArgs` gives each page's arguments, or `null` at the end. */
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

/** What {@linkcode swrInfinite} adds to a router. */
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

/** @internal */
export interface SWRInfiniteKind extends AdapterKind {
  readonly value: SWRInfiniteAdapter<this["table"], this["name"]>;
}

/**
 * An adapter that gives a paged route as `[getKey, fetcher]`, for `useSWRInfinite`.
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
/** For any router, which then fits the value to its own routes. */
export function swrInfinite(adapter: RouterAdapter): SWRInfiniteAdapter<unknown, string>;
export function swrInfinite(adapter: RouterAdapter): object {
  // SWR hands the fetcher only the key, in which a Map or a bigint is no longer itself.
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
      createKey(route.id, args); // Refused here, since SWR swallows what `getKey` throws.
      return route.invoke(args);
    },
  ]);
}

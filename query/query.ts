import type { Args } from "@hulla/api";
import { mapMethods } from "@hulla/api/adapter";
import type {
  AdapterKind,
  AnyTable,
  KnownName,
  RouteKey,
  RouterAdapter,
  SkippableOf,
  TableOwner,
  Typed,
  UnlessStream,
  Unmatched,
} from "@hulla/api/adapter";
import { createQueryKey, isSkipToken, toSkippedKey } from "./key.ts";
import { type QueryContext, type QueryResult, runQuery } from "./run_query.ts";

/**
 * Options for `useQuery`, `useSuspenseQuery`, `prefetchQuery` and similar functions. `Skip` is the
 * type of `skipToken` if the query may be skipped, and `never` otherwise.
 */
export interface QueryOptions<Key, R, Skip = never> {
  /** The query key: `"method/router/route"`, followed by the arguments. */
  queryKey: Key;
  /** Calls the route. It is `skipToken` instead if that was passed as an argument. */
  queryFn: ((context?: QueryContext) => QueryResult<R>) | Skip;
}

/**
 * The type of `skipToken` if any of the arguments `Given` may be one, and `never` otherwise.
 * @internal
 */
export type ExtractSkipToken<Given extends readonly unknown[]> = Extract<Given[number], symbol>;

/**
 * The parameters of the `skipToken` overload, for a route with the parameters `A`. It does not
 * match a call without `skipToken`, because this overload has no excess property check, or a call
 * to an unknown route.
 * @internal
 */
export type ArgsWithSkipToken<Given extends Args, A> = [ExtractSkipToken<Given>] extends [never]
  ? Unmatched<Given, A>
  : unknown extends A ? Unmatched<Given, A>
  : Given & NoInfer<SkippableOf<A, ExtractSkipToken<Given>>>;

/**
 * The type of `router.query[M]`, such as `orders.query.get`. `T` is the router's route table, and
 * `RN` is its name.
 */
export interface QueryCall<T, M extends string, RN extends string> {
  /** Returns `useQuery` options that call the route with these arguments. */
  <N extends string, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: KnownName<N, keyof U[M]>,
    ...args: U[M][N]["args"]
  ): QueryOptions<RouteKey<M, RN, N, U[M][N]["args"], null>, U[M][N]["result"]>;
  /** Returns `useQuery` options. Passing `skipToken` as any argument disables the query. */
  <
    N extends string,
    const Given extends readonly unknown[],
    U extends AnyTable = T & object,
  >(
    this: TableOwner<U>,
    route: KnownName<N, keyof U[M]>,
    ...args: ArgsWithSkipToken<Given, U[M][N]["args"]> | U[M][N]["otherArgs" & keyof U[M][N]]
  ): QueryOptions<RouteKey<M, RN, N>, U[M][N]["result"], ExtractSkipToken<Given>>;
}

/**
 * The type of `router.query`, which the {@linkcode query} adapter adds. It has one function per
 * method, such as `get` or `call`.
 */
export type QueryAdapter<T, RN extends string> =
  & Typed<T, QueryKind>
  & {
    readonly [M in keyof T & string]: UnlessStream<
      T & object,
      M,
      QueryCall<T, M, RN>,
      "This would cache an iterator: use streamedQuery or liveQuery"
    >;
  };

/**
 * Type-level only: does not exist at run time. Lets a router compute `QueryAdapter` for its own
 * routes.
 * @internal
 */
export interface QueryKind extends AdapterKind {
  readonly value: QueryAdapter<this["table"], this["name"]>;
}

/**
 * An adapter that turns a route and its arguments into `{ queryKey, queryFn }`, for `useQuery`,
 * `useQueries`, the suspense hooks, prefetching and `queryOptions`.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { query } from "@hulla/api-query";
 *
 * const a = api();
 * const math = a.router({
 *   name: "math",
 *   routes: [a.procedure("pow", (base: number, exponent: number) => base ** exponent)],
 *   adapters: { query },
 * });
 * const { queryKey, queryFn } = math.query.call("pow", 2, 3);
 * queryKey; // ["call/math/pow", 2, 3]
 * queryFn(); // 8
 * ```
 */
export function query<T, RN extends string, CTX>(
  adapter: RouterAdapter<T, RN, CTX>,
): QueryAdapter<T, RN>;
/** The overload that a router's `adapters` option uses. The router fills in its own route types. */
export function query(adapter: RouterAdapter): QueryAdapter<unknown, string>;
export function query(adapter: RouterAdapter): object {
  return mapMethods(adapter, (route, args) => {
    const skipIndex = args.findIndex(isSkipToken);
    if (skipIndex >= 0) {
      return {
        queryKey: toSkippedKey(createQueryKey(route.id, args.slice(0, skipIndex))),
        queryFn: args[skipIndex],
      };
    }
    const queryFn = (context?: QueryContext): unknown => {
      const hasPageParam = context && "pageParam" in context;
      return runQuery(adapter, route, hasPageParam ? [...args, context.pageParam] : args, context);
    };
    return { queryKey: createQueryKey(route.id, args), queryFn };
  });
}

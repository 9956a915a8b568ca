import { mapMethods } from "@hulla/api/adapter";
import type {
  AdapterKind,
  AnyTable,
  ArgsFrom,
  KnownName,
  Noting,
  RouteKey,
  RouterAdapter,
  TableOwner,
  Typed,
  UnlessStream,
} from "@hulla/api/adapter";
import { createQueryKey, isSkipToken, toSkippedKey } from "./key.ts";
import { type QueryContext, type QueryResult, runQuery } from "./run_query.ts";

/**
 * Options for `useInfiniteQuery`. Spread them, and add `getNextPageParam`. `Skip` is the type of
 * `skipToken` if the query may be skipped, and `never` otherwise.
 */
export interface InfiniteQueryOptions<Key, R, PageParam, Skip = never> {
  /** The query key of the first page, followed by a marker that identifies an infinite query. */
  queryKey: Key;
  /** Fetches the page for `context.pageParam`, or the first page if called with no argument. */
  queryFn: ((context?: { signal?: AbortSignal; pageParam: PageParam }) => QueryResult<R>) | Skip;
  /** The `pageParam` of the first page. */
  initialPageParam: PageParam;
}

/**
 * Evaluates to `PageParam`, and infers the argument's own type separately as `First`. So a type
 * annotation on the parameter of `getArgs` takes priority over the type of the initial value.
 * @internal
 */
export type InitialPageParam<First, PageParam> = Noting<First, NoInfer<PageParam>>;

/**
 * A rest parameter that restricts the second overload to calls that may pass `skipToken`. It is
 * empty if `Given` includes a symbol or is not inferred yet. For any other call it requires an
 * extra argument, so that the compiler reports only the first overload's error.
 * @internal
 */
export type SkipOverloadGuard<Given, IsRoute> = false extends IsRoute ? [never]
  : unknown extends Given ? []
  : [Extract<Given, symbol>] extends [never] ? [never]
  : [];

/**
 * The type of `router.infiniteQuery[M]`, such as `orders.infiniteQuery.get`. `T` is the router's
 * route table, and `RN` is its name.
 */
export interface InfiniteQueryCall<T, M extends string, RN extends string> {
  /**
   * Returns `useInfiniteQuery` options that fetch each page by calling the route with the arguments
   * from `getArgs(pageParam)`. `pageParam` has the type of `initialPageParam`, unless you annotate
   * the parameter of `getArgs`.
   */
  <N extends string, First, PageParam = First, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: KnownName<N, keyof U[M]>,
    getArgs: ArgsFrom<[pageParam: PageParam], U[M][N]["args"]>,
    initialPageParam: InitialPageParam<First, PageParam>,
  ): InfiniteQueryOptions<RouteKey<M, RN, N>, U[M][N]["result"], NoInfer<PageParam>>;
  /**
   * Returns `useInfiniteQuery` options. Passing `skipToken` instead of `getArgs` disables the
   * query.
   */
  <
    N extends string,
    First,
    const Given,
    PageParam = First,
    U extends AnyTable = T & object,
  >(
    this: TableOwner<U>,
    route: KnownName<N, keyof U[M]>,
    getArgs: ArgsFrom<[pageParam: PageParam], U[M][N]["args"]> | (Given & symbol),
    initialPageParam: InitialPageParam<First, PageParam>,
    ...guard: SkipOverloadGuard<Given, N extends keyof U[M] ? true : false>
  ): InfiniteQueryOptions<
    RouteKey<M, RN, N>,
    U[M][N]["result"],
    NoInfer<PageParam>,
    Extract<Given, symbol>
  >;
}

/**
 * The type of `router.infiniteQuery`, which the {@linkcode infiniteQuery} adapter adds. It has one
 * function per method, such as `get` or `call`.
 */
export type InfiniteQueryAdapter<T, RN extends string> =
  & Typed<T, InfiniteQueryKind>
  & {
    readonly [M in keyof T & string]: UnlessStream<
      T & object,
      M,
      InfiniteQueryCall<T, M, RN>,
      "This would cache an iterator: use streamedQuery or liveQuery"
    >;
  };

/**
 * Type-level only: does not exist at run time. Lets a router compute `InfiniteQueryAdapter` for its
 * own routes.
 * @internal
 */
export interface InfiniteQueryKind extends AdapterKind {
  readonly value: InfiniteQueryAdapter<this["table"], this["name"]>;
}

/**
 * An adapter that turns a paginated route into options for `useInfiniteQuery`.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { infiniteQuery } from "@hulla/api-query";
 *
 * const a = api();
 * const math = a.router({
 *   name: "math",
 *   routes: [a.procedure("pow", (base: number, exponent: number) => base ** exponent)],
 *   adapters: { infiniteQuery },
 * });
 * const options = math.infiniteQuery.call("pow", (page) => [2, page], 0);
 * options.queryFn({ pageParam: 3 }); // 8
 * ```
 */
export function infiniteQuery<T, RN extends string, CTX>(
  adapter: RouterAdapter<T, RN, CTX>,
): InfiniteQueryAdapter<T, RN>;
/** The overload that a router's `adapters` option uses. The router fills in its own route types. */
export function infiniteQuery(adapter: RouterAdapter): InfiniteQueryAdapter<unknown, string>;
export function infiniteQuery(adapter: RouterAdapter): object {
  return mapMethods(adapter, (route, [getArgs, initialPageParam]) => {
    // An infinite query caches `{ pages, pageParams }`, so it cannot share a key with a plain
    // query. The marker comes last, so that prefix filters still match, and no argument serializes
    // to it.
    const createListKey = (
      args: unknown[],
    ): unknown[] => [...createQueryKey(route.id, args), { $hulla: "infinite" }];
    if (isSkipToken(getArgs)) {
      return { queryKey: toSkippedKey(createListKey([])), queryFn: getArgs, initialPageParam };
    }
    const getPageArgs = (pageParam: unknown): unknown[] => {
      const args = (getArgs as (pageParam: unknown) => unknown)(pageParam);
      if (Array.isArray(args)) return args;
      throw new TypeError(`Cannot page through "${route.id}": its arguments must come as an array`);
    };
    return {
      queryKey: createListKey(getPageArgs(initialPageParam)),
      queryFn: (context?: QueryContext): unknown =>
        runQuery(
          adapter,
          route,
          getPageArgs(context ? context.pageParam : initialPageParam),
          context,
        ),
      initialPageParam,
    };
  });
}

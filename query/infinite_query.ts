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
 * Options for `useInfiniteQuery`, to which you add `getNextPageParam`. `Skip` is `skipToken`'s type,
 * where that was passed.
 */
export interface InfiniteQueryOptions<Key, R, PageParam, Skip = never> {
  /** The key of the first page's call, marked as infinite. */
  queryKey: Key;
  /** Makes the call for one page; with no argument, for the first. */
  queryFn: ((context?: { signal?: AbortSignal; pageParam: PageParam }) => QueryResult<R>) | Skip;
  /** The first page's parameter. */
  initialPageParam: PageParam;
}

/**
 * Always `PageParam`, but what is passed is inferred as `First`, so that an annotation has the last word.
 * @internal
 */
export type InitialPageParam<First, PageParam> = Noting<First, NoInfer<PageParam>>;

/**
 * No further arguments, where `Given` may be a token or is not known yet. Any other call gets one too
 * many, so that the compiler reports the first signature's error alone.
 * @internal
 */
export type SkipOverloadGuard<Given, IsRoute> = false extends IsRoute ? [never]
  : unknown extends Given ? []
  : [Extract<Given, symbol>] extends [never] ? [never]
  : [];

/** `router.infiniteQuery` for the method `M`. */
export interface InfiniteQueryCall<T, M extends string, RN extends string> {
  /**
   * The options for a list whose pages come from calls with `getArgs(pageParam)`. The parameter has
   * the type that `getArgs` annotates, else that of the first.
   */
  <N extends string, First, PageParam = First, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: KnownName<N, keyof U[M]>,
    getArgs: ArgsFrom<[pageParam: PageParam], U[M][N]["args"]>,
    initialPageParam: InitialPageParam<First, PageParam>,
  ): InfiniteQueryOptions<RouteKey<M, RN, N>, U[M][N]["result"], NoInfer<PageParam>>;
  /** The options for a list that `skipToken`, in place of `getArgs`, may hold back. */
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

/** What {@linkcode infiniteQuery} adds to a router. */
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

/** @internal */
export interface InfiniteQueryKind extends AdapterKind {
  readonly value: InfiniteQueryAdapter<this["table"], this["name"]>;
}

/**
 * An adapter that gives a paged route as options for `useInfiniteQuery`.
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
/** For any router, which then fits the value to its own routes. */
export function infiniteQuery(adapter: RouterAdapter): InfiniteQueryAdapter<unknown, string>;
export function infiniteQuery(adapter: RouterAdapter): object {
  return mapMethods(adapter, (route, [getArgs, initialPageParam]) => {
    // Pages are stored in another shape than a finite query's data, so they need another key. The
    // mark follows the arguments, where it is not in the way of a prefix, and none can equal it.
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

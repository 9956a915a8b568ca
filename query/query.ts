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

/** Options for `useQuery` and its kin. `Skip` is `skipToken`'s type, where that was passed. */
export interface QueryOptions<Key, R, Skip = never> {
  /** The key of the call. */
  queryKey: Key;
  /** Makes the call. */
  queryFn: ((context?: QueryContext) => QueryResult<R>) | Skip;
}

/** @internal */
export type ExtractSkipToken<Given extends readonly unknown[]> = Extract<Given[number], symbol>;

/**
 * Keeps from the second signature a call with no token, whose stray property it would let through, and
 * a call to no known route.
 * @internal
 */
export type ArgsWithSkipToken<Given extends Args, A> = [ExtractSkipToken<Given>] extends [never]
  ? Unmatched<Given, A>
  : unknown extends A ? Unmatched<Given, A>
  : Given & NoInfer<SkippableOf<A, ExtractSkipToken<Given>>>;

/** `router.query` for the method `M`. */
export interface QueryCall<T, M extends string, RN extends string> {
  /** The options for a call. */
  <N extends string, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: KnownName<N, keyof U[M]>,
    ...args: U[M][N]["args"]
  ): QueryOptions<RouteKey<M, RN, N, U[M][N]["args"], null>, U[M][N]["result"]>;
  /** The options for a call that `skipToken` may hold back. */
  <
    N extends string,
    const Given extends readonly unknown[],
    U extends AnyTable = T & object,
  >(
    this: TableOwner<U>,
    route: KnownName<N, keyof U[M]>,
    ...args: ArgsWithSkipToken<Given, U[M][N]["args"]>
  ): QueryOptions<RouteKey<M, RN, N>, U[M][N]["result"], ExtractSkipToken<Given>>;
}

/** What {@linkcode query} adds to a router. */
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

/** @internal */
export interface QueryKind extends AdapterKind {
  readonly value: QueryAdapter<this["table"], this["name"]>;
}

/**
 * An adapter that gives a call as `{ queryKey, queryFn }`, for `useQuery`, `useQueries`, the suspense
 * hooks, prefetching and `queryOptions`.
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
/** For any router, which then fits the value to its own routes. */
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

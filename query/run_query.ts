import { isThenable, joinSignals } from "@hulla/api/adapter";
import type { BoundRoute, JoinedSignal, RouterAdapter } from "@hulla/api/adapter";

/** The fields of TanStack Query's `QueryFunctionContext` that a route uses. */
export interface QueryContext {
  /** Aborts when the query is cancelled. The route receives it as `ctx.signal`. */
  readonly signal?: AbortSignal;
  /** The page to fetch, in an infinite query. */
  readonly pageParam?: unknown;
}

/**
 * A route's result `R` as `queryFn` returns it. `undefined` becomes `null`, because TanStack Query
 * treats `undefined` data as an error.
 */
export type QueryResult<R> = R extends PromiseLike<infer Data> ? Promise<VoidToNull<Data>>
  : VoidToNull<R>;

/**
 * Replaces `void` and `undefined` with `null`, and leaves `any` unchanged.
 * @internal
 */
export type VoidToNull<Data> = 0 extends 1 & Data ? Data : Data extends void ? null : Data;

/**
 * Calls a route from a `queryFn`. Its `ctx.signal` aborts with the query's or the router's signal.
 */
export function runQuery(
  adapter: RouterAdapter,
  route: BoundRoute,
  args: readonly unknown[],
  context?: QueryContext,
): unknown {
  let joined: JoinedSignal | undefined;
  const contextOverrides = context && {
    // Read the signal only if the route does. Once it has been read, TanStack Query cancels the
    // query on unmount instead of caching its result.
    get signal(): AbortSignal | undefined {
      const { signal: routerSignal } = adapter.context as QueryContext;
      const { signal: querySignal } = context;
      if (!routerSignal || !querySignal) return routerSignal ?? querySignal;
      joined ??= joinSignals([routerSignal, querySignal]);
      return joined.signal;
    },
  };
  const result = route.invoke(args, contextOverrides);
  if (!isThenable(result)) return result ?? null;
  return Promise.resolve(result).then((data) => data ?? null).finally(() => joined?.release());
}

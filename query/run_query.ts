import { isThenable, joinSignals } from "@hulla/api/adapter";
import type { BoundRoute, JoinedSignal, RouterAdapter } from "@hulla/api/adapter";

/** The part of what TanStack Query passes to a `queryFn` that a route can use. */
export interface QueryContext {
  /** Fires when the query is cancelled. */
  readonly signal?: AbortSignal;
  /** Which page an infinite query wants. */
  readonly pageParam?: unknown;
}

/** A route's result as a query gives it: `null` for `undefined`, on which TanStack Query fails. */
export type QueryResult<R> = R extends PromiseLike<infer Data> ? Promise<VoidToNull<Data>>
  : VoidToNull<R>;

/** @internal */
export type VoidToNull<Data> = 0 extends 1 & Data ? Data : Data extends void ? null : Data;

/** Calls a route for a query. */
export function runQuery(
  adapter: RouterAdapter,
  route: BoundRoute,
  args: readonly unknown[],
  context?: QueryContext,
): unknown {
  let joined: JoinedSignal | undefined;
  const contextOverrides = context && {
    // A getter: once its signal has been read, TanStack drops the result of an unmounted query.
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

import type { BoundRoute, RouterAdapter } from "@hulla/api/adapter";

/** The part of what TanStack Query passes to a `queryFn` that a route can use. */
export interface QueryContext {
  /** Fires when the query is cancelled. */
  readonly signal?: AbortSignal;
  /** Which page an infinite query wants. */
  readonly pageParam?: unknown;
}

/** A route's result as a query gives it: `null` for `undefined`, on which TanStack Query fails. */
export type QueryResult<R> = R extends PromiseLike<infer Data> ? Promise<OrNull<Data>> : OrNull<R>;

/** @internal */
export type OrNull<Data> = 0 extends 1 & Data ? Data : Data extends void ? null : Data;

/** Calls a route for a query. */
export function runQuery(
  adapter: RouterAdapter,
  route: BoundRoute,
  args: readonly unknown[],
  context?: QueryContext,
): unknown {
  let joined: AbortSignal | undefined;
  const result = route.invoke(
    args,
    context && {
      // A getter: once its signal has been read, TanStack drops the result of an unmounted query.
      get signal(): AbortSignal | undefined {
        const [own, { signal }] = [(adapter.context as QueryContext).signal, context];
        return joined ??= own && signal ? AbortSignal.any([own, signal]) : own ?? signal;
      },
    },
  ) as PromiseLike<unknown> | undefined;
  const orNull = (data: unknown): unknown => data ?? null;
  return typeof result?.then === "function" ? Promise.resolve(result).then(orNull) : orNull(result);
}

// Keeps a query's state in sync with its stream, and closes the stream when the query is cancelled
// or loses its last observer.
import type { Query, QueryCache, QueryState } from "./tanstack_types.ts";

/**
 * The `staleTime` of a stream query. A completed stream is static, so only an explicit refetch or
 * reset reopens it. An interrupted or failed stream is stale, so the next mount reopens it.
 */
export function getStaleTime({ state }: { readonly state: object }): number | "static" {
  const { isUnfinished, dataUpdateCount } = state as QueryState;
  // `resetQueries` keeps our `isUnfinished` field, but sets `dataUpdateCount` back to 0.
  return isUnfinished === false && dataUpdateCount > 0 ? "static" : 0;
}

/** The data that a stream has produced so far. */
export interface StreamSnapshot {
  /** Returns the current data. Later items do not mutate the returned value. */
  getData(): unknown;
  /**
   * Whether a missed item makes the data wrong. If so, the data is cleared when the stream reopens
   * or is abandoned.
   */
  readonly needsEveryItem: boolean;
}

/**
 * Marks a query as streaming, and returns a signal that aborts when the stream should close.
 *
 * It does not read `context.signal`, because TanStack Query would then abort on every unmount. That
 * would close the stream between the two mounts of React's StrictMode, and under Suspense would
 * open and close it in an endless loop.
 */
export function trackStream(
  query: Query,
  cache: QueryCache,
  snapshot: StreamSnapshot,
): AbortSignal {
  overrideIsStatic(query);
  const { initialData } = query.options;
  const data = typeof initialData === "function" ? initialData() : initialData;
  const emptyState = { data, status: data === undefined ? "pending" : "success", error: null };
  query.setState({ ...snapshot.needsEveryItem && emptyState, isUnfinished: true });

  let timer: ReturnType<typeof setTimeout> | undefined;
  const unsubscribe = cache.subscribe((event) => {
    if (event.query !== query || event.type !== "observerRemoved") return;
    clearTimeout(timer);
    // Wait a tick, because StrictMode adds the observer back immediately.
    timer = setTimeout(() => query.getObserversCount() === 0 && query.cancel({ revert: true }));
  });

  const controller = new AbortController();
  function onCancel(error: { revert?: boolean } | undefined): void {
    controller.abort();
    // A refetch, reset or removal sets the state itself. A cancellation with `revert` leaves the
    // status as "success", which would make partial data look complete.
    if (!error?.revert || query.state.fetchStatus !== "idle") return;
    const isUnobserved = query.getObserversCount() === 0;
    query.setState({
      ...snapshot.needsEveryItem && (isUnobserved ? emptyState : { data: snapshot.getData() }),
      ...!isUnobserved && { status: "error", error: controller.signal.reason ?? error },
      isUnfinished: true,
      isInvalidated: true,
    });
  }
  const stopTracking = (): void => {
    clearTimeout(timer);
    unsubscribe();
  };
  query.promise?.then(stopTracking, (error) => {
    stopTracking();
    onCancel(error);
  });
  return controller.signal;
}

/**
 * Stops `invalidateQueries` from reopening a stream, and from awaiting one that may never end. It
 * refetches and awaits every active query whose `isStatic()` is false, so this replaces that method
 * on the one query. If the user sets a `staleTime` that is not a function, the original method
 * applies.
 *
 * This is not public API, but no option does the job as of TanStack Query 5.108:
 * - `staleTime: "static"` is ignored while `data` is `undefined`, that is, before the first item.
 *   It also stops a mount from reopening an interrupted stream.
 * - `initialData` would supply data, but then the query is never pending and never suspends.
 * - An `enabled` function is overridden by `useSuspenseQuery`, and by the user's own `enabled`.
 *
 * `isStatic` exists since 5.79. CI tests this on 5.79, 5.102 and a current version.
 */
function overrideIsStatic(query: Query): void {
  query.isStatic = (): boolean => {
    const { options, state } = query;
    if (typeof options.staleTime !== "function") {
      return Object.getPrototypeOf(query).isStatic.call(query);
    }
    // `resetQueries` clears all three, so a reset query is reopened.
    return state.fetchStatus !== "idle" || state.isInvalidated ||
      state.dataUpdateCount + state.errorUpdateCount > 0;
  };
}

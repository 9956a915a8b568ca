// Keeps a query's state true to its stream, and closes the stream when the query no longer wants it.
import type { Query, QueryCache, QueryState } from "./tanstack_types.ts";

/** A stream that has ended is never opened again unasked. Any other is, at the next mount. */
export function getStaleTime({ state }: { readonly state: object }): number | "static" {
  const { isUnfinished, dataUpdateCount } = state as QueryState;
  // A reset leaves our mark, but not the count.
  return isUnfinished === false && dataUpdateCount > 0 ? "static" : 0;
}

/** What a query shows of its stream. */
export interface StreamSnapshot {
  /** The data so far, as a value that later items leave alone. */
  getData(): unknown;
  /** Whether the data is right only if no item is missing from it. */
  readonly needsEveryItem: boolean;
}

/**
 * Marks a query as streaming, and gives the signal that closes its stream. TanStack's own signal is not
 * read: it would then fire between the two mounts of React's StrictMode, and under Suspense open and
 * close the stream for ever.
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
    timer = setTimeout(() => query.getObserversCount() === 0 && query.cancel({ revert: true }));
  });

  const controller = new AbortController();
  function onCancel(error: { revert?: boolean } | undefined): void {
    controller.abort();
    // A refetch, a reset and a removal see to the state themselves. Here TanStack has left it a success.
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
 * `invalidateQueries` refetches and awaits each query that is not static. No option makes one static
 * before it has data, so this query answers for itself, unless the app has set a `staleTime` in its place.
 */
function overrideIsStatic(query: Query): void {
  query.isStatic = (): boolean => {
    const { options, state } = query;
    if (typeof options.staleTime !== "function") {
      return Object.getPrototypeOf(query).isStatic.call(query);
    }
    // After a reset it is none of these, and is opened anew.
    return state.fetchStatus !== "idle" || state.isInvalidated ||
      state.dataUpdateCount + state.errorUpdateCount > 0;
  };
}

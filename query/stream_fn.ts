// A stream's query is fetching for as long as its stream is open, and writes to the cache as it goes.
import { type BoundRoute, openStream, type RouterAdapter } from "@hulla/api/adapter";

/** The part of a TanStack query's state that is used here. */
interface State {
  readonly data?: unknown;
  readonly error: unknown;
  readonly status: string;
  readonly fetchStatus: string;
  /** Ours: the stream has not reached its end. A persisted cache keeps this too. */
  readonly isUnfinished?: boolean;
}

/** The part of a TanStack query that is used here. */
interface Query {
  readonly state: State;
  readonly options: { readonly staleTime?: unknown };
  setState(state: Partial<State>): void;
  setData(data: unknown, options: { manual: true }): void;
  getObserversCount(): number;
  isFetched(): boolean;
  isStatic(): boolean;
}

/** The part of what TanStack Query passes to a `queryFn` that a stream needs. */
export interface StreamContext {
  /** Fires when the query is cancelled. */
  readonly signal?: AbortSignal;
  /** The query's key. */
  readonly queryKey?: readonly unknown[];
  /** The `QueryClient`. */
  readonly client?: object;
}

interface Client {
  getQueryCache(): { find(filters: object): Query | undefined };
}

/** How a query's data is made of a stream's items. */
export interface Collector {
  add(item: unknown): void;
  /** The data so far, as a value that later items leave alone. */
  data(): unknown;
  /** Whether the data is right only if no item is missing from it. */
  readonly needsAll: boolean;
}

/** A stream that has ended is never opened again unasked. One that was interrupted is, at the next mount. */
export function staleTime({ state }: { readonly state: object }): number | "static" {
  return (state as State).isUnfinished ? 0 : "static";
}

/** Reads a route's stream into the cache, and gives the data at its end. */
export async function runStream(
  adapter: RouterAdapter,
  route: BoundRoute,
  args: readonly unknown[],
  collector: Collector,
  { signal, client, queryKey }: StreamContext = {},
): Promise<unknown> {
  const query = (client as Client | undefined)?.getQueryCache().find({ queryKey, exact: true });
  if (query) begin(query, collector, signal);

  // Items that come in one turn are shown together, since each showing copies a list.
  let timer: ReturnType<typeof setTimeout> | undefined;
  const show = (): void => {
    timer = undefined;
    if (!signal?.aborted) query?.setData(collector.data(), { manual: true });
  };
  try {
    const open = (closed: AbortSignal): Promise<AsyncIterable<unknown>> =>
      route.invoke(args, { signal: closed }) as Promise<AsyncIterable<unknown>>;
    for await (
      const item of await openStream(open, [signal, (adapter.context as StreamContext).signal])
    ) {
      collector.add(item);
      timer ??= setTimeout(show);
    }
  } catch (error) {
    if (timer === undefined) throw error;
    clearTimeout(timer);
    show();
    throw error;
  }
  clearTimeout(timer);
  if (!signal?.aborted) query?.setState({ isUnfinished: false });
  return collector.data();
}

const NO_DATA = { data: undefined, error: null, status: "pending" };

function begin(query: Query, { needsAll }: Collector, signal: AbortSignal | undefined): void {
  keepFromInvalidation(query);
  query.setState({ ...needsAll && NO_DATA, isUnfinished: true });
  signal?.addEventListener("abort", () => {
    // Any other state is that of a refetch, a reset or a removal, which see to the rest themselves.
    if (query.state.fetchStatus !== "idle") return;
    // TanStack has left what had come as a success, or gone back to the data from before.
    if (!needsAll) query.setState({ isUnfinished: true });
    else if (query.getObserversCount() === 0) query.setState(NO_DATA);
    else query.setState({ isUnfinished: true, status: "error", error: signal.reason });
  });
}

/**
 * `invalidateQueries` refetches and awaits each query that is not static. No option makes one static
 * before it has data, so this query answers for itself, unless the app has set its own `staleTime`.
 */
function keepFromInvalidation(query: Query): void {
  query.isStatic = (): boolean => {
    if (query.options.staleTime !== staleTime) {
      return Object.getPrototypeOf(query).isStatic.call(query);
    }
    // After a reset it is neither, and is opened anew.
    return query.state.fetchStatus !== "idle" || query.isFetched();
  };
}

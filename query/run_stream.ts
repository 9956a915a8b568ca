// A stream query stays in the fetching state while its stream is open, and writes items to the
// cache as they arrive.
import { type BoundRoute, openStream, type RouterAdapter } from "@hulla/api/adapter";
import { type StreamSnapshot, trackStream } from "./stream_state.ts";
import type { QueryCache } from "./tanstack_types.ts";

/** The fields of TanStack Query's `QueryFunctionContext` that a stream query uses. */
export interface StreamContext {
  /**
   * Closes the stream when it aborts. Used only if `client` is absent or is not fetching this
   * query.
   */
  readonly signal?: AbortSignal;
  /** Identifies the query to update in `client`'s cache. */
  readonly queryKey?: readonly unknown[];
  /** The `QueryClient`. Without it, the data is available only when the stream ends. */
  readonly client?: object;
}

/** Accumulates a stream's items into a query's data. */
export interface Collector extends StreamSnapshot {
  add(item: unknown): void;
}

/** Writes a route's stream to the cache as it arrives, and resolves to the final data. */
export async function runStream(
  adapter: RouterAdapter,
  route: BoundRoute,
  args: readonly unknown[],
  collector: Collector,
  context: StreamContext = {},
): Promise<unknown> {
  const cache = (context.client as { getQueryCache(): QueryCache } | undefined)?.getQueryCache();
  const query = cache?.find({ queryKey: context.queryKey, exact: true });
  const signal = cache && query?.promise ? trackStream(query, cache, collector) : context.signal;
  const open = (streamSignal: AbortSignal): Promise<AsyncIterable<unknown>> =>
    route.invoke(args, { signal: streamSignal }) as Promise<AsyncIterable<unknown>>;

  // Batch the items of one event loop tick into one cache update, because each update copies the
  // array.
  let timer: ReturnType<typeof setTimeout> | undefined;
  const flush = (): void => {
    timer = undefined;
    if (!signal?.aborted) query?.setData(collector.getData(), { manual: true });
  };
  try {
    for await (
      const item of await openStream(open, [signal, (adapter.context as StreamContext).signal])
    ) {
      collector.add(item);
      timer ??= setTimeout(flush);
    }
  } catch (error) {
    clearTimeout(timer);
    if (timer !== undefined) flush();
    throw error;
  }
  clearTimeout(timer);
  if (!signal?.aborted) query?.setState({ isUnfinished: false });
  return collector.getData();
}

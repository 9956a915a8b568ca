// A stream's query is fetching for as long as its stream is open, and writes to the cache as it goes.
import { type BoundRoute, openStream, type RouterAdapter } from "@hulla/api/adapter";
import { type StreamSnapshot, trackStream } from "./stream_state.ts";
import type { QueryCache } from "./tanstack_types.ts";

/** The part of what TanStack Query passes to a `queryFn` that a stream needs. */
export interface StreamContext {
  /** Closes the stream, where there is no `client`. */
  readonly signal?: AbortSignal;
  /** The query's key. */
  readonly queryKey?: readonly unknown[];
  /** The `QueryClient`. */
  readonly client?: object;
}

/** How a query's data is made of a stream's items. */
export interface Collector extends StreamSnapshot {
  add(item: unknown): void;
}

/** Reads a route's stream into the cache, and gives the data at its end. */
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

  // Items that come in one turn are shown together, since each showing copies a list.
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

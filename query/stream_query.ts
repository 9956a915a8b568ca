import { mapMethods } from "@hulla/api/adapter";
import type {
  AdapterKind,
  AnyTable,
  ItemOf,
  RouteKey,
  RouterAdapter,
  StreamName,
  TableOwner,
  Typed,
} from "@hulla/api/adapter";
import { createQueryKey, isSkipToken, toSkippedKey } from "./key.ts";
import type { ArgsWithSkipToken, ExtractSkipToken } from "./query.ts";
import { type Collector, runStream, type StreamContext } from "./run_stream.ts";
import { getStaleTime } from "./stream_state.ts";

/** Options for `useQuery`, for a stream. `Skip` is `skipToken`'s type, where that was passed. */
export interface StreamQueryOptions<Key, Data, Skip = never> {
  /** The key of the call, and then a marker. */
  queryKey: Key;
  /** Opens the stream, and settles at its end. */
  queryFn: ((context?: StreamContext) => Promise<Data>) | Skip;
  /** Keeps a stream that has ended from being opened again. */
  staleTime: (query: { readonly state: object }) => number | "static";
  /** A stream may be paid for. */
  retry: false;
  /** For the same reason. */
  refetchOnWindowFocus: false;
  /** For the same reason. */
  refetchOnReconnect: false;
  /** Comparing would walk the whole list for each item. */
  structuralSharing: false;
}

/**
 * TanStack Query fails on `undefined`, so no item at all is `null`.
 * @internal
 */
export type StreamData<Item, Kind> = Kind extends "streamed" ? Item[]
  : Exclude<Item, undefined> | null;

/** `router.streamedQuery` or `router.liveQuery` for the method `M`. */
export interface StreamQueryCall<T, M extends string, RN extends string, Kind> {
  /** The options for a stream. */
  <N extends string, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: StreamName<N, U[M]>,
    ...args: U[M][N]["args"]
  ): StreamQueryOptions<RouteKey<M, RN, N>, StreamData<ItemOf<U[M][N]["result"]>, Kind>>;
  /** The options for a stream that `skipToken` may hold back. */
  <N extends string, const Given extends readonly unknown[], U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: StreamName<N, U[M]>,
    ...args: ArgsWithSkipToken<Given, U[M][N]["args"]>
  ): StreamQueryOptions<
    RouteKey<M, RN, N>,
    StreamData<ItemOf<U[M][N]["result"]>, Kind>,
    ExtractSkipToken<Given>
  >;
}

/** What {@linkcode streamedQuery} adds to a router. */
export type StreamedQueryAdapter<T, RN extends string> =
  & Typed<T, StreamedQueryKind>
  & { readonly [M in keyof T & string]: StreamQueryCall<T, M, RN, "streamed"> };

/** @internal */
export interface StreamedQueryKind extends AdapterKind {
  readonly value: StreamedQueryAdapter<this["table"], this["name"]>;
}

/**
 * An adapter that gives `useQuery` a stream's items, as a list that grows.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { streamedQuery } from "@hulla/api-query";
 *
 * const a = api();
 * const count = a.procedure("count", async function* () { yield* [1, 2]; });
 * const numbers = a.router({ name: "numbers", routes: [count], adapters: { streamedQuery } });
 * await numbers.streamedQuery.call("count").queryFn(); // [1, 2]
 * ```
 */
export function streamedQuery<T, RN extends string, CTX>(
  adapter: RouterAdapter<T, RN, CTX>,
): StreamedQueryAdapter<T, RN>;
/** For any router, which then fits the value to its own routes. */
export function streamedQuery(adapter: RouterAdapter): StreamedQueryAdapter<unknown, string>;
export function streamedQuery(adapter: RouterAdapter): object {
  return createStreamAdapter(adapter, "streamed", () => {
    const items: unknown[] = [];
    return { add: (item) => items.push(item), getData: () => [...items], needsEveryItem: true };
  });
}

/** What {@linkcode liveQuery} adds to a router. */
export type LiveQueryAdapter<T, RN extends string> =
  & Typed<T, LiveQueryKind>
  & { readonly [M in keyof T & string]: StreamQueryCall<T, M, RN, "live"> };

/** @internal */
export interface LiveQueryKind extends AdapterKind {
  readonly value: LiveQueryAdapter<this["table"], this["name"]>;
}

/**
 * An adapter that gives `useQuery` a stream's latest item.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { liveQuery } from "@hulla/api-query";
 *
 * const a = api();
 * const count = a.procedure("count", async function* () { yield* [1, 2]; });
 * const numbers = a.router({ name: "numbers", routes: [count], adapters: { liveQuery } });
 * await numbers.liveQuery.call("count").queryFn(); // 2
 * ```
 */
export function liveQuery<T, RN extends string, CTX>(
  adapter: RouterAdapter<T, RN, CTX>,
): LiveQueryAdapter<T, RN>;
/** For any router, which then fits the value to its own routes. */
export function liveQuery(adapter: RouterAdapter): LiveQueryAdapter<unknown, string>;
export function liveQuery(adapter: RouterAdapter): object {
  return createStreamAdapter(adapter, "live", () => {
    let latest: unknown;
    return { add: (item) => latest = item, getData: () => latest ?? null, needsEveryItem: false };
  });
}

function createStreamAdapter(
  adapter: RouterAdapter,
  kind: string,
  createCollector: () => Collector,
): object {
  return mapMethods(adapter, (route, args) => {
    const skipIndex = args.findIndex(isSkipToken);
    const key = [...createQueryKey(route.id, skipIndex < 0 ? args : args.slice(0, skipIndex)), {
      $hulla: kind,
    }];
    const queryFn = (context?: StreamContext): unknown =>
      runStream(adapter, route, args, createCollector(), context);
    return {
      queryKey: skipIndex < 0 ? key : toSkippedKey(key),
      queryFn: skipIndex < 0 ? queryFn : args[skipIndex],
      staleTime: getStaleTime,
      retry: false,
      refetchOnWindowFocus: false,
      refetchOnReconnect: false,
      structuralSharing: false,
    };
  });
}

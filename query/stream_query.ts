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

/**
 * `useQuery` options for a stream. To override one, spread them and set it afterwards. `Skip` is
 * the type of `skipToken` if the query may be skipped, and `never` otherwise.
 */
export interface StreamQueryOptions<Key, Data, Skip = never> {
  /** The route's query key, followed by a marker for `streamedQuery` or `liveQuery`. */
  queryKey: Key;
  /** Opens the stream, and resolves to the final data when it ends. */
  queryFn: ((context?: StreamContext) => Promise<Data>) | Skip;
  /**
   * Returns `"static"` once the stream has completed, so that it is not reopened, and `0` until
   * then. Override it with a number to let `invalidateQueries` reopen the stream.
   */
  staleTime: (query: { readonly state: object }) => number | "static";
  /**
   * Off, because reopening may repeat a billed request, such as an LLM call.
   * @default false
   */
  retry: false;
  /**
   * Off, because reopening on focus may repeat a billed request.
   * @default false
   */
  refetchOnWindowFocus: false;
  /**
   * Off, because reopening on reconnect may repeat a billed request.
   * @default false
   */
  refetchOnReconnect: false;
  /**
   * Off, because it would compare the whole array on every update.
   * @default false
   */
  structuralSharing: false;
}

/**
 * A stream query's data: every item for `"streamed"`, and the latest for `"live"`. The latest item
 * of an empty stream is `null`, because TanStack Query treats `undefined` data as an error.
 * @internal
 */
export type StreamData<Item, Kind> = Kind extends "streamed" ? Item[]
  : Exclude<Item, undefined> | null;

/**
 * The type of `router.streamedQuery[M]` or `router.liveQuery[M]`, such as `chat.liveQuery.stream`.
 * `T` is the router's route table, `RN` is its name, and `Kind` is `"streamed"` or `"live"`.
 */
export interface StreamQueryCall<T, M extends string, RN extends string, Kind> {
  /** Returns `useQuery` options that open the route's stream with these arguments. */
  <N extends string, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: StreamName<N, U[M]>,
    ...args: U[M][N]["args"]
  ): StreamQueryOptions<RouteKey<M, RN, N>, StreamData<ItemOf<U[M][N]["result"]>, Kind>>;
  /** Returns `useQuery` options. Passing `skipToken` as any argument disables the query. */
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

/**
 * The type of `router.streamedQuery`, which the {@linkcode streamedQuery} adapter adds. It has one
 * function per method, such as `get` or `call`.
 */
export type StreamedQueryAdapter<T, RN extends string> =
  & Typed<T, StreamedQueryKind>
  & { readonly [M in keyof T & string]: StreamQueryCall<T, M, RN, "streamed"> };

/**
 * Type-level only: does not exist at run time. Lets a router compute `StreamedQueryAdapter` for its
 * own routes.
 * @internal
 */
export interface StreamedQueryKind extends AdapterKind {
  readonly value: StreamedQueryAdapter<this["table"], this["name"]>;
}

/**
 * An adapter that turns a streaming route into `useQuery` options. `data` is an array of all the
 * items received so far.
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
/** The overload that a router's `adapters` option uses. The router fills in its own route types. */
export function streamedQuery(adapter: RouterAdapter): StreamedQueryAdapter<unknown, string>;
export function streamedQuery(adapter: RouterAdapter): object {
  return createStreamAdapter(adapter, "streamed", () => {
    const items: unknown[] = [];
    return { add: (item) => items.push(item), getData: () => [...items], needsEveryItem: true };
  });
}

/**
 * The type of `router.liveQuery`, which the {@linkcode liveQuery} adapter adds. It has one function
 * per method, such as `get` or `call`.
 */
export type LiveQueryAdapter<T, RN extends string> =
  & Typed<T, LiveQueryKind>
  & { readonly [M in keyof T & string]: StreamQueryCall<T, M, RN, "live"> };

/**
 * Type-level only: does not exist at run time. Lets a router compute `LiveQueryAdapter` for its own
 * routes.
 * @internal
 */
export interface LiveQueryKind extends AdapterKind {
  readonly value: LiveQueryAdapter<this["table"], this["name"]>;
}

/**
 * An adapter that turns a streaming route into `useQuery` options. `data` is the latest item, or
 * `null` if the stream ended without any.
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
/** The overload that a router's `adapters` option uses. The router fills in its own route types. */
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

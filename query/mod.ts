/**
 * Adapters that turn routes into plain TanStack Query options, for any framework.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { mutation, query, queryKey } from "@hulla/api-query";
 *
 * const a = api();
 * const math = a.router({
 *   name: "math",
 *   routes: [a.procedure("pow", (base: number, exponent: number) => base ** exponent)],
 *   adapters: { mutation, query, queryKey },
 * });
 * math.query.call("pow", 2, 3); // for useQuery
 * math.mutation.call("pow", 2); // for useMutation
 * math.queryKey.call("pow"); // for invalidateQueries
 * ```
 *
 * @module
 */
export { encodeKey, partial } from "@hulla/api/adapter";
export { queryKey } from "./key.ts";
export { infiniteQuery } from "./infinite_query.ts";
export type {
  InfiniteQueryAdapter,
  InfiniteQueryCall,
  InfiniteQueryOptions,
} from "./infinite_query.ts";
export { mutation } from "./mutation.ts";
export type { MutationAdapter, MutationCall, MutationOptions } from "./mutation.ts";
export { query, type QueryAdapter, type QueryCall, type QueryOptions } from "./query.ts";
export { type QueryFilter, queryFilter } from "./query_filter.ts";
export type { QueryContext, QueryResult } from "./run_query.ts";
export type { StreamContext } from "./run_stream.ts";
export { liveQuery, streamedQuery } from "./stream_query.ts";
export type {
  LiveQueryAdapter,
  StreamedQueryAdapter,
  StreamQueryCall,
  StreamQueryOptions,
} from "./stream_query.ts";

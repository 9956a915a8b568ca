/**
 * Adapters that turn routes into SWR keys and fetchers.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { keyFilter, mutation, swr } from "@hulla/api-swr";
 *
 * const a = api();
 * const math = a.router({
 *   name: "math",
 *   routes: [a.procedure("pow", (base: number, exponent: number) => base ** exponent)],
 *   adapters: { keyFilter, mutation, swr },
 * });
 * math.swr.call("pow", 2, 3); // spread into useSWR
 * math.mutation.call("pow", 2); // spread into useSWRMutation
 * math.keyFilter.call("pow"); // for mutate
 * ```
 *
 * @module
 */
export { encodeKey, partial, queryKey } from "@hulla/api/adapter";
export {
  type KeyFilter,
  keyFilter,
  type KeyFilterAdapter,
  type KeyFilterCall,
} from "./key_filter.ts";
export { mutation, type MutationAdapter, type MutationCall } from "./mutation.ts";
export { skip, swr, type SWRAdapter, type SWRCall } from "./swr.ts";
export { swrInfinite, type SWRInfiniteAdapter, type SWRInfiniteCall } from "./swr_infinite.ts";
export {
  type Subscribe,
  subscription,
  type SubscriptionAdapter,
  type SubscriptionCall,
} from "./subscription.ts";

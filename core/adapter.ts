/**
 * The toolkit for writing adapters: helpers to map a router's methods, build cache keys, type
 * partial argument lists, and create open routes and streams.
 *
 * @example
 * ```ts
 * import { api, type RouterAdapter } from "@hulla/api";
 * import { createKey, mapMethods } from "@hulla/api/adapter";
 *
 * const describe = (adapter: RouterAdapter) =>
 *   mapMethods(adapter, (route, args) => JSON.stringify(createKey(route.id, args)));
 *
 * const a = api();
 * const math = a.router({ name: "math", routes: [a.procedure("abs", Math.abs)], adapters: { describe } });
 * math.describe.call?.("abs", -2); // '["call/math/abs",-2]'
 * ```
 *
 * @module
 */
export type {
  ArgsFrom,
  FirstOf,
  LeadingOf,
  PrefixOf,
  RemainingOf,
  SkippableOf,
} from "./toolkit/argument_lists.ts";
export { createKey, encodeKey, isKeyOf, keyStartsWith, type RouteKey } from "./toolkit/key.ts";
export { type BoundRoute, mapMethods } from "./toolkit/map_methods.ts";
export { queryKey, type QueryKeyAdapter, type QueryKeyCall } from "./toolkit/query_key.ts";
export type { KnownSignature } from "./route.ts";
export type { AnyTable, Signature, TableOwner, Typed } from "./route_table.ts";
export type { AdapterKind, RouterAdapter } from "./router_adapter.ts";
export { type Fields, type Filterable, partial } from "./toolkit/partial.ts";
export { createStream, type ItemStream, type StreamSource } from "./toolkit/create_stream.ts";
export { openStream, type StreamEnds } from "./toolkit/open_stream.ts";
export type { ItemOf, StreamName, UnlessStream } from "./toolkit/stream_types.ts";
export { type OpenRoutes, openRoutes } from "./open_routes.ts";

// For sibling packages. They are not part of the toolkit, but they stay exported for compatibility. New
// ones belong in an `/internal` entry point.
export { asyncValidator } from "./async_validator.ts";
export { isAsyncFunction, isThenable } from "./maybe_async.ts";
export { overlay } from "./context.ts";
export { type JoinedSignal, joinSignals } from "./toolkit/join_signals.ts";
export type { IfLeading, KnownName, Noting, Unmatched } from "./toolkit/compiler_messages.ts";

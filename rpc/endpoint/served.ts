import type { AdapterKind, AnyTable, RouterAdapter, Typed } from "@hulla/api/adapter";

/** What {@linkcode served} adds to a router. Only `serve` calls it. */
export type ServedAdapter<T> = Typed<T, ServedKind> & (() => RouterAdapter);

/** @internal */
export interface ServedKind extends AdapterKind {
  readonly value: ServedAdapter<this["table"]>;
}

/** A router that has the adapter {@linkcode served}. */
export interface ServedRouter extends Typed<AnyTable> {
  /** The first segment of its paths. */
  readonly routerName: string;
  /** What the handler's `context` is laid over. */
  readonly context: object;
  /** The adapter, under its own name. */
  readonly served: () => RouterAdapter;
}

/**
 * The adapter that lets `serve` put a router on the network. A router without it cannot be served by
 * accident.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { endpoint, serve, served } from "@hulla/api-rpc";
 *
 * const a = api({ methods: (ctx) => ({ endpoint: endpoint(ctx) }) });
 * const clock = a.router({ name: "clock", routes: [a.endpoint("now", [], () => Date.now())], adapters: { served } });
 * const handler = serve({ prefix: "/rpc", routers: [clock] });
 * ```
 */
export function served<T, RN extends string, CTX>(
  adapter: RouterAdapter<T, RN, CTX>,
): ServedAdapter<T>;
/** For any router, which then fits the value to its own routes. */
export function served(adapter: RouterAdapter): ServedAdapter<unknown>;
export function served(adapter: RouterAdapter): object {
  return () => adapter;
}

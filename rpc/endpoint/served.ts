import type { AdapterKind, AnyTable, RouterAdapter, Typed } from "@hulla/api/adapter";

/** What {@linkcode served} adds to a router. Only `serve` calls it. */
export type ServedAdapter<T> = Typed<T, ServedKind> & (() => RouterAdapter);

/** @internal */
export interface ServedKind extends AdapterKind {
  readonly value: ServedAdapter<this["table"]>;
}

/** A router that has the adapter {@linkcode served}. */
export interface ServedRouter extends Typed<AnyTable> {
  /** The router's segment in an endpoint's URL. */
  readonly routerName: string;
  /** The base context, into which the handler's `context` is merged. */
  readonly context: object;
  /** The adapter, under its own name. */
  readonly served: () => RouterAdapter;
}

/**
 * The adapter that allows `serve` to expose a router over HTTP. `serve` rejects a router without it, so
 * none is exposed by accident.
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
/** The non-generic overload, for an adapter held in a variable. The router infers the exact type. */
export function served(adapter: RouterAdapter): ServedAdapter<unknown>;
export function served(adapter: RouterAdapter): object {
  return () => adapter;
}

import { api } from "@hulla/api";
import type {
  AnyRoute,
  Args,
  Context,
  Middleware,
  RouterConfig,
  RouterWith,
  RouteTable,
  Typed,
} from "@hulla/api";
import { overlay, type RouterAdapter } from "@hulla/api/adapter";
import type { EndpointBuilder } from "./builder_types.ts";
import type { ReservedKey } from "./context_types.ts";
import { endpoint } from "./endpoint.ts";
import { served } from "./served.ts";

/** The options of {@linkcode serverApi}. */
export interface ServerApiConfig<CTX> {
  /** Runs around every call of every router, before the guards. The first is outermost. */
  readonly middleware?: readonly Middleware<CTX>[];
}

/** Creates endpoints and routers whose calls get the context `CTX`. */
export interface ServerApi<CTX> {
  /** The endpoint builder. */
  readonly endpoint: EndpointBuilder<CTX & Context<string, "call" | "get" | "stream", Args>>;
  /** Creates a router that `serve` accepts. */
  readonly router: <
    Name extends string,
    const Routes extends readonly AnyRoute[],
    Added extends object = object,
  >(
    config: RouterConfig<Name, Routes, CTX, Added>,
  ) => ServerRouter<RouteTable<Routes[number]>, Name, CTX, Added>;
}

/**
 * A router of {@linkcode serverApi}. If its context has a required key, only `.with(context)` makes it
 * callable.
 */
export type ServerRouter<T, Name extends string, CTX, Added extends object> =
  Record<never, never> extends CTX ? BoundServerRouter<T, Name, CTX, Added>
    :
      & UnboundServerRouter<T, Name, CTX, Added>
      & {
        readonly [K in Exclude<keyof T | keyof Added, "served">]: {
          "Call .with(context) first": CTX;
        };
      };

/** A {@linkcode ServerRouter} that has its context. */
export type BoundServerRouter<T, Name extends string, CTX, Added extends object> =
  & RouterWith<T, Name, CTX, Added>
  & { readonly served: () => RouterAdapter };

/** A {@linkcode ServerRouter} that still needs its context. */
export interface UnboundServerRouter<T, Name extends string, CTX, Added extends object>
  extends Typed<T> {
  /** The router's name. */
  readonly routerName: Name;
  /** The names of its routes. */
  readonly routeNames: readonly { [M in keyof T]: keyof T[M] & string }[keyof T][];
  /** The methods of its routes. */
  readonly methods: readonly (keyof T & string)[];
  /** The type of the context that it needs. The object is empty until `with` supplies it. */
  readonly context: CTX;
  /** For `serve`. */
  readonly served: () => RouterAdapter;
  /** Type-level only: makes `serve` require its option `context`. */
  readonly "~needsContext": true;
  /** Returns the router with this context. Inside an endpoint, pass that call's `ctx`. */
  readonly with: (
    context: CTX & { readonly signal?: AbortSignal | null | undefined },
  ) => BoundServerRouter<T, Name, CTX, Added>;
}

/**
 * Starts the api of a server. `CTX` is the type of each call's context, which `serve`'s option `context`
 * supplies for a request, and `router.with(context)` for a direct call.
 *
 * @example
 * ```ts
 * import { fail, serve, serverApi } from "@hulla/api-rpc";
 *
 * const a = serverApi<{ user: string | null }>();
 * const signedIn = a.endpoint.use(({ user }) => user ? { user } : fail(401, "Sign in first"));
 * const account = a.router({ name: "account", routes: [signedIn("me", [], ({ user }) => user)] });
 *
 * const handler = serve({ prefix: "/rpc", routers: [account], context: () => ({ user: null }) });
 * await account.with({ user: "ada" }).call("me"); // "ada"
 * ```
 */
export function serverApi<
  CTX extends object & { [K in ReservedKey]?: never } = Record<never, never>,
>(config?: ServerApiConfig<CTX>): ServerApi<CTX>;
export function serverApi({ middleware = [] }: ServerApiConfig<object> = {}): object {
  const { router } = api({ middleware });
  return {
    endpoint: endpoint(),
    router: (config: RouterConfig<string, AnyRoute[], object, object>) =>
      acceptCallContext(router({ ...config, adapters: { served, ...config.adapters } } as never)),
  };
}

interface WithContext {
  with: (extra: object) => WithContext;
}

/**
 * Makes `with` skip the keys that the router sets, so that it takes another call's `ctx`. Core's throws for
 * them, since one service's `requestInit` could otherwise reach another's host.
 */
function acceptCallContext(router: WithContext): WithContext {
  const withContext = router.with;
  router.with = (extra) => acceptCallContext(withContext(overlay({}, extra)));
  return router;
}

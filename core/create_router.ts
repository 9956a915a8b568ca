import { getRouteType, mergeInto, overlay, validateContext } from "./context.ts";
import type { AnyRoutes, InferTable, RouteUnion } from "./open_routes.ts";
import {
  createPipeline,
  type Interceptors,
  type Middleware,
  promisifyIfAsync,
  type RouteContext,
  type RuntimeContext,
  type RuntimeInterceptors,
  type RuntimeMiddleware,
  type RuntimeRoute,
} from "./pipeline.ts";
import type { Args, Obj } from "./route.ts";
import { indexRoutes, type RouteIndex, throwRouterError } from "./route_index.ts";
import type { AdapterRules, RouterAdapter, TakenNames } from "./router_adapter.ts";

/** The options of `router`. `Added` maps each adapter's name to its return type. */
export interface RouterConfig<Name extends string, Routes extends AnyRoutes, CTX, Added> {
  /** The router's name, used in cache keys and error messages. */
  readonly name: Name;
  /** An array of routes, or open routes. Routes with different methods may share a name. */
  readonly routes: Routes;
  /** Hooks that can replace every route's arguments, function result and resolver result. */
  readonly interceptors?: Interceptors<CTX, RouteUnion<Routes>, Name>;
  /**
   * Middleware that wraps every call, inside the api's middleware. The first is outermost.
   * @default []
   */
  readonly middleware?: readonly Middleware<CTX, RouteContext<RouteUnion<Routes>, Name>>[];
  // Adapters are generic functions, and `ReturnType` would make their results `any`. Inferring the
  // results through this mapped type keeps them exact.
  /**
   * Each adapter runs when the router is created, and its return value becomes `router[name]`.
   * @default {}
   */
  readonly adapters?:
    & {
      [K in keyof Added]: (
        adapter: RouterAdapter<InferTable<Routes>, Name, CTX>,
      ) => Added[K];
    }
    & AdapterRules<NoInfer<Added>, TakenNames<keyof InferTable<Routes>>>;
}

/** The runtime (type-erased) shape of a {@linkcode RouterConfig}. */
export interface RuntimeRouterConfig {
  readonly name: string;
  readonly routes: readonly RuntimeRoute[] | {
    "~index"(routerName: string, adapters: object): RouteIndex;
  };
  readonly interceptors?: RuntimeInterceptors;
  readonly middleware?: RuntimeMiddleware[];
  readonly adapters?: Record<string, (adapter: object) => unknown>;
}

/** Creates a router whose calls receive `context` and run inside `outerMiddleware`. */
export function createRouter(
  { name: routerName, routes, interceptors, middleware = [], adapters = {} }: RuntimeRouterConfig,
  context: object,
  outerMiddleware: RuntimeMiddleware[] = [],
): object {
  const allMiddleware = [...outerMiddleware, ...middleware];
  const run = createPipeline(allMiddleware, interceptors);
  const hasPipeline = allMiddleware.length > 0 || interceptors !== undefined;
  const isOpen = "~index" in routes;
  const { mappedRouter, routeNames, lookUp } = isOpen
    ? routes["~index"](routerName, adapters)
    : indexRoutes(routerName, routes);
  const methods = Object.keys(mappedRouter);

  // Everything above is shared, so `with` costs the same for any number of routes.
  function build(boundContext?: object): object {
    function createContext(
      method: string,
      route: string,
      args: Args,
      type: string,
    ): RuntimeContext {
      // Keep `type` first: in Node 20, starting with the spread makes this over 100 times slower.
      return {
        type,
        ...context,
        ...boundContext,
        route,
        method,
        routerName,
        args,
      } as RuntimeContext;
    }

    function invoke(method: string, name: string, args: Args, extra?: object): unknown {
      const route = lookUp(method, name);
      return promisifyIfAsync(route, () => {
        const ctx = createContext(method, name, args, getRouteType(method));
        return run(route, extra ? mergeInto(ctx, extra) : ctx);
      });
    }

    /** Creates `router[method]`. It skips the pipeline when there is nothing for it to run. */
    function createInvoker(method: string): unknown {
      const byName = mappedRouter[method]!;
      const type = getRouteType(method);
      return (name: string, ...args: Args): unknown => {
        if (hasPipeline || isOpen) return invoke(method, name, args);
        const route = byName[name] ?? lookUp(method, name);
        if (route.async) return invoke(method, name, args);
        // Destructured so that `this` is undefined: browser built-ins such as `fetch` throw on any
        // other.
        const { fn, resolver } = route;
        const ctx = resolver && createContext(method, name, args, type);
        // Keep a single call site for `fn`, on a route that is never `undefined`. V8 is slower
        // otherwise.
        const result = fn(...args);
        return ctx ? resolver(result, ctx) : result;
      };
    }

    const router: Obj = {
      routerName,
      routeNames,
      methods,
      get context(): object {
        return boundContext ? overlay(context, boundContext) : context;
      },
      with: (extra: object): object => build(overlay(boundContext ?? {}, validateContext(extra))),
    };
    function add(name: string, value: unknown): void {
      // A `then` method would make `await` treat the router as a promise.
      if (name in router || name === "then") {
        throwRouterError("add", name, routerName, "the name is taken");
      }
      router[name] = value;
    }

    for (const method of methods) add(method, createInvoker(method));
    const adapter = overlay(router, {
      mappedRouter,
      find: (method: string, name: string) => ({ route: name, call: lookUp(method, name) }),
      invoke,
      "~interceptors": interceptors,
    });
    for (const [name, createValue] of Object.entries(adapters)) add(name, createValue(adapter));
    return router;
  }
  return build();
}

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

/** What `router` takes. `Added` holds what each adapter returns, under its name. */
export interface RouterConfig<Name extends string, Routes extends AnyRoutes, CTX, Added> {
  /** Names the router in cache keys and error messages. */
  readonly name: Name;
  /** The routes: a list, or open routes. One name may serve several methods. */
  readonly routes: Routes;
  /** Run around the function and the resolver of every route. */
  readonly interceptors?: Interceptors<CTX, RouteUnion<Routes>, Name>;
  /** Wraps every call, inside the api's middleware; the first is outermost. */
  readonly middleware?: readonly Middleware<CTX, RouteContext<RouteUnion<Routes>, Name>>[];
  // Adapters are generic functions, and `ReturnType` would make their results `any`. Inferring the
  // results through this mapped type keeps them exact.
  /** Each runs when the router is made, and what it returns becomes `router[name]`. */
  readonly adapters?:
    & {
      [K in keyof Added]: (
        adapter: RouterAdapter<InferTable<Routes>, Name, CTX>,
      ) => Added[K];
    }
    & AdapterRules<NoInfer<Added>, TakenNames<keyof InferTable<Routes>>>;
}

/** A {@linkcode RouterConfig} as the running code sees it. */
export interface RuntimeRouterConfig {
  readonly name: string;
  readonly routes: readonly RuntimeRoute[] | {
    "~index"(routerName: string, adapters: object): RouteIndex;
  };
  readonly interceptors?: RuntimeInterceptors;
  readonly middleware?: RuntimeMiddleware[];
  readonly adapters?: Record<string, (adapter: object) => unknown>;
}

/** Makes a router whose calls see `context` and run inside `outerMiddleware`. */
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
      // A literal that opens with a spread takes Node 20 a hundred times as long.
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

    /** The router's function for a method. It goes round the pipeline where that has no work. */
    function createInvoker(method: string): unknown {
      const byName = mappedRouter[method]!;
      const type = getRouteType(method);
      return (name: string, ...args: Args): unknown => {
        if (hasPipeline || isOpen) return invoke(method, name, args);
        const route = byName[name] ?? lookUp(method, name);
        if (route.async) return invoke(method, name, args);
        // Taken off the route, since a browser's own functions refuse any other `this`.
        const { fn, resolver } = route;
        const ctx = resolver && createContext(method, name, args, type);
        // One call of `fn`, on a route that is sure to be there. Other shapes took twice as long.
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
      // A `then` would make the router look like a promise to whoever awaits it.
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
    });
    for (const [name, createValue] of Object.entries(adapters)) add(name, createValue(adapter));
    return router;
  }
  return build();
}

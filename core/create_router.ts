import { checkContext, layOver, overlay, typeOfMethod } from "./context.ts";
import type { AnyRoutes, EachOf, TableOf } from "./open_routes.ts";
import {
  type ContextOf,
  guarded,
  type Interceptors,
  type Middleware,
  pipeline,
  type RunContext,
  type RunnableInterceptors,
  type RunnableMiddleware,
  type RunnableRoute,
} from "./pipeline.ts";
import type { Args, Obj } from "./route.ts";
import { indexRoutes, refuse, type RouteIndex } from "./route_index.ts";
import type { AdapterRules, RouterAdapter, TakenNames } from "./router_adapter.ts";

/** What `router` takes. `Added` holds what each adapter returns, under its name. */
export interface RouterConfig<Name extends string, Routes extends AnyRoutes, CTX, Added> {
  /** Names the router in cache keys and error messages. */
  readonly name: Name;
  /** The routes: a list, or open routes. One name may serve several methods. */
  readonly routes: Routes;
  /** Run around the function and the resolver of every route. */
  readonly interceptors?: Interceptors<CTX, EachOf<Routes>, Name>;
  /** Wraps every call, inside the api's middleware; the first is outermost. */
  readonly middleware?: readonly Middleware<CTX, ContextOf<EachOf<Routes>, Name>>[];
  // Adapters are generic functions, and `ReturnType` would make their results `any`. Inferring the
  // results through this mapped type keeps them exact.
  /** Each runs when the router is made, and what it returns becomes `router[name]`. */
  readonly adapters?:
    & {
      [K in keyof Added]: (
        adapter: RouterAdapter<TableOf<Routes>, Name, CTX>,
      ) => Added[K];
    }
    & AdapterRules<NoInfer<Added>, TakenNames<keyof TableOf<Routes>>>;
}

/** A {@linkcode RouterConfig} as the running code sees it. */
export interface RunnableConfig {
  readonly name: string;
  readonly routes: readonly RunnableRoute[] | {
    "~index"(routerName: string, adapters: object): RouteIndex;
  };
  readonly interceptors?: RunnableInterceptors;
  readonly middleware?: RunnableMiddleware[];
  readonly adapters?: Record<string, (adapter: object) => unknown>;
}

/** Makes a router whose calls see `context` and run inside `outerMiddleware`. */
export function createRouter(
  { name: routerName, routes, interceptors, middleware = [], adapters = {} }: RunnableConfig,
  context: object,
  outerMiddleware: RunnableMiddleware[] = [],
): object {
  const allMiddleware = [...outerMiddleware, ...middleware];
  const run = pipeline(allMiddleware, interceptors);
  const hasPipeline = allMiddleware.length > 0 || interceptors !== undefined;
  const isOpen = "~index" in routes;
  const { mappedRouter, routeNames, lookUp } = isOpen
    ? routes["~index"](routerName, adapters)
    : indexRoutes(routerName, routes);
  const methods = Object.keys(mappedRouter);

  // Everything above is shared, so `with` costs the same for any number of routes.
  function build(layer?: object): object {
    function contextOf(method: string, route: string, args: Args, type: string): RunContext {
      // A literal that opens with a spread takes Node 20 a hundred times as long.
      return { type, ...context, ...layer, route, method, routerName, args } as RunContext;
    }

    function invoke(method: string, name: string, args: Args, extra?: object): unknown {
      const route = lookUp(method, name);
      return guarded(route, () => {
        const ctx = contextOf(method, name, args, typeOfMethod(method));
        return run(route, extra ? layOver(ctx, extra) : ctx);
      });
    }

    /** The router's function for a method. It goes round the pipeline where that has no work. */
    function invokerFor(method: string): unknown {
      const byName = mappedRouter[method]!;
      const type = typeOfMethod(method);
      return (name: string, ...args: Args): unknown => {
        if (hasPipeline || isOpen) return invoke(method, name, args);
        const route = byName[name] ?? lookUp(method, name);
        if (route.async) return invoke(method, name, args);
        // Taken off the route, since a browser's own functions refuse any other `this`.
        const { fn, resolver } = route;
        const ctx = resolver && contextOf(method, name, args, type);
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
        return layer ? overlay(context, layer) : context;
      },
      with: (extra: object): object => build(overlay(layer ?? {}, checkContext(extra))),
    };
    function add(name: string, value: unknown): void {
      // A `then` would make the router look like a promise to whoever awaits it.
      if (name in router || name === "then") refuse("add", name, routerName, "the name is taken");
      router[name] = value;
    }

    for (const method of methods) add(method, invokerFor(method));
    const adapter = overlay(router, {
      mappedRouter,
      find: (method: string, name: string) => ({ route: name, call: lookUp(method, name) }),
      invoke,
    });
    for (const [name, makeValue] of Object.entries(adapters)) add(name, makeValue(adapter));
    return router;
  }
  return build();
}

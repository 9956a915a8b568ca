import { checkContext, type ExtraContext, overlay, typeOfMethod } from "./context.ts";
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
import type { AnyRoute, Args, Obj } from "./route.ts";
import type { AnyTable, RouteTable, TableOwner, Typed } from "./route_table.ts";
import type { AdapterRules, RouterAdapter } from "./router_adapter.ts";

/** A router's function for the method `M`: `router.get(name, ...args)`. */
export interface Invoker<T, M extends PropertyKey> {
  /** Calls the route. */
  <N extends keyof U[M] & string, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: N,
    ...args: U[M][N]["args"]
  ): U[M][N]["result"];
}

/** What every router has, whatever its routes. */
export interface RouterBase<T, Name extends string, CTX> extends Typed<T> {
  /** The router's name. */
  readonly routerName: Name;
  /** The names of its routes, each once. */
  readonly routeNames: readonly { [M in keyof T]: keyof T[M] & string }[keyof T][];
  /** The methods of its routes, each once. */
  readonly methods: readonly (keyof T & string)[];
  /** The custom context. */
  readonly context: CTX;
  /** The same router, adapters included, with `extra` laid shallowly over its context. */
  readonly with: (extra: ExtraContext<CTX>) => this;
}

/** A router over the table `T`: one function for each method that its routes use. */
export type Router<T, Name extends string, CTX> =
  & RouterBase<T, Name, CTX>
  & { readonly [M in keyof T]: Invoker<T, M> };

/** What `router` takes. `Added` holds what each adapter returns, under its name. */
export interface RouterConfig<Name extends string, Routes extends readonly AnyRoute[], CTX, Added> {
  /** Names the router in cache keys and error messages. */
  readonly name: Name;
  /** The routes. One name may serve several methods. */
  readonly routes: Routes;
  /** Run around the function and the resolver of every route. */
  readonly interceptors?: Interceptors<CTX, Routes[number], Name>;
  /** Wraps every call, inside the api's middleware; the first is outermost. */
  readonly middleware?: readonly Middleware<CTX, ContextOf<Routes[number], Name>>[];
  // Adapters are generic functions, and `ReturnType` would make their results `any`. Inferring the
  // results through this mapped type keeps them exact.
  /** Each runs when the router is made, and what it returns becomes `router[name]`. */
  readonly adapters?:
    & {
      [K in keyof Added]: (
        adapter: RouterAdapter<RouteTable<Routes[number]>, Name, CTX>,
      ) => Added[K];
    }
    & AdapterRules<NoInfer<Added>, Routes[number]["method"]>;
}

/** A {@linkcode RouterConfig} as the running code sees it. */
export interface RunnableConfig {
  readonly name: string;
  readonly routes: readonly RunnableRoute[];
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
  const run = pipeline([...outerMiddleware, ...middleware], interceptors);
  const wrapped = !!(outerMiddleware[0] || middleware[0] || interceptors);
  const refuse = (action: string, name: string, state: string): never => {
    throw new TypeError(`Cannot ${action} "${name}" on router "${routerName}": ${state}`);
  };

  // With no prototype, `__proto__` and `toString` are names like any other.
  const mappedRouter: Record<string, Record<string, RunnableRoute>> = Object.create(null);
  const routeNames = [
    ...new Set(routes.map((route) => {
      if (typeof route?.fn !== "function") refuse("add", route?.route, "its fn is not a function");
      const byName = mappedRouter[route.method] ??= Object.create(null);
      if (byName[route.route]) refuse("add", route.route, `duplicate "${route.method}" route`);
      byName[route.route] = route;
      return route.route;
    })),
  ];
  const methods = Object.keys(mappedRouter);
  const lookUp = (method: string, name: string): RunnableRoute =>
    mappedRouter[method]?.[name] ?? refuse("call", name, `no such "${method}" route`);

  // Everything above is shared, so `with` costs the same for any number of routes.
  function build(layer?: object): object {
    // A literal that opens with a spread takes Node 20 a hundred times as long.
    const contextOf = (method: string, route: string, args: Args, type: string): RunContext => (
      { type, ...context, ...layer, route, method, routerName, args } as RunContext
    );
    const invoke = (method: string, name: string, args: Args, extra?: object): unknown => {
      const route = lookUp(method, name);
      return guarded(route, () => {
        const ctx = contextOf(method, name, args, typeOfMethod(method));
        return run(route, extra ? overlay(ctx, extra) : ctx);
      });
    };
    const router: Obj = {
      routerName,
      routeNames,
      methods,
      get context(): object {
        return layer ? overlay(context, layer) : context;
      },
      with: (extra: object): object => build(overlay(layer ?? {}, checkContext(extra))),
    };
    const add = (name: string, value: unknown): void => {
      // A `then` would make the router look like a promise to whoever awaits it.
      if (name in router || name === "then") refuse("add", name, "the name is taken");
      router[name] = value;
    };

    for (const method of methods) {
      const byName = mappedRouter[method]!;
      const type = typeOfMethod(method);
      add(method, (name: string, ...args: Args): unknown => {
        const route = byName[name] ?? lookUp(method, name);
        if (wrapped || route.async) return invoke(method, name, args);
        // Taken off the route, since a browser's own functions refuse any other `this`.
        const { fn, resolver } = route;
        const ctx = resolver && contextOf(method, name, args, type);
        const result = fn(...args);
        return ctx ? resolver(result, ctx) : result;
      });
    }
    const adapter = overlay(router, {
      mappedRouter,
      find: (method: string, name: string) => ({ route: name, call: lookUp(method, name) }),
      invoke,
    });
    for (const [name, make] of Object.entries(adapters)) add(name, make(adapter));
    return router;
  }
  return build();
}

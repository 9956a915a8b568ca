import type { RuntimeRoute } from "./pipeline.ts";

/** A router's routes, arranged to be found by name. */
export interface RouteIndex {
  /** By method and then by name. With no prototype, `__proto__` and `toString` are names too. */
  readonly mappedRouter: Record<string, Record<string, RuntimeRoute>>;
  /** Each name once. */
  readonly routeNames: string[];
  /** Gives a route, or throws if there is none. */
  readonly lookUp: (method: string, name: string) => RuntimeRoute;
}

/** Indexes the routes of a router, and throws if one is malformed or comes twice. */
export function indexRoutes(routerName: string, routes: readonly RuntimeRoute[]): RouteIndex {
  const mappedRouter: RouteIndex["mappedRouter"] = Object.create(null);
  const names = new Set<string>();
  for (const route of routes) {
    if (typeof route?.fn !== "function") {
      throwRouterError("add", route?.route, routerName, "its fn is not a function");
    }
    const { method, route: name } = route;
    mappedRouter[method] ??= Object.create(null);
    const byName = mappedRouter[method]!;
    if (byName[name]) throwRouterError("add", name, routerName, `duplicate "${method}" route`);
    byName[name] = route;
    names.add(name);
  }
  return {
    mappedRouter,
    routeNames: [...names],
    lookUp: (method, name) =>
      mappedRouter[method]?.[name] ??
        throwRouterError("call", name, routerName, `no such "${method}" route`),
  };
}

/** Throws the error for what cannot be done with a name on a router. */
export function throwRouterError(
  action: string,
  name: string,
  routerName: string,
  problem: string,
): never {
  throw new TypeError(`Cannot ${action} "${name}" on router "${routerName}": ${problem}`);
}

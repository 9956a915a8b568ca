import type { RuntimeRoute } from "./pipeline.ts";

/** A router's routes, indexed for lookup. Open routes return this shape from `"~index"`. */
export interface RouteIndex {
  /** By method, then by name. The objects have no prototype, so `__proto__` is a valid name. */
  readonly mappedRouter: Record<string, Record<string, RuntimeRoute>>;
  /** The route names, without duplicates. */
  readonly routeNames: string[];
  /** Returns a route, or throws if there is none. */
  readonly lookUp: (method: string, name: string) => RuntimeRoute;
}

/** Indexes a router's routes. It throws for a malformed or duplicate route. */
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

/** Throws a `TypeError` such as `Cannot call "x" on router "r": no such "get" route`. */
export function throwRouterError(
  action: string,
  name: string,
  routerName: string,
  problem: string,
): never {
  throw new TypeError(`Cannot ${action} "${name}" on router "${routerName}": ${problem}`);
}

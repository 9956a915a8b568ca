import type { RuntimeRoute } from "./pipeline.ts";
import type { AnyRoute } from "./route.ts";
import { type RouteIndex, throwRouterError } from "./route_index.ts";
import type { AnyTable, RouteTable } from "./route_table.ts";

/**
 * Routes whose table `T` exists in the types alone, for a router called `RouterName`. They are not a
 * list, so they cannot be spread into one and lose their types.
 */
export interface OpenRoutes<T, RouterName extends string = string> {
  /** Types only. */
  readonly "~table": T;
  /** For the router: arranges the routes to be found by name. */
  readonly "~index": (routerName: RouterName) => unknown;
}

/**
 * What a router called `Name` takes as its `routes`.
 * @internal
 */
export type AnyRoutes<Name extends string = never> =
  | readonly AnyRoute[]
  | OpenRoutes<AnyTable, Name>;

/** @internal */
export type InferTable<Routes> = Routes extends readonly AnyRoute[] ? RouteTable<Routes[number]>
  : Routes["~table" & keyof Routes];

/**
 * The union of the route objects. For open routes it is a pass over the whole table, so only
 * interceptors and middleware ask for it.
 * @internal
 */
export type RouteUnion<Routes> = Routes extends readonly AnyRoute[] ? Routes[number]
  : Routes extends OpenRoutes<infer T extends AnyTable, never>
    ? { [M in keyof T]: T[M][keyof T[M]]["call"] }[keyof T]
  : never;

/**
 * Makes open routes. `routeFor` makes a route each time that one is named, or gives `undefined` for a
 * name that cannot be one. In the table `T`, `T[method][name]` is that route's `Signature`.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { openRoutes, type Signature } from "@hulla/api/adapter";
 *
 * type Table = { read: Record<"home" | "lang", Signature<[], string>> };
 * const routes = openRoutes<Table>(["read"], (method, route) => ({ method, route, fn: () => `$${route}` }));
 * api().router({ name: "variables", routes }).read("home"); // "$home"
 * ```
 */
export function openRoutes<T, RouterName extends string = string>(
  methods: readonly (keyof T & string)[],
  createRoute: (
    method: keyof T & string,
    name: string,
    routerName: RouterName,
  ) => AnyRoute | undefined,
): OpenRoutes<T, RouterName>;
export function openRoutes(
  methods: readonly string[],
  createRoute: (method: string, name: string, routerName: string) => AnyRoute | undefined,
): object {
  const index = (routerName: string): RouteIndex => ({
    mappedRouter: Object.fromEntries(methods.map((method) => [method, Object.create(null)])),
    routeNames: [],
    // Nothing is kept, so memory does not grow with the names that are tried.
    lookUp(method, name): RuntimeRoute {
      const isValid = methods.includes(method) && typeof name === "string";
      const route = isValid ? createRoute(method, name, routerName) as RuntimeRoute : undefined;
      return route ?? throwRouterError("call", name, routerName, `no such "${method}" route`);
    },
  });
  return { "~index": index };
}

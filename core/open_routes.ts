import type { RuntimeRoute } from "./pipeline.ts";
import type { AnyRoute } from "./route.ts";
import { type RouteIndex, throwRouterError } from "./route_index.ts";
import type { AnyTable, RouteTable } from "./route_table.ts";

/**
 * Routes that are created on demand by name, for a router called `RouterName`. Their table `T`
 * exists only at the type level. They are not an array, so they cannot be spread into one and lose
 * their types.
 */
export interface OpenRoutes<T, RouterName extends string = string> {
  /** Type-level only: does not exist at run time. Carries the route table. */
  readonly "~table": T;
  /** Called by the router to get the lookup for these routes. */
  readonly "~index": (routerName: RouterName) => unknown;
}

/**
 * The type of `routes` for a router called `Name`.
 * @internal
 */
export type AnyRoutes<Name extends string = never> =
  | readonly AnyRoute[]
  | OpenRoutes<AnyTable, Name>;

/** @internal */
export type InferTable<Routes> = Routes extends readonly AnyRoute[] ? RouteTable<Routes[number]>
  : Routes["~table" & keyof Routes];

/**
 * The union of the route objects. For open routes this visits the whole table, so only the types of
 * interceptors and middleware use it.
 * @internal
 */
export type RouteUnion<Routes> = Routes extends readonly AnyRoute[] ? Routes[number]
  : Routes extends OpenRoutes<infer T extends AnyTable, never>
    ? { [M in keyof T]: T[M][keyof T[M]]["call"] }[keyof T]
  : never;

/**
 * Creates open routes. `createRoute` is called each time a route is looked up, and returns
 * `undefined` for an invalid name. `T[method][name]` is the `Signature` of each route.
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
    // Routes are not cached, so looking up arbitrary names cannot grow memory.
    lookUp(method, name): RuntimeRoute {
      const isValid = methods.includes(method) && typeof name === "string";
      const route = isValid ? createRoute(method, name, routerName) as RuntimeRoute : undefined;
      return route ?? throwRouterError("call", name, routerName, `no such "${method}" route`);
    },
  });
  return { "~index": index };
}

import type { ExtraContext } from "../context.ts";
import { encodeKey } from "./key.ts";
import type { AnyRoute, Args } from "../route.ts";
import type { RouterAdapter } from "../router_adapter.ts";

/** The route that an adapter's function was called with. */
export interface BoundRoute {
  /** The first element of its cache keys, such as `"get/orders/byId"`. */
  readonly id: string;
  /** The route object. */
  readonly call: AnyRoute;
  /**
   * Calls the route through its middleware and interceptors, with `extra` merged into the context.
   */
  readonly invoke: (args: Args, extra?: ExtraContext<object>) => unknown;
}

/**
 * Adds a function `(name, ...args)` to `target` for each of the router's methods. Each function
 * looks the route up, throws if there is none, and returns `handle(route, args)`.
 *
 * @example
 * ```ts
 * import { api, type RouterAdapter } from "@hulla/api";
 * import { mapMethods } from "@hulla/api/adapter";
 *
 * const lazy = (adapter: RouterAdapter) => mapMethods(adapter, (route, args) => () => route.invoke(args));
 *
 * const a = api();
 * const math = a.router({ name: "math", routes: [a.procedure("abs", Math.abs)], adapters: { lazy } });
 * math.lazy.call?.("abs", -2)(); // 2
 * ```
 */
export function mapMethods<R>(
  adapter: RouterAdapter,
  handle: (route: BoundRoute, args: Args) => R,
  target: object = {},
): Record<string, (name: string, ...args: Args) => R> {
  for (const method of adapter.methods) {
    const value = (name: string, ...args: Args): R =>
      handle({
        id: encodeKey(method, adapter.routerName, name),
        call: adapter.find(method, name).call,
        invoke: (callArgs, extra) => adapter.invoke(method, name, callArgs, extra),
      }, args);
    // Assignment would throw if `target` is a function and the method is `name` or `length`.
    Object.defineProperty(target, method, { value, enumerable: true, writable: true });
  }
  return target as never;
}

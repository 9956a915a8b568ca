import type { ExtraContext } from "../context.ts";
import { encodeKey } from "./key.ts";
import type { AnyRoute, Args } from "../route.ts";
import type { RouterAdapter } from "../router_adapter.ts";

/** The route that a caller of an adapter named. */
export interface BoundRoute {
  /** The first element of its keys, such as `"get/orders/byId"`. */
  readonly id: string;
  /** The route object. */
  readonly call: AnyRoute;
  /** Makes a full call, through middleware and interceptors, with `extra` laid over the context. */
  readonly invoke: (args: Args, extra?: ExtraContext<object>) => unknown;
}

/**
 * Gives `target` a function `(name, ...args)` for each method of the router. Each finds the route, or
 * throws, and returns `handle(route, args)`.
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
    // Not an assignment: the target may be a function, whose `name` and `length` refuse one.
    Object.defineProperty(target, method, { value, enumerable: true, writable: true });
  }
  return target as never;
}

import type { AnyRoute } from "@hulla/api";
import { isObject } from "../kinds.ts";
import { response } from "../send/send.ts";
import { hasPathNames } from "../url/template.ts";
import { copySource } from "./copy_source.ts";
import { requestRoute, type RouteFn, type Send } from "./route.ts";

/** Makes the route for any kind of source. */
export function fromSource(
  method: string,
  name: string,
  source: unknown,
  resolver: Send = response,
): AnyRoute {
  if (typeof source === "function") return requestRoute(method, name, source as RouteFn, resolver);
  if (typeof source === "string" && hasPathNames(source)) {
    // With no values, it is left for an interceptor or the app's own resolver to fill.
    const fn: RouteFn = (params) => isObject(params) ? { url: source, params } : source;
    return requestRoute(method, name, fn, resolver, source);
  }
  return requestRoute(method, name, () => copySource(source), resolver);
}

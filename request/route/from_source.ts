import type { AnyRoute } from "@hulla/api";
import { isObject } from "../type_guards.ts";
import { response } from "../send/send.ts";
import { hasPathParams } from "../url/template.ts";
import { copySource } from "./copy_source.ts";
import { createRequestRoute, type RouteFn, type RuntimeResolver } from "./route.ts";

/** Creates a request route from any kind of source. */
export function createRouteFromSource(
  method: string,
  name: string,
  source: unknown,
  resolver: RuntimeResolver = response,
): AnyRoute {
  if (typeof source === "function") {
    return createRequestRoute(method, name, source as RouteFn, resolver);
  }
  if (typeof source === "string" && hasPathParams(source)) {
    // Without params, return the bare template, for an interceptor or a custom resolver to fill in.
    const fn: RouteFn = (params) => isObject(params) ? { url: source, params } : source;
    return createRequestRoute(method, name, fn, resolver, source);
  }
  return createRequestRoute(method, name, () => copySource(source), resolver);
}

import type { AnyRoute } from "@hulla/api";
import { isObject } from "../kinds.ts";
import { response } from "../send/send.ts";
import { hasPathNames } from "../url/template.ts";
import { copySource } from "./copy_source.ts";
import { requestRoute, type RouteFn, type Send } from "./route.ts";

/** Creates a request route from any kind of source. */
export function fromSource(
  method: string,
  name: string,
  source: unknown,
  resolver: Send = response,
): AnyRoute {
  if (typeof source === "function") return requestRoute(method, name, source as RouteFn, resolver);
  if (typeof source === "string" && hasPathNames(source)) {
    // Without params, return the bare template, for an interceptor or a custom resolver to fill in.
    const fn: RouteFn = (params) => isObject(params) ? { url: source, params } : source;
    return requestRoute(method, name, fn, resolver, source);
  }
  return requestRoute(method, name, () => copySource(source), resolver);
}

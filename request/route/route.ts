import type { AnyRoute, Args, Fn } from "@hulla/api";
import { isThenable } from "@hulla/api/adapter";
import type { RequestCallContext, RequestTarget } from "../config.ts";
import { copySource } from "./copy_source.ts";
import { explainFault, faultOf } from "../errors/fault.ts";
import { response } from "../send/send.ts";
import { hasPathNames } from "../url/template.ts";

/** A request's resolver as the running code sees it. */
export type Send = (req: RequestTarget, ctx: RequestCallContext) => unknown;

/** A route's function. `input` adds a variant of it, for calls that are asynchronous anyway. */
type RouteFn = Fn<Args, unknown> & { "~async"?: RouteFn };

/** The methods that request routes are made for. */
export const METHODS: string[] = ["get", "post", "put", "patch", "delete", "head", "options"];

/** Makes the route object of a request. */
export function requestRoute(
  method: string,
  route: string,
  source: unknown,
  resolver: Send = response,
): AnyRoute {
  return {
    route,
    method,
    fn: functionOf(source, method, route),
    resolver: async (req: RequestTarget, ctx: RequestCallContext) =>
      resolver(
        isThenable(req) ? await req as RequestTarget : req,
        ctx.method === "call" ? withMethod(ctx, method) : ctx,
      ),
    async: true,
  };
}

function functionOf(source: unknown, method: string, route: string): RouteFn {
  if (typeof source === "string" && hasPathNames(source)) {
    return (params) => ({ url: source, params: params ?? {} });
  }
  if (typeof source !== "function") return () => copySource(source);
  const { "~async": variant } = source as RouteFn;
  const fn = namingTheRoute(source as RouteFn, method, route);
  if (variant) fn["~async"] = namingTheRoute(variant, method, route);
  return fn;
}

/** `rq` runs inside a route's function, and cannot know the route whose url it refuses. */
function namingTheRoute(fn: RouteFn, method: string, route: string): RouteFn {
  const rethrow = (error: unknown): never => {
    const isAboutURL = faultOf(error)?.url !== undefined;
    throw isAboutURL
      ? explainFault(error, { method: method.toUpperCase(), url: "", route })
      : error;
  };
  return (...args) => {
    try {
      const target = fn(...args);
      return isThenable(target) ? target.then(undefined, rethrow) : target;
    } catch (error) {
      return rethrow(error);
    }
  };
}

/** `call` is no verb, so a request served under it keeps its own. Getters are copied, not read. */
function withMethod(ctx: RequestCallContext, method: string): RequestCallContext {
  const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(ctx));
  return Object.assign(copy, { method });
}

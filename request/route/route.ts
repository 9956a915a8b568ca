import type { AnyRoute, Args, Fn } from "@hulla/api";
import { isThenable } from "@hulla/api/adapter";
import type { RequestCallContext, RequestTarget } from "../config.ts";
import { attachRequest, getMessageParts } from "../errors/request_error.ts";
import { isRecord } from "../type_guards.ts";
import { findForeignOption } from "../send/foreign_options.ts";
import type { ContextWithMetadata } from "../send/source_metadata.ts";
import { copyForInterceptor } from "./copy_source.ts";

/** The runtime (type-erased) shape of a request route's resolver. */
export type RuntimeResolver = (req: RequestTarget, ctx: RequestCallContext) => unknown;

/** The runtime (type-erased) shape of a route's function. */
export type RouteFn = Fn<Args, unknown>;

/** The runtime (type-erased) shape of a request route. */
export interface RuntimeRequestRoute extends AnyRoute {
  /**
   * The router calls `fn` through this hook, so that `fn` can be the user's function, unwrapped.
   */
  readonly "~call": (
    fn: RouteFn,
    ctx: ContextWithMetadata & { readonly args: Args },
    isIntercepted: boolean,
  ) => unknown;
}

/** The HTTP methods that have a route builder. */
export const METHODS: string[] = ["get", "post", "put", "patch", "delete", "head", "options"];

/**
 * Creates a request route object. `template` is its source, if that is a static URL with path
 * parameters.
 */
export function createRequestRoute(
  method: string,
  route: string,
  fn: RouteFn,
  resolver: RuntimeResolver,
  template?: string,
): RuntimeRequestRoute {
  // `rq` runs inside the route's function and does not know the route's name, so add it to the
  // error here.
  const rethrow = (error: unknown): never => {
    const isAboutURL = getMessageParts(error)?.url !== undefined;
    throw isAboutURL
      ? attachRequest(error, { method: method.toUpperCase(), url: "", route })
      : error;
  };
  const send: RuntimeResolver = (req, ctx) => {
    if (isThenable(req)) return req.then((awaited) => send(awaited as RequestTarget, ctx));
    return resolver(req, ctx.method === "call" ? withMethod(ctx, method) : ctx);
  };
  return {
    route,
    method,
    fn,
    // Not `async`: the caller must get the resolver's own promise, which may have extra methods.
    resolver: (req: RequestTarget, ctx: RequestCallContext) => {
      try {
        return Promise.resolve(send(req, ctx));
      } catch (error) {
        return Promise.reject(error);
      }
    },
    async: true,
    "~call"(source, ctx, isIntercepted): unknown {
      const recordTarget = (returned: unknown): unknown => {
        const target = isIntercepted ? copyForInterceptor(returned) : returned;
        // Unlike an assignment, `Reflect.set` does not throw if middleware has frozen the context.
        if (template && target === template) Reflect.set(ctx, "~unfilled", true);
        if (hasForeignOption(target, ctx)) Reflect.set(ctx, "~source", target);
        return target;
      };
      try {
        const target = source(...ctx.args);
        return isThenable(target)
          ? Promise.resolve(target).then(recordTarget, rethrow)
          : recordTarget(target);
      } catch (error) {
        return rethrow(error);
      }
    },
  };
}

/** Whether the config, or else the defaults, have another HTTP client's option, such as `json`. */
function hasForeignOption(target: unknown, ctx: RequestCallContext): boolean {
  // A `Request` may have a property of the same name, but it is not a config.
  if (findForeignOption(target)) return isRecord(target);
  return findForeignOption(ctx.requestInit) !== undefined;
}

/**
 * Copies the context with another `method`. `call` is not an HTTP method, so a request route
 * registered under it keeps its original one. Getters are copied without being invoked.
 */
function withMethod(ctx: RequestCallContext, method: string): RequestCallContext {
  const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(ctx));
  return Object.assign(copy, { method });
}

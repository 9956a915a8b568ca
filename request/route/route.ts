import type { AnyRoute, Args, Fn } from "@hulla/api";
import { isThenable } from "@hulla/api/adapter";
import type { RequestCallContext, RequestTarget } from "../config.ts";
import { explainFault, faultOf } from "../errors/fault.ts";
import { isRecord } from "../kinds.ts";
import { foreignKeyIn } from "../send/foreign_keys.ts";
import type { NotedContext } from "../send/source_notes.ts";
import { copyForInterceptor } from "./copy_source.ts";

/** A request's resolver as the running code sees it. */
export type Send = (req: RequestTarget, ctx: RequestCallContext) => unknown;

/** A route's function as the running code sees it. */
export type RouteFn = Fn<Args, unknown>;

/** A request's route as the running code sees it. */
export interface RunnableRequest extends AnyRoute {
  /** The router calls `fn` through this, so that `fn` can stay the app's own function. */
  readonly "~call": (
    fn: RouteFn,
    ctx: NotedContext & { readonly args: Args },
    isIntercepted: boolean,
  ) => unknown;
}

/** The methods that request routes are made for. */
export const METHODS: string[] = ["get", "post", "put", "patch", "delete", "head", "options"];

/** Makes the route object of a request. `template` is its source, if that is a url with path names. */
export function requestRoute(
  method: string,
  route: string,
  fn: RouteFn,
  resolver: Send,
  template?: string,
): RunnableRequest {
  // `rq` runs inside a route's function, and cannot know the route whose url it refuses.
  const rethrow = (error: unknown): never => {
    const isAboutURL = faultOf(error)?.url !== undefined;
    throw isAboutURL
      ? explainFault(error, { method: method.toUpperCase(), url: "", route })
      : error;
  };
  const send: Send = (req, ctx) => {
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
      const noted = (returned: unknown): unknown => {
        const target = isIntercepted ? copyForInterceptor(returned) : returned;
        // By `Reflect`, which does not throw if middleware has frozen the context.
        if (template && target === template) Reflect.set(ctx, "~unfilled", true);
        if (hasForeignOption(target, ctx)) Reflect.set(ctx, "~source", target);
        return target;
      };
      try {
        const target = source(...ctx.args);
        return isThenable(target) ? Promise.resolve(target).then(noted, rethrow) : noted(target);
      } catch (error) {
        return rethrow(error);
      }
    },
  };
}

/** Whether the config, or else the defaults, have another HTTP client's option, such as `json`. */
function hasForeignOption(target: unknown, ctx: RequestCallContext): boolean {
  // A `Request` may have a property of the same name, but it is not a config.
  if (foreignKeyIn(target)) return isRecord(target);
  return foreignKeyIn(ctx.requestInit) !== undefined;
}

/** `call` is no verb, so a request served under it keeps its own. Getters are copied, not read. */
function withMethod(ctx: RequestCallContext, method: string): RequestCallContext {
  const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(ctx));
  return Object.assign(copy, { method });
}

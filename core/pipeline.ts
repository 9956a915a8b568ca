import { isThenable } from "./maybe_async.ts";
import { type Context, type ExtraContext, overlay } from "./context.ts";
import type { AnyRoute, Args, ArgsOf, Fn, Resolver, ReturnOf } from "./route.ts";
import type { SignatureOf } from "./route_table.ts";

/**
 * Wraps a whole call. `next()` runs the rest and returns its result; `next(extra)` first lays `extra`
 * over the context. What the middleware returns is what the caller gets.
 */
export type Middleware<CTX = object, CallContext = Context<string, string, Args>> = (
  ctx: CTX & CallContext,
  next: (extra?: ExtraContext<CTX>) => unknown,
) => unknown;

/** Functions that see, and may replace, a value at three points of each call to the routes `R`. */
export interface Interceptors<CTX, R extends AnyRoute, RouterName extends string = string> {
  /** Runs first, on the caller's arguments. */
  readonly args?: (
    args: MiddlewareArgs<R>,
    ctx: CTX & RouteContext<R, RouterName>,
  ) => Readonly<RouteArgs<R>>;
  /** Runs on what the route's function returned. */
  readonly fn?: (
    result: FnResult<R>,
    ctx: CTX & RouteContext<R, RouterName>,
  ) => FnResult<R> | (R extends { async: true } ? Promise<FnResult<R>> : never);
  /** Runs on what the route's resolver returned, where the route has one. */
  readonly resolver?: (
    result: RouteResult<R>,
    ctx: CTX & RouteContext<R, RouterName>,
  ) => RouteResult<R>;
}

/**
 * One context for each of the routes `R`, so that checking `ctx.route` narrows `ctx.args`.
 * @internal
 */
export type RouteContext<R, RouterName extends string> = R extends AnyRoute
  ? Context<R["route"], R["method"], MiddlewareArgs<R>, RouterName>
  : never;

/** @internal */
export type RouteArgs<R extends AnyRoute> = R extends { untrusted: true } ? Args : ArgsOf<R["fn"]>;

/**
 * A route may state what middleware sees of its arguments. That is ignored once a spread has replaced
 * its function with one of other arguments.
 * @internal
 */
export type MiddlewareArgs<R extends AnyRoute> = R extends { "~seenArgs"?: infer Seen extends Args }
  ? "~seenArgs" extends keyof R ? [Seen] extends [RouteArgs<R>] ? Seen : RouteArgs<R> : RouteArgs<R>
  : RouteArgs<R>;

/** @internal */
export type FnResult<R extends AnyRoute> = R extends { async: true } ? Awaited<ReturnOf<R["fn"]>>
  : ReturnOf<R["fn"]>;

/** @internal */
export type RouteResult<R> = R extends AnyRoute ? SignatureOf<R>["result"] : never;

/** A route as the running code sees it. */
export interface RuntimeRoute extends AnyRoute {
  /** It may hold a variant of itself that gives a promise, for a call that does so anyway. */
  readonly fn: Fn<Args, unknown> & { readonly "~async"?: Fn<Args, unknown> };
  readonly resolver?: Resolver<RuntimeContext, unknown> | undefined;
  /**
   * Calls `fn` for the router, so that a route can inspect its result without wrapping the user's
   * function. `isIntercepted` says that an `fn` interceptor will get the result, and may mutate it.
   */
  readonly "~call"?: (
    fn: Fn<Args, unknown>,
    ctx: RuntimeContext,
    isIntercepted: boolean,
  ) => unknown;
}

/** A call's context as the running code sees it. */
export interface RuntimeContext {
  args: Args;
}

/** A middleware as the running code sees it. */
export type RuntimeMiddleware = Middleware<object, RuntimeContext>;

/** A router's interceptors as the running code sees them. */
export interface RuntimeInterceptors {
  readonly args?: Resolver<RuntimeContext, Args>;
  readonly fn?: Resolver<RuntimeContext, unknown>;
  readonly resolver?: Resolver<RuntimeContext, unknown>;
}

/** Runs `step`. For a route marked `async`, a throw becomes a rejection. */
export function promisifyIfAsync(route: RuntimeRoute, step: () => unknown): unknown {
  if (!route.async) return step();
  try {
    return Promise.resolve(step());
  } catch (error) {
    return Promise.reject(error);
  }
}

/** Makes the function that runs a call: the middleware, then the route between its interceptors. */
export function createPipeline(
  middleware: RuntimeMiddleware[],
  interceptors: RuntimeInterceptors = {},
): Step {
  return middleware.reduceRight(wrapInMiddleware, createRouteStep(interceptors));
}

type Step = (route: RuntimeRoute, ctx: RuntimeContext) => unknown;

/** The step that runs `inner` inside a middleware. */
function wrapInMiddleware(inner: Step, middleware: RuntimeMiddleware): Step {
  return (route, ctx) => {
    const next = (extra?: object): unknown =>
      promisifyIfAsync(route, () => inner(route, extra ? overlay(ctx, extra) : ctx));
    return middleware(ctx, next);
  };
}

/** The step that runs a route's function and its resolver, between the interceptors. */
function createRouteStep(
  { args: onArgs, fn: onFn, resolver: onResolver }: RuntimeInterceptors,
): Step {
  return (route, ctx) => {
    if (onArgs) {
      // A copy, so that middleware which calls `next` again starts from the caller's arguments.
      ctx = overlay(ctx);
      ctx.args = onArgs(ctx.args, ctx);
    }
    const { resolver } = route;
    const fn = route.async ? route.fn["~async"] ?? route.fn : route.fn;
    let result = route["~call"] ? route["~call"](fn, ctx, !!onFn) : fn(...ctx.args);
    if (onFn) {
      result = route.async && isThenable(result)
        ? result.then((value) => onFn(value, ctx))
        : onFn(result, ctx);
    }
    if (!resolver) return result;
    result = resolver(result, ctx);
    return onResolver ? onResolver(result, ctx) : result;
  };
}
